// The checks of a GPU's decisions, against lists of syndromes.
#include "searcher/filter/collisions.h"

#include <random>

#include "searcher/lattice/math/reach.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

/// The syndromes of every error among these places, the empty one too.
std::vector<Polynomial> syndromes_of(Polynomial generator,
                                     const std::vector<std::pair<int, int>>& runs) {
  const Modulus<Polynomial> modulus(generator);
  std::vector<Polynomial> syndromes = {0};
  for (const auto& [first, count] : runs) {
    for (int place = first; place < first + count; ++place) {
      const Polynomial column = modulus.power_of_x(place);
      for (std::size_t at = syndromes.size(); at-- > 0;)
        syndromes.push_back(syndromes[at] ^ column);
    }
  }
  return syndromes;
}

/// Whether some error among these runs of places, which must not overlap, has syndrome zero.
bool has_codeword(Polynomial generator, const std::vector<std::pair<int, int>>& runs) {
  return std::ranges::count(syndromes_of(generator, runs), 0) > 1;
}

struct Sample {
  int burst;
  int degree;
  std::uint64_t generator;
  Goal goal;
};

std::vector<Sample> small_codes() {
  std::mt19937_64 random(28);
  std::vector<Sample> samples;
  while (samples.size() < 3000) {
    const auto burst = static_cast<int>(1 + random() % 5);
    const auto degree = static_cast<int>(2 * burst + random() % 3);
    samples.push_back({burst,
                       degree,
                       candidate_at(random() % candidate_count(degree), degree),
                       {static_cast<int>(degree + 1 + random() % (random() % 2 == 0 ? 9 : 900)),
                        static_cast<int>(1 + random() % burst)}});
  }
  return samples;
}

TEST(Collisions, AtTheEndsAreThoseOfTheDefinition) {
  int found = 0;
  for (const auto& [burst, degree, generator, goal] : small_codes()) {
    const int skew = goal.wrap % 2 * (degree - 2 * burst);
    const bool expected =
        has_codeword(generator, {{0, burst + skew}, {goal.length - burst, burst}}) ||
        has_codeword(generator, {{0, burst}, {goal.length - burst - skew, burst + skew}});
    ASSERT_EQ(ends_collide(generator, goal.length, burst, skew), expected) << generator;
    found += expected ? 1 : 0;
  }
  EXPECT_TRUE(found > 500 && found < 2500) << found;
}

TEST(Collisions, AtTheEndsComeFirstJustPastTheReach) {
  std::mt19937_64 random(29);
  for (const int degree : {31, 32, 33, 62, 63, 64, 65, 126, 127}) {
    const int burst = (degree - 6) / 2;
    const Polynomial generator = wide_candidate_at(random() % candidate_count(degree), degree);
    const auto reach = static_cast<int>(reach_of(generator, burst, 1 << 20));
    for (int length = degree + 1; length <= reach + 1; ++length)
      ASSERT_EQ(ends_collide(generator, length, burst, 0), length > reach) << degree;
  }
}

TEST(Collisions, OfAWrapAreThoseOfTheDefinition) {
  std::mt19937 random(30);
  int found = 0;
  for (const auto& [burst, degree, generator, goal] : small_codes()) {
    if (goal.wrap == 1) continue;
    const auto tail = static_cast<int>(1 + random() % (goal.wrap - 1));
    const auto position = static_cast<int>(random() % (goal.length - tail - burst + 1));
    const bool expected = has_codeword(
        generator,
        {{0, std::min(goal.wrap - tail, position)}, {position, burst}, {goal.length - tail, tail}});
    ASSERT_EQ(wrap_collides_at(generator, burst, goal, position, tail), expected) << generator;
    found += expected ? 1 : 0;
  }
  EXPECT_GT(found, 300);
}

TEST(Collisions, OfFarPartsAreThoseOfTheDefinition) {
  int found = 0;
  for (const auto& [burst, degree, generator, goal] : small_codes()) {
    BlockEnd end(generator, burst, degree + 1);
    end.lengthen(goal.length);
    const int longest = std::min(goal.wrap - 1, goal.length - degree);
    bool anywhere = false;
    for (int place = 0; place <= degree; ++place) {
      bool expected = false;
      for (int size = 1; size <= longest; ++size) {
        const int near = goal.wrap - size;
        const int position = std::max(degree - burst - place, near);
        expected =
            expected ||
            has_codeword(generator, {{0, near}, {position, burst}, {goal.length - size, size}});
      }
      ASSERT_EQ(end.any_part_collides(goal.wrap, longest, place), expected) << generator;
      anywhere = anywhere || expected;
    }
    // It leaves out the far parts that do not reach the block's last place.
    const bool by_short_part = end.short_part_collides(goal.wrap, longest);
    ASSERT_TRUE(longest == 1 ? by_short_part == anywhere : !by_short_part || anywhere) << generator;
    found += by_short_part ? 1 : 0;
  }
  EXPECT_GT(found, 300);
}

}  // namespace
}  // namespace burstcode::test
