// The catalogue of longest blocks.
#include "searcher/catalogue/longest_records.h"
#include "searcher/lattice/math/reach.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(Longest, HasEveryPairThatItPromises) {
  for (int degree = 1; degree <= 41; ++degree) {
    for (int burst = 1; burst <= 21; ++burst) {
      const bool promised = 2 * burst <= degree && degree <= 40 &&
                            (degree - burst <= 20 || (degree == 32 && burst >= 10));
      EXPECT_EQ(!longest_records(degree, burst).empty(), promised) << degree << ' ' << burst;
    }
  }
}

TEST(Longest, HasRecordsThatAscendAndReachExactlyTheirLengths) {
  for (const Code& longest : lookup_longest({2, 40}).codes) {
    const int burst = longest.cell.burst;
    Code before{0, {0, burst, 1}};
    for (const Code& record : longest_records(longest.check_bits(), burst)) {
      ASSERT_TRUE(record.generator > before.generator && record.cell.length > before.cell.length &&
                  record.check_bits() == longest.check_bits() &&
                  reach_of(record.generator, burst, max_length) == record.cell.length)
          << testing::PrintToString(record);
      before = record;
    }
    EXPECT_TRUE(holds(longest)) << testing::PrintToString(longest);
  }
}

TEST(Longest, MatchesTheDefinitionAtLowDegrees) {
  for (const Code& longest : lookup_longest({2, 9}).codes) {
    const int burst = longest.cell.burst;
    std::int64_t length = longest.check_bits() + 1;
    for (const Code& record : longest_records(longest.check_bits(), burst)) {
      EXPECT_EQ(smallest_by_definition({length, burst, 1}, record.check_bits()).value().generator,
                record.generator);
      length = record.cell.length + 1;
    }
    EXPECT_FALSE(smallest_by_definition({length, burst, 1}, longest.check_bits()));
  }
}

// The tables were computed by the walk, and their cells by other passes than these records.
TEST(Longest, AgreesWithEveryCellOfTheTablesThatHasNoWrap) {
  const std::vector<std::int64_t> extent = catalogue_extent();
  int compared = 0;
  for (int burst = 1; burst <= std::ssize(extent); ++burst) {
    for (const Row& row : lookup({burst, burst}, {1, extent[burst - 1]}).rows) {
      const auto records = longest_records(row.code.check_bits(), burst);
      if (row.code.cell.wrap > 1 || records.empty()) continue;
      const auto first = std::ranges::find_if(
          records, [&](const Code& record) { return record.cell.length >= row.code.cell.length; });
      ASSERT_TRUE(first != records.end() && first->generator == row.code.generator)
          << testing::PrintToString(row.code);
      const auto fewer = longest_records(row.code.check_bits() - 1, burst);
      EXPECT_TRUE(fewer.empty() || fewer.back().cell.length < row.code.cell.length);
      ++compared;
    }
  }
  EXPECT_GT(compared, 13'000);
}

TEST(Longest, LeavesOutImpossiblePairsAndRefusesUnknownOnes) {
  EXPECT_EQ(lookup_longest({9, 10}, Range{5, 6}).codes, (std::vector<Code>{{0x4ED, {27, 5, 1}}}));
  EXPECT_EQ(lookup_longest({32, 32}).codes.size(), 7U);
  EXPECT_TRUE(contains(error_of([] {
                         lookup_longest({32, 32}, Range{9, 12});
                       }),
                       "bursts from 10 up for 32 check bits. To compute this one"));
  EXPECT_TRUE(contains(error_of([] { lookup_longest({40, 41}); }), "up to 40 check bits"));
  EXPECT_TRUE(contains(error_of([] { lookup_longest({9, 8}); }), "ascending"));
}

}  // namespace
}  // namespace burstcode::test
