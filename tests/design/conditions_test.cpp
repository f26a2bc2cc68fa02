// Every question that takes conditions, against a list of all generators.
#include "common/conditions.h"

#include <map>

#include "searcher/jobs/parts.h"
#include "support/scattered_oracle.h"

namespace burstcode::test {
namespace {

const Conditions mixes[] = {{.cyclic = true},
                            {.detect = 4},
                            {.cyclic = true, .detect = 4},
                            {.distance = 4},
                            {.distance = 5},
                            {.detect_errors = 2},
                            {.detect = 4, .distance = 6},
                            {.cyclic = true, .distance = 4, .detect_errors = 2}};

bool detects_by_definition(const Code& code, int detect) {
  std::map<Polynomial, Pattern> corrected = {{0, {}}};
  for (const Pattern& burst : patterns_of(code.cell))
    corrected[syndrome_of(burst, code.generator)] = burst;
  return detect == 0 ||
         std::ranges::all_of(patterns_of({code.cell.length, detect, 1}), [&](const Pattern& error) {
           const auto taken_for = corrected.find(syndrome_of(error, code.generator));
           return taken_for == corrected.end() || taken_for->second == error;
         });
}

bool meets_the_rest(const Code& code, const Conditions& conditions) {
  for (int errors = 2; errors <= conditions.detect_errors; ++errors) {
    const Scattered row = scattered_by_definition(code, errors);
    if (row.miscorrected + row.undetected > 0) return false;
  }
  return conditions.distance == 0 || distance_by_syndromes(code) >= conditions.distance;
}

std::vector<Code> all_meeting(const Cell& cell, int degree, const Conditions& conditions) {
  std::vector<Code> codes;
  for (Polynomial generator = (1U << degree) + 1; generator < 2U << degree && degree < cell.length;
       generator += 2) {
    const Code code{generator, cell};
    if ((!conditions.cyclic || syndrome_of({0, cell.length}, generator) == 0) &&
        holds_by_definition(code) && detects_by_definition(code, conditions.detect) &&
        meets_the_rest(code, conditions))
      codes.push_back(code);
  }
  return codes;
}

std::optional<Code> first_meeting(const Cell& cell, int degree, const Conditions& conditions) {
  const std::vector<Code> codes = all_meeting(cell, degree, conditions);
  return codes.empty() ? std::nullopt : std::optional(codes.front());
}

void expect_optimal(DesignQuery query, const std::optional<Code>& expected) {
  for (const bool compute : {false, true}) {
    query.compute = compute;
    const DesignResult result = design_bare(query);
    EXPECT_EQ(result.code, expected) << result.reason;
    EXPECT_EQ(result.optimal, expected.has_value());
  }
}

TEST(Conditions, SearchListsExactlyTheCodesThatMeetThem) {
  std::size_t listed = 0;
  for (const Conditions& conditions : mixes) {
    for (const Cell cell : {Cell{15, 2, 1}, {15, 2, 2}, {14, 3, 3}, {21, 1, 1}}) {
      for (int degree = 4; degree <= 9; ++degree) {
        const SearchQuery query{.cell = cell, .check_bits = degree, .conditions = conditions};
        std::vector<Code> codes;
        search_all(query, [&](const Code& code) { codes.push_back(code); });
        EXPECT_EQ(codes, all_meeting(cell, degree, conditions));
        EXPECT_EQ(search_smallest(query).code,
                  codes.empty() ? std::nullopt : std::optional(codes.front()));
        listed += codes.size();
      }
    }
  }
  EXPECT_GT(listed, 100U);
}

TEST(Conditions, DesignGivesTheFewestCheckBitsThatMeetThem) {
  for (const Conditions& conditions : mixes) {
    for (int size = 7; size <= 13; ++size) {
      std::optional<Code> at_length;
      std::optional<Code> for_data;
      for (int degree = 1; degree < size && !at_length; ++degree)
        at_length = first_meeting({size, 2, 1}, degree, conditions);
      for (int degree = 1; !for_data; ++degree)
        for_data = first_meeting({size - 4 + degree, 2, 2}, degree, conditions);
      expect_optimal({.length = size, .burst = 2, .conditions = conditions}, at_length);
      expect_optimal({.data_bits = size - 4, .burst = 2, .wrap = 2, .conditions = conditions},
                     for_data);
    }
  }
}

TEST(Conditions, DesignGivesTheLongestBurstAndBlockThatMeetThem) {
  for (const Conditions& conditions : mixes) {
    for (int degree = 4; degree <= 8; ++degree) {
      std::optional<Code> expected;
      for (int burst = 4; burst >= 1 && !expected; --burst)
        expected = first_meeting({15, burst, 1}, degree, conditions);
      expect_optimal({.length = 15, .check_bits = degree, .conditions = conditions}, expected);
      if (degree == 8) continue;
      expected.reset();
      for (int length = 1 << (degree - 1); length > degree && !expected; --length)
        expected = first_meeting({length, 2, 1}, degree, conditions);
      expect_optimal({.check_bits = degree, .burst = 2, .conditions = conditions}, expected);
    }
  }
}

TEST(Conditions, TheLongestBlockWithAWrapMeetsThem) {
  for (const Conditions conditions :
       {Conditions{.distance = 5}, {.detect_errors = 2}, {.detect_errors = 3}}) {
    for (int degree = 8; degree <= 10; ++degree) {
      std::optional<Code> expected;
      for (int length = 36; length > degree && !expected; --length)
        expected = first_meeting({length, 3, 3}, degree, conditions);
      expect_optimal({.check_bits = degree, .burst = 3, .wrap = 3, .conditions = conditions},
                     expected);
    }
  }
}

TEST(Conditions, DistanceSixHasKoopmansLengths) {
  std::vector<std::int64_t> data_bits;
  for (int degree = 8; degree <= 16; ++degree)
    data_bits.push_back(
        design_bare({.check_bits = degree, .burst = 1, .conditions = {.distance = 6}})
            .code.value()
            .data_bits());
  EXPECT_EQ(data_bits, (std::vector<std::int64_t>{4, 8, 12, 22, 27, 52, 57, 114, 135}));
}

TEST(Conditions, NoBoundRulesOutAPerfectCode) {
  EXPECT_TRUE(search({.cell = {23, 1, 1}, .check_bits = 11, .conditions = {.distance = 7}}).code);
  EXPECT_TRUE(search({.cell = {15, 1, 1}, .check_bits = 14, .conditions = {.distance = 15}}).code);
  EXPECT_TRUE(
      contains(search({.cell = {24, 1, 1}, .check_bits = 11, .conditions = {.distance = 7}}).reason,
               "Hamming's bound"));
}

TEST(Conditions, BoundADesignThatIsCutShort) {
  // Hamming's bound for distance 6 is 1 + m + m (m - 1) / 2 <= 2^31, with m = n - 1.
  EXPECT_EQ(
      design_bare({.check_bits = 32, .burst = 2, .time_limit = 1e-6, .conditions = {.distance = 6}})
          .bound,
      65536);
}

TEST(Conditions, OneThatCannotBeTestedIsRefused) {
  EXPECT_TRUE(contains(
      error_of([] {
        search({.cell = {1 << 20, 4, 1}, .check_bits = 120, .conditions = {.distance = 8}});
      }),
      "too long to test"));
}

/// The best of the codes by the definition of a preference.
std::optional<Code> preferred(const std::vector<Code>& codes, Prefer prefer) {
  const auto score = [prefer](const Code& code) {
    if (prefer == Prefer::sparsest)
      return std::pair<Uint128, Uint128>(std::popcount(static_cast<std::uint64_t>(code.generator)),
                                         0);
    const Scattered three = scattered_by_definition(code, 3);
    return std::pair(scattered_by_definition(code, 2).miscorrected,
                     three.miscorrected + three.undetected);
  };
  return codes.empty() ? std::nullopt : std::optional(std::ranges::min(codes, {}, score));
}

TEST(Conditions, APreferenceRanksEveryCodeThatMeetsThem) {
  int changed = 0;
  for (const Conditions conditions :
       {Conditions{}, {.cyclic = true}, {.detect = 5}, {.distance = 5}, {.detect_errors = 2}}) {
    for (const Cell cell : {Cell{21, 3, 1}, {15, 3, 3}, {18, 4, 2}}) {
      for (int degree = 7; degree <= 10; ++degree) {
        const std::vector<Code> codes = all_meeting(cell, degree, conditions);
        for (const Prefer prefer : {Prefer::safest, Prefer::sparsest}) {
          const SearchResult result = search(
              {.cell = cell, .check_bits = degree, .conditions = conditions, .prefer = prefer});
          ASSERT_EQ(result.code, preferred(codes, prefer));
          EXPECT_TRUE(result.complete && result.ranking.value().all_ranked);
          EXPECT_EQ(result.ranking.value().ranked, codes.size());
          EXPECT_EQ(design({.length = cell.length,
                            .check_bits = degree,
                            .burst = cell.burst,
                            .wrap = cell.wrap,
                            .conditions = conditions,
                            .prefer = prefer})
                        .code,
                    result.code);
          changed += result.code && result.code != codes.front() ? 1 : 0;
        }
      }
    }
  }
  EXPECT_GT(changed, 20);
}

TEST(Conditions, ACyclicRivalMayHaveFarFewerCheckBits) {
  // x^31 + 1 has divisors of degree 6 and 10, and none between.
  const Code code =
      search({.cell = {31, 2, 1}, .check_bits = 10, .conditions = {.cyclic = true}}).code.value();
  EXPECT_EQ(find_rivals_meeting({code}, {{.conditions = {.cyclic = true}}}, {}).better.at(0),
            first_meeting(code.cell, 6, {.cyclic = true}));
  EXPECT_EQ(find_rivals({code}).better.at(0).value().check_bits(), 9);
}

TEST(Conditions, AreNeverDroppedInSilence) {
  const std::atomic<bool> stop = true;
  const DesignResult result =
      design({.check_bits = 30, .burst = 2, .conditions = {.cyclic = true}}, {.stop = &stop});
  EXPECT_FALSE(result.optimal);
  EXPECT_TRUE(!result.code || result.code->cyclic());
  EXPECT_THROW(design({.burst = 2, .guard = 30, .conditions = {.cyclic = true}}), InputError);
  EXPECT_THROW(design({.length = 99, .check_bits = 64, .conditions = {.cyclic = true}}),
               InputError);
}

}  // namespace
}  // namespace burstcode::test
