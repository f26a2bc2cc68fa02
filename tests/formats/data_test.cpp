// The files in data/, through the readers and the writers.
#include <fstream>
#include <sstream>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(DataFiles, NineOfThePapersGeneratorsAreBad) {
  std::ifstream file(BURSTCODE_SOURCE_DIR "/data/paper/rows.csv");
  const std::vector<ClaimedCode> rows = read_codes(file).rows;
  std::vector<std::pair<int, std::int64_t>> bad;
  for (const RowFailure& failure : verify_rows(rows).failures) {
    bad.emplace_back(rows[failure.row].code.cell.burst, rows[failure.row].code.cell.guard());
  }
  const decltype(bad) expected = {{9, 53},  {9, 83},  {9, 91},  {10, 26}, {10, 27},
                                  {10, 52}, {10, 55}, {10, 89}, {10, 93}};
  EXPECT_EQ(rows.size(), 489U);
  EXPECT_EQ(bad, expected);
}

TEST(DataFiles, TheCataloguesOtherColumnsFollowFromItsGenerators) {
  const std::vector<std::int64_t> extent = catalogue_extent();
  for (int burst = 1; burst <= std::ssize(extent); ++burst) {
    std::ostringstream text;
    write_table(text, lookup({burst, burst}, {1, extent[burst - 1]}), Format::csv);
    const std::string name = (burst < 10 ? "burst-0" : "burst-") + std::to_string(burst) + ".csv";
    EXPECT_TRUE(text.str() == read_file(BURSTCODE_SOURCE_DIR "/data/catalogue/" + name)) << name;
  }
}

}  // namespace
}  // namespace burstcode::test
