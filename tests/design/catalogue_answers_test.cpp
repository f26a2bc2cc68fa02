// The designs that are answered from the catalogues.
#include <tuple>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(CatalogueAnswers, AreWhatADesignWouldCompute) {
  std::vector<DesignQuery> queries;
  for (const int burst : {1, 2, 5, 8}) {
    for (const int wrap : {1, burst}) {
      for (const int size : {17, 50, 255, 1100}) {
        queries.push_back({.length = size, .burst = burst, .wrap = wrap});
        queries.push_back({.data_bits = size, .burst = burst, .wrap = wrap});
        queries.push_back({.length = size, .check_bits = burst + 8, .wrap = wrap});
      }
      queries.push_back({.check_bits = 2 * burst + 3, .burst = burst, .wrap = wrap});
      queries.push_back(
          {.length = 90, .burst = burst, .wrap = wrap, .conditions = {.detect = burst + 2}});
    }
    for (const int guard : {16, 48, 1001}) queries.push_back({.burst = burst, .guard = guard});
  }
  std::size_t looked_up = 0;
  for (DesignQuery query : queries) {
    const DesignResult quick = design_bare(query);
    query.compute = true;
    const DesignResult computed = design_bare(query);
    EXPECT_EQ(quick.code, computed.code);
    EXPECT_EQ(std::tie(quick.optimal, quick.bound, quick.reason),
              std::tie(computed.optimal, computed.bound, computed.reason));
    EXPECT_FALSE(computed.from_catalogue);
    looked_up += quick.from_catalogue ? 1 : 0;
  }
  EXPECT_GT(looked_up, queries.size() * 3 / 4);
}

TEST(CatalogueAnswers, ProveDesignsWithNoSearch) {
  const auto looked_up = [](const DesignQuery& query) {
    std::string notes;
    const DesignResult result =
        design_bare(query, {.on_note = [&](Severity, const std::string& text) { notes += text; }});
    EXPECT_TRUE(result.optimal && contains(verdict_of(result), "The catalogue was used"));
    // Any search would have noted its candidates.
    EXPECT_EQ(notes, "");
    return result.code.value();
  };
  EXPECT_EQ(looked_up({.data_bits = 4096, .burst = 13}), (Code{0x100050B77, {4128, 13, 1}}));
  EXPECT_EQ(looked_up({.burst = 13, .guard = 1000}), (Code{0x40242A2F, {1010, 13, 10}}));
  Code highest = lookup({19, 19}, {20, 20}).rows.at(0).code;
  for (const Row& row : lookup({19, 19}, {20, 100}).rows)
    highest = row.code.rate() > highest.rate() ? row.code : highest;
  EXPECT_EQ(looked_up({.burst = 19, .guard = 100}), highest);
}

TEST(CatalogueAnswers, WithConditionsAreThoseOfASearch) {
  for (const Conditions conditions : {Conditions{.distance = 4},
                                      {.distance = 6},
                                      {.distance = 7},
                                      {.detect_errors = 2},
                                      {.detect = 6, .distance = 5}}) {
    for (DesignQuery query : {DesignQuery{.check_bits = 15, .burst = 4},
                              {.check_bits = 6, .burst = 3},
                              {.length = 50, .burst = 3},
                              {.length = 40, .check_bits = 16},
                              {.data_bits = 20, .burst = 4, .wrap = 3}}) {
      query.conditions = conditions;
      const DesignResult quick = design_bare(query);
      query.compute = true;
      EXPECT_EQ(quick.code, design_bare(query).code);
    }
  }
  EXPECT_TRUE(
      design_bare({.check_bits = 24, .burst = 3, .conditions = {.distance = 6}}).from_catalogue);
}

}  // namespace
}  // namespace burstcode::test
