// The verifier and the bounds, against the definition.
#include "support/oracles.h"

namespace burstcode::test {
namespace {

void expect_right_verdict(const Code& code, bool expected) {
  SCOPED_TRACE(testing::PrintToString(code));
  ASSERT_EQ(holds(code), expected);
  const auto collision = find_collision(code);
  ASSERT_EQ(!collision, expected);
  if (!collision) return;
  ASSERT_NE(collision->first, collision->second);
  ASSERT_TRUE(is_correctable(collision->first, code.cell) &&
              is_correctable(collision->second, code.cell));
  ASSERT_TRUE(syndrome_of(collision->first, code.generator) ==
              syndrome_of(collision->second, code.generator));
}

TEST(Verifier, MatchesTheDefinitionExhaustively) {
  for (Polynomial generator = 3; generator < 512; generator += 2) {
    for (int burst = 1; burst <= 4; ++burst) {
      for (int wrap = 1; wrap <= burst; ++wrap) {
        for (int length = std::max(degree(generator), 2 * burst) + 1; length <= 22; ++length) {
          const Code code{generator, {length, burst, wrap}};
          ASSERT_NO_FATAL_FAILURE(expect_right_verdict(code, holds_by_definition(code)));
        }
      }
    }
  }
}

TEST(Verifier, MatchesTheDefinitionAtRandom) {
  std::mt19937_64 random(3);
  int held = 0;
  for (int turn = 0; turn < 400; ++turn) {
    const int burst = 5 + turn % 6;
    const int degree = 2 * burst + turn % 7;
    const Code code{random_generator(random, degree),
                    {degree + 1 + static_cast<int>(random() % 60), burst,
                     1 + static_cast<int>(random() % burst)}};
    const bool expected = holds_by_definition(code);
    held += expected ? 1 : 0;
    ASSERT_NO_FATAL_FAILURE(expect_right_verdict(code, expected));
  }
  EXPECT_GT(held, 100);
  EXPECT_LT(held, 350);
}

TEST(Verifier, FindsPlantedCollisionsUpToTheHighestDegree) {
  for (const int degree : {62, 63, 64, 65, 126, 127}) {
    // A codeword of three bursts, two of which join round the end of a block of degree + 1 bits.
    const Polynomial generator = (Polynomial{3} << (degree - 1)) | (Polynomial{0x15} << 30) | 1;
    for (const Cell cell :
         {Cell{degree + 1, 5, 3}, {degree + 1, 5, 2}, {degree + 1, 4, 4}, {300, 5, 5}}) {
      expect_right_verdict({generator, cell}, holds_by_definition({generator, cell}));
    }
    EXPECT_FALSE(holds({generator, {degree + 1, 5, 3}}));
    EXPECT_TRUE(holds({generator, {degree + 1, 5, 2}}));
  }
}

TEST(Verifier, RefutesBurstsLongerThanTheBlock) {
  expect_right_verdict({0x13, {15, 1000, 1}}, false);
}

TEST(Verifier, RefusesWhatIsNoCode) {
  EXPECT_TRUE(contains(error_of([] { holds({0x12, {15, 1, 1}}); }), "no constant term"));
  EXPECT_TRUE(contains(error_of([] { holds({0x13, {4, 1, 1}}); }), "degree 4"));
  EXPECT_TRUE(contains(error_of([] { holds({0x13, {15, 1, 2}}); }), "wrap"));
  EXPECT_TRUE(contains(error_of([] { holds({0x13, {max_length + 1, 1, 1}}); }), "length"));
}

TEST(Bounds, CountThePatternsOfTheDefinition) {
  for (int burst = 1; burst <= 6; ++burst) {
    for (int wrap = 1; wrap <= burst; ++wrap) {
      const Cell cell{2 * burst + wrap, burst, wrap};
      EXPECT_TRUE(correctable_patterns(cell) == patterns_of(cell).size());
    }
  }
}

TEST(Bounds, LetAPerfectCodeThroughAndNoLonger) {
  EXPECT_FALSE(excluding_bound({15, 1, 1}, 4));
  EXPECT_TRUE(contains(excluding_bound({16, 1, 1}, 4).value_or(""), "counting bound"));
  EXPECT_TRUE(contains(excluding_bound({16, 3, 1}, 5).value_or(""), "Reiger"));
}

}  // namespace
}  // namespace burstcode::test
