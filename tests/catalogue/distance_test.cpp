// The catalogue of the longest blocks at each distance.
#include "searcher/catalogue/longest_records.h"
#include "searcher/lattice/math/reach.h"
#include "support/scattered_oracle.h"

namespace burstcode::test {
namespace {

std::int64_t plain_reach(Polynomial generator, int burst, int distance, std::int64_t limit) {
  return plain_distance_reach(generator, distance,
                              std::max<std::int64_t>(reach_of(generator, burst, limit), 1));
}

template <class Each>
void for_each_entry(int most_check_bits, Each each) {
  for (int degree = 4; degree <= most_check_bits; ++degree) {
    for (int burst = 2; 2 * burst <= degree; ++burst) {
      for (const int distance : {4, 5, 6}) each(degree, burst, distance);
    }
  }
}

// Slow: it finds the length of every record again.
TEST(DistanceCatalogue, HasRecordsThatReachExactlyTheirLengths) {
  for_each_entry(24, [](int degree, int burst, int distance) {
    ASSERT_TRUE(has_longest_records(degree, burst, distance)) << degree << ' ' << burst;
    const auto records = longest_records(degree, burst, distance);
    for (const Code& record : records) {
      ASSERT_EQ(plain_reach(record.generator, burst, distance, record.cell.length + 1),
                record.cell.length)
          << testing::PrintToString(record);
      ASSERT_EQ(record.check_bits(), degree);
    }
    // A condition can only shorten the longest block.
    const auto weaker = longest_records(degree, burst, distance - 1);
    EXPECT_TRUE(records.empty() || weaker.empty() ||
                records.back().cell.length <= weaker.back().cell.length);
  });
  EXPECT_FALSE(has_longest_records(25, 5, 4));
}

TEST(DistanceCatalogue, IsWhatTryingEachGeneratorGives) {
  for_each_entry(14, [](int degree, int burst, int distance) {
    std::vector<Code> expected;
    std::int64_t longest = degree;
    for (Polynomial generator = (1U << degree) + 1; generator < 2U << degree; generator += 2) {
      if (plain_reach(generator, burst, distance, longest + 1) <= longest) continue;
      longest = plain_reach(generator, burst, distance, 1 << degree);
      expected.push_back({generator, {longest, burst, 1}});
    }
    const auto records = longest_records(degree, burst, distance);
    EXPECT_EQ(std::vector(records.begin(), records.end()), expected) << distance;
  });
}

}  // namespace
}  // namespace burstcode::test
