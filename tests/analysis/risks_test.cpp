// Distances and counts of scattered errors, against lists of every pattern and published values.
#include "common/distance/scattered.h"
#include "support/scattered_oracle.h"

namespace burstcode::test {
namespace {

constexpr Polynomial ethernet_crc = 0x104C11DB7;

void expect_lightest(Polynomial generator, std::int64_t length, const Distance& distance) {
  ASSERT_TRUE(distance.exact);
  EXPECT_EQ(std::ssize(distance.lightest), distance.weight);
  EXPECT_EQ(std::ranges::adjacent_find(distance.lightest, std::greater_equal()),
            distance.lightest.end());
  EXPECT_TRUE(distance.lightest.front() == 0 && distance.lightest.back() < length);
  EXPECT_TRUE(syndrome_of(distance.lightest, generator) == 0) << to_hex(generator);
}

TEST(Scattered, CountsAreThoseOfTheDefinition) {
  std::mt19937_64 random(1);
  int with_wrap = 0;
  int miscorrecting = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const int degree = 3 + static_cast<int>(random() % (trial % 4 == 0 ? 14 : 28));
    const Polynomial generator = random_generator(random, degree);
    const std::int64_t length = degree + 1 + static_cast<std::int64_t>(random() % 14);
    const CheckReport report = check(generator, length);
    const int burst = trial % 7 == 0 ? 0 : std::min(report.burst, 8);
    const int wrap = burst == 0 || trial % 2 == 0 ? 1 : std::min(report.wrap, burst);
    const Code code{generator, {length, burst, wrap}};
    for (const Scattered& row : risks_of(code, {.errors = 4}).scattered) {
      ASSERT_EQ(row, scattered_by_definition(code, row.errors)) << testing::PrintToString(code);
      miscorrecting += row.miscorrected > 0 ? 1 : 0;
    }
    with_wrap += wrap > 1 ? 1 : 0;
  }
  EXPECT_GT(std::min(with_wrap, miscorrecting), 70);
}

// A random generator of a high degree would miscorrect nothing.
TEST(Scattered, SparseGeneratorsOfEveryWidthAreCountedRightly) {
  for (const int degree : {40, 62, 63, 64, 65, 100, 127}) {
    for (const int wrap : {1, 4}) {
      const Code code =
          search_smallest({.cell = {degree + 30, 5, wrap}, .check_bits = degree}).code.value();
      const Risks risks = risks_of(code, {.errors = 3});
      EXPECT_EQ(risks.scattered,
                (std::vector{scattered_by_definition(code, 2), scattered_by_definition(code, 3)}))
          << testing::PrintToString(code);
      EXPECT_TRUE(risks.scattered[0].miscorrected > 0);
    }
  }
}

TEST(Scattered, TheDualCodeAgreesWithMeetingInTheMiddle) {
  // These are so large that the dual code is the slower, and so is not otherwise taken.
  for (const Cell cell : {Cell{90, 9, 9}, {120, 8, 3}, {70, 0, 1}}) {
    const Polynomial generator =
        search_smallest(
            {.cell = {cell.length, std::max(cell.burst, 5), cell.wrap}, .check_bits = 22})
            .code.value()
            .generator;
    for (const int errors : {2, 3, 4}) {
      StepBudget unbounded;
      const Scattered row = count_scattered({{generator, cell}}, errors, unbounded);
      const DualCounts dual = count_by_dual_code({{generator, cell}}, errors, unbounded);
      const auto bursts =
          static_cast<Uint128>(std::llround(choices(static_cast<double>(cell.length), errors))) -
          row.patterns;
      EXPECT_EQ(row, (Scattered{errors, row.patterns, dual.like_bursts - bursts, dual.codewords}));
    }
  }
}

TEST(Scattered, HasTheKnownValuesOfLongBlocks) {
  EXPECT_EQ(two_bit_errors({0x408D3B, {4118, 8, 1}}), (Scattered{2, 8448105, 1085707, 0}));
  EXPECT_EQ(two_bit_errors({read_polynomial("0x20000000001000068F1").generator, {32841, 32, 1}}),
            (Scattered{2, 538231645, 98231, 0}));
  // Koopman gives this count for Ethernet's longest frame.
  EXPECT_TRUE(risks_of({ethernet_crc, {12144, 0, 1}}, {.errors = 4}).scattered.back().undetected ==
              223059);
}

// Both searches take these in several parts. A Hamming code's counts are known in closed form.
TEST(Scattered, SumsThatDoNotFitInOneTableAreAllFound) {
  const auto columns = columns_by_division({0x400003, {(1 << 22) - 1, 1, 1}});
  StepBudget unbounded;
  std::int64_t pairs = 0;
  for_each_pair<std::uint64_t>(
      std::ssize(columns), 1,
      [&columns, at = 0]() mutable { return static_cast<std::uint64_t>(columns[at++]); }, unbounded,
      [&](int first, int second, std::uint64_t low) {
        return ++pairs > 0 && (columns[first] ^ columns[second]) == 1 && low == 1;
      });
  EXPECT_EQ(pairs, (1 << 21) - 1);

  // Sets of four are found in parts, and sets of three with one fixed column are not.
  const Code code{ethernet_crc, {3600, 0, 1}};
  const auto wide = columns_by_division(code);
  const std::vector<std::uint64_t> narrow(wide.begin(), wide.end());
  ASSERT_GT(SumPlan(3600, 4).part_bits, 1);
  Uint128 words = 0;
  SumSearch<std::uint64_t>(narrow, {4}, unbounded)
      .run([&](std::span<const int> set, std::uint64_t) {
        return std::ranges::is_sorted(set) && ++words > 0;
      });
  EXPECT_TRUE(words > 0 && words == count_scattered({code}, 4, unbounded).undetected);
}

TEST(Scattered, ACountThatWouldTakeTooLongIsRefused) {
  EXPECT_TRUE(contains(error_of([] {
                         risks_of({ethernet_crc, {1 << 20, 1, 1}}, {.errors = 3});
                       }),
                       "`errors` can be at most 2"));
  EXPECT_TRUE(contains(error_of([] {
                         risks_of({0x13, {200, 0, 1}}, {.errors = 64});
                       }),
                       "can be at most"));
}

TEST(Distance, IsThatOfTheDefinitionAtEveryLength) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 120; ++trial) {
    const int degree = 2 + trial % 12;
    const Polynomial generator = random_generator(random, degree);
    const std::vector<DistanceReach> reaches = distance_profile(generator);
    for (std::int64_t length = degree + 1; length < 90; length += 1 + length / 30) {
      const int expected = distance_by_syndromes({generator, {length, 1, 1}});
      const Distance distance = risks_of({generator, {length, 0, 1}}).distance;
      ASSERT_EQ(distance.weight, expected) << to_hex(generator) << ' ' << length;
      expect_lightest(generator, length, distance);
      EXPECT_FALSE(lighter_codeword(generator, length, expected, {}));
      EXPECT_TRUE(lighter_codeword(generator, length, expected + 1, {}));
      for (const DistanceReach& reach : reaches)
        EXPECT_TRUE(reach.exact &&
                    (reach.length >= static_cast<Uint128>(length)) == (expected >= reach.distance));
    }
  }
}

TEST(Distance, IsThatOfEveryMessageAtHighDegrees) {
  std::mt19937_64 random(3);
  for (const int degree : {24, 32, 45, 63, 64, 90, 112}) {
    for (const int data_bits : {1, 2, 9, 16}) {
      const Polynomial generator = random_generator(random, degree);
      int least = 128;
      for (Polynomial message = 1; message >> data_bits == 0; message += 2)
        least = std::min(least, weight_of(product(generator, message)));
      const Distance distance = risks_of({generator, {degree + data_bits, 0, 1}}).distance;
      EXPECT_EQ(distance.weight, least);
      expect_lightest(generator, degree + data_bits, distance);
    }
  }
}

TEST(Distance, ProfilesAreKoopmans) {
  std::vector<std::int64_t> data_bits;
  for (const DistanceReach& reach : distance_profile(ethernet_crc)) {
    EXPECT_TRUE(reach.exact);
    data_bits.push_back(static_cast<std::int64_t>(reach.length) - 32);
  }
  EXPECT_EQ(data_bits, (std::vector<std::int64_t>{4294967263, 91607, 2974, 268, 171, 91, 57, 34, 21,
                                                  12, 10, 10, 10}));
}

// Slow: its tables have millions of sums.
TEST(LongDistance, IsABoundUntilItIsProved) {
  // Its first word of five bits is so long that the table for it must be taken in parts.
  const Polynomial generator = 0x2D2C3A5B97C4D;
  const DistanceReach bound = distance_profile(generator).at(3);
  const DistanceReach reach = distance_profile(generator, max_length, 100).at(3);
  ASSERT_TRUE(!bound.exact && reach.exact && bound.length < reach.length && reach.length > 2100)
      << static_cast<double>(reach.length);
  const auto length = static_cast<std::int64_t>(reach.length);
  EXPECT_FALSE(lighter_codeword(generator, length, 6, {}));
  expect_lightest(generator, length + 1,
                  {5, true, lighter_codeword(generator, length + 1, 6, {}).value()});
  const Distance quick = risks_of({generator, {length, 0, 1}}).distance;
  EXPECT_TRUE(!quick.exact && quick.weight <= 5 && quick.lightest.empty());
}

}  // namespace
}  // namespace burstcode::test
