// Whole searches, against brute force.
#include <algorithm>

#include "searcher/filter/cpu_filters.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

std::vector<Polynomial> listed(const SearchQuery& query, const SearchOptions& options = {}) {
  std::vector<Polynomial> generators;
  const SearchResult result = search_all(
      query, [&](const Code& code) { generators.push_back(code.generator); }, options);
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.count, generators.size());
  return generators;
}

TEST(Search, TableMatchesBruteForce) {
  const Table result = table({1, 4}, {1, 20});
  auto row = result.rows.begin();
  for (int burst = 1; burst <= 4; ++burst) {
    for (int guard = burst + 1; guard <= 20; ++guard) {
      const auto first = row;
      for (int wrap = std::max(1, 2 * burst + 1 - guard); wrap <= burst; ++wrap, ++row) {
        ASSERT_NE(row, result.rows.end());
        EXPECT_EQ(row->code, optimal_by_definition({guard + wrap, burst, wrap}));
      }
      const auto best = std::max_element(first, row, [](const Row& one, const Row& other) {
        return one.code.rate() < other.code.rate();
      });
      for (auto each = first; each != row; ++each) EXPECT_EQ(each->best, each == best);
    }
  }
  EXPECT_EQ(row, result.rows.end());
}

TEST(Search, BestFindsTheHighestRateOfAnyShorterGuard) {
  int beaten = 0;
  for (int burst = 1; burst <= 6; ++burst) {
    std::optional<Code> leader;
    for (const Row& row : lookup({burst, burst}, {1, 110}).rows) {
      if (!row.best) continue;
      const std::optional<Code> better = best(burst, row.code.cell.guard(), {.threads = 1}).better;
      ASSERT_EQ(better.has_value(), leader && leader->rate() > row.code.rate());
      if (!better) leader = row.code;
      ASSERT_EQ(better.value_or(row.code).rate(), leader->rate());
      ASSERT_TRUE(!better || (holds(*better) && better->cell.guard() < row.code.cell.guard()));
      beaten += better ? 1 : 0;
    }
  }
  EXPECT_GT(beaten, 20);
}

TEST(Search, TableIsTheSameHoweverItIsRun) {
  const std::vector<Row> reference =
      table({4, 6}, {17, 60}, {.method = Method::gray, .threads = 3}).rows;
  for (const std::string& target : lattice_targets()) {
    for (const int threads : {1, 2, 7}) {
      EXPECT_EQ(table({4, 6}, {17, 60}, {.threads = threads, .vector_target = target}).rows,
                reference);
    }
  }
}

TEST(Search, ListsEveryGeneratorInOrder) {
  for (const Method method : {Method::lattice, Method::gray}) {
    EXPECT_TRUE(listed({{25, 3, 2}, 13}, {.method = method, .threads = 4}) ==
                all_generators({25, 3, 2}, 13));
  }
}

TEST(Search, ListsMoreThanItHoldsAtOnce) {
  // The only bad generator is x^19 + 1, whose period is under the length.
  const std::vector<Polynomial> generators = listed({{20, 1, 1}, 19}, {.threads = 3});
  EXPECT_EQ(generators.size(), (1U << 18) - 1);
  EXPECT_TRUE(std::is_sorted(generators.begin(), generators.end()));
}

TEST(Search, CyclicKeepsExactlyTheDivisors) {
  std::size_t total = 0;
  for (int length = 7; length <= 42; ++length) {
    for (int degree = 4; degree < std::min(length, 11); ++degree) {
      std::vector<Polynomial> expected = all_generators({length, 2, 2}, degree);
      std::erase_if(expected, [&](Polynomial generator) {
        return syndrome_of({0, length}, generator) != 0;
      });
      EXPECT_TRUE(listed({{length, 2, 2}, degree, {.cyclic = true}}) == expected)
          << length << ' ' << degree;
      total += expected.size();
    }
  }
  EXPECT_GT(total, 50U);
}

TEST(Search, CyclicScansWhereDivisorsAreTooCostlyToFind) {
  // 8191 is prime, so all 630 irreducible polynomials of degree 13 are primitive.
  EXPECT_EQ(listed({{8191, 1, 1}, 13, {.cyclic = true}}).size(), 630U);
}

TEST(Search, CyclicIsQuickAtHighDegrees) {
  const SearchResult result = search_smallest({{1023, 15, 15}, 40, {.cyclic = true}});
  ASSERT_TRUE(result.code);
  EXPECT_TRUE(result.code->cyclic() && holds(*result.code));
}

TEST(Search, ReachesTheHighestDegreeAndLongBlocks) {
  EXPECT_EQ(search_smallest({{64, 1, 1}, 63}).code, (Code{(Polynomial{1} << 63) | 3, {64, 1, 1}}));
  // x^20 + x^3 + 1 is the smallest primitive polynomial of its degree.
  EXPECT_EQ(search_smallest({{(1 << 20) - 1, 1, 1}, 20}).code,
            (Code{0x100009, {(1 << 20) - 1, 1, 1}}));
  const SearchResult widest = search_smallest({{70, 31, 1}, 63});
  EXPECT_TRUE(widest.code && holds(*widest.code));
}

TEST(Search, SaysWhyThereIsNoCode) {
  EXPECT_TRUE(contains(search({{28, 3, 3}, 8}).reason, "all 128 generators of degree 8"));
  EXPECT_TRUE(contains(search({{28, 5, 1}, 9}).reason, "Reiger"));
  EXPECT_TRUE(contains(search({{1 << 20, 1, 1}, 20}).reason, "counting"));
  EXPECT_TRUE(contains(search({{11, 1, 1}, 5, {.cyclic = true}}).reason, "no divisor"));
}

TEST(Search, ClaimsNothingWhenStopped) {
  std::atomic<bool> stop = false;
  SearchOptions options;
  options.stop = &stop;
  options.on_progress = [&](const Progress&) { stop = true; };
  const SearchResult none = search_smallest({{2112, 20, 1}, 42}, options);
  EXPECT_FALSE(none.complete);
  EXPECT_EQ(none.reason, "");

  // With many cores the table could end before its first report of progress.
  stop = false;
  options.on_pass = [&](const PassReport& pass) { stop = stop || pass.degree == 28; };
  const Table part = table({13, 13}, {60, 100}, options);
  const std::vector<Row> whole = lookup({13, 13}, {60, 100}).rows;
  EXPECT_FALSE(part.complete);
  for (const Row& row : part.rows) {
    const auto same = std::find_if(whole.begin(), whole.end(),
                                   [&](const Row& other) { return other.code == row.code; });
    ASSERT_NE(same, whole.end());
    EXPECT_TRUE(same->best || !row.best);
  }
}

TEST(Search, TriesNothingOnceItIsStoppedOrOutOfTime) {
  const std::atomic<bool> stop = true;
  std::vector<std::string> engines;
  SearchOptions options;
  options.on_pass = [&](const PassReport& pass) { engines.push_back(pass.engine); };
  EXPECT_FALSE(search({.cell = {27, 3, 1}, .check_bits = 7, .time_limit = 1e-12}, options).code);
  options.stop = &stop;
  EXPECT_FALSE(search({{27, 3, 1}, 7}, options).code);
  EXPECT_TRUE(table({3, 5}, {20, 30}, options).rows.empty());
  EXPECT_EQ(engines, std::vector<std::string>(3));
}

TEST(Search, RefusesRequestsPastItsLimits) {
  EXPECT_THROW(search({{200, 3, 1}, 128}), InputError);
  EXPECT_THROW(search({{10, 3, 1}, 10}), InputError);
  EXPECT_THROW(table({5, 4}, {20, 30}), InputError);
  EXPECT_THROW(table({32, 32}, {70, 70}), InputError);
  EXPECT_THROW(table({5, 10}, {1, 1'000'000}), InputError);
  EXPECT_THROW(table({5, 5}, {20, 20}, {.threads = -1}), InputError);
}

TEST(Search, StartsAShortBlockWhereItsCodesBegin) {
  EXPECT_EQ(search_smallest({{41, 20, 20}, 40}).code,
            (Code{(Polynomial{1} << 41) - 1, {41, 20, 20}}));
}

}  // namespace
}  // namespace burstcode::test
