// The worked examples and the tables of arXiv:1101.5411, and the catalogue that goes past them.
#include <map>
#include <tuple>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(Paper, WorkedExamples) {
  EXPECT_TRUE(holds({0x79, {14, 3, 2}}));
  EXPECT_FALSE(holds({0x79, {14, 3, 3}}));
  EXPECT_TRUE(holds({0x109, {12, 3, 1}}));
  EXPECT_FALSE(holds({0x109, {12, 3, 2}}));
  EXPECT_FALSE(holds({0x109, {12, 4, 1}}));
  EXPECT_TRUE(holds({0xC9, {27, 3, 2}}));
}

TEST(Paper, BurstThreeWithGuardTwentyFive) {
  for (const Method method : {Method::lattice, Method::gray}) {
    const std::vector<Row> expected = {
        {{0x89, {26, 3, 1}}, false}, {{0x93, {27, 3, 2}}, true}, {{0x20B, {28, 3, 3}}, false}};
    EXPECT_EQ(table({3, 3}, {25, 25}, {.method = method}).rows, expected);
  }
}

TEST(Paper, TheAllOnesGeneratorIsTried) {
  for (const Method method : {Method::lattice, Method::gray}) {
    EXPECT_EQ(search_smallest({{5, 2, 2}, 4}, {.method = method}).code, (Code{0x1F, {5, 2, 2}}));
  }
}

TEST(Paper, EveryPrintedCellIsAsPrintedOrAsCorrected) {
  using Key = std::tuple<int, std::int64_t, int>;
  const auto key_of = [](const std::vector<std::string>& row) {
    return Key(std::stoi(row[0]), std::stoi(row[1]), std::stoi(row[2]));
  };
  std::map<Key, Code> found;
  for (const Row& row : table({5, 10}, {17, 100}).rows) {
    found[{row.code.cell.burst, row.code.cell.guard(), row.code.cell.wrap}] = row.code;
  }
  int as_printed = 0;
  const auto cells = data_rows("paper/cells.csv");
  for (const auto& cell : cells)
    as_printed += found.at(key_of(cell)).data_bits() == std::stoi(cell[4]) ? 1 : 0;
  EXPECT_EQ(cells.size(), 3663U);
  EXPECT_EQ(as_printed, 3631);

  const auto corrections = data_rows("paper/corrected_cells.csv");
  EXPECT_EQ(corrections.size(), 32U);
  for (const auto& cell : corrections) {
    const Code& code = found.at(key_of(cell));
    EXPECT_NE(code.data_bits(), std::stoi(cell[4]));
    EXPECT_EQ(code.data_bits(), std::stoi(cell[5]));
    EXPECT_EQ(to_hex(code.generator), cell[6]);
    EXPECT_TRUE(holds_by_definition(code));
  }
}

TEST(Catalogue, HasEveryCellAndEveryGeneratorHolds) {
  const std::vector<std::int64_t> extent = catalogue_extent();
  ASSERT_GE(extent.size(), 20U);
  for (int burst = 1; burst <= std::ssize(extent); ++burst) {
    const std::int64_t last_guard = extent[burst - 1];
    EXPECT_GE(last_guard, burst <= 13 ? 1000 : 100);
    const Table rows = lookup({burst, burst}, {1, last_guard});
    EXPECT_EQ(std::ssize(rows.rows),
              burst * (last_guard - 2 * std::int64_t{burst}) + burst * (burst + 1) / 2);
    for (const Row& row : rows.rows)
      ASSERT_TRUE(holds(row.code)) << testing::PrintToString(row.code);
  }
  EXPECT_EQ(data_rows("catalogue/manifest.csv").size(), extent.size() + 1);
}

TEST(Catalogue, ASampleComesOutTheSameAgain) {
  for (const auto& [bursts, guards] : {std::pair<Range, Range>{{1, 11}, {1, 100}},
                                       {{1, 8}, {997, 1000}},
                                       {{9, 10}, {333, 333}},
                                       {{12, 13}, {41, 41}}}) {
    EXPECT_EQ(lookup(bursts, guards).rows, table(bursts, guards).rows)
        << bursts.first << ' ' << guards.first;
  }
}

TEST(Catalogue, ASampleOfLongBurstsHasTheSmallestGenerators) {
  const auto last_burst = std::ssize(catalogue_extent());
  int tried = 0;
  for (const Row& row : lookup({14, last_burst}, {70, 71}).rows) {
    if (index_of(static_cast<std::uint64_t>(row.code.generator), row.code.check_bits()) >> 22 != 0)
      continue;
    EXPECT_EQ(search_smallest({row.code.cell, row.code.check_bits()}).code, row.code);
    ++tried;
  }
  EXPECT_GT(tried, 30);
}

TEST(Catalogue, GivesTheCommandForWhatItLacks) {
  EXPECT_TRUE(contains(error_of([] {
                         lookup({13, 14}, {90, 101});
                       }),
                       "burst 14..20 to guard 100. To compute this table, use\n"
                       "  `table(burst = 13..14, guard = 90..101)`"));
  EXPECT_TRUE(contains(error_of([] {
                         lookup({30, 30}, {90, 90});
                       }),
                       "`table(burst = 30, guard = 90)`"));
}

}  // namespace
}  // namespace burstcode::test
