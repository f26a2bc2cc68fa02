// Preferences among more generators than can be listed.
#include "common/distance/scattered.h"
#include "searcher/engine/session.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

SearchResult safest(const Cell& cell, int degree, const SearchOptions& options = {}) {
  return search({.cell = cell, .check_bits = degree}, options);
}

TEST(Choice, ASampledPassRanksExactlyTheCodesOfItsRange) {
  for (const int degree : {30, 70, 127}) {
    const Cell cell{degree + 300, degree / 2 - 4, 1};
    const std::uint64_t begin = 0x4F1BBCDCBFA53E0AU % candidate_count(degree);
    const SampleRange range{begin, begin + 300,
                            degree > 64 ? 0x2B7E151628AED2A6U >> (127 - degree) : 0};
    std::vector<std::pair<int, Polynomial>> codes;
    for (std::uint64_t index = range.begin; index < range.end; ++index) {
      const Polynomial generator = wide_candidate_at(index, degree) | Polynomial{range.high_terms}
                                                                          << 64;
      if (holds({generator, cell})) codes.emplace_back(weight_of(generator), generator);
    }
    ASSERT_TRUE(!codes.empty() && codes.size() < 300) << degree;
    Session session({"test"}, {});
    const Finding best =
        session.run({cell.burst, degree, &Aim::sparsest, {goal_of(cell)}, {}, range})
            .findings.at(0);
    EXPECT_TRUE(best.generator == std::ranges::min(codes).second);
    EXPECT_EQ(best.ranked, codes.size());
  }
}

TEST(Choice, TheOrderByTermsFindsWhatAWholeScanDoes) {
  Session session({"test"}, {});
  int found = 0;
  for (int degree = 12; degree <= 17; ++degree) {
    for (const Conditions conditions : {Conditions{}, {.distance = 6}, {.detect_errors = 2}}) {
      PassSpec spec{6, degree, &Aim::sparsest, {{2 * degree, 1 + degree % 4}}, conditions};
      const Findings scanned = session.run(spec).findings;
      spec.aim = &Aim::by_terms;
      const Findings ordered = session.run(spec).findings;
      ASSERT_EQ(ordered.size(), scanned.size());
      EXPECT_TRUE(ordered.empty() || ordered[0].generator == scanned[0].generator) << degree;
      found += static_cast<int>(ordered.size());
    }
  }
  EXPECT_GT(found, 5);
}

TEST(Choice, TheSparsestOfAHighDegreeIsProved) {
  const Cell cell{600, 30, 1};
  const SearchResult result = search({.cell = cell, .check_bits = 80, .prefer = Prefer::sparsest});
  Polynomial first = 0;
  for (int middle = 79; middle > 0; --middle) {
    const Polynomial trinomial = Polynomial{1} << 80 | Polynomial{1} << middle | 1;
    if (holds({trinomial, cell})) first = trinomial;
  }
  EXPECT_EQ(result.code, (Code{first, cell}));
  EXPECT_TRUE(result.ranking.value().all_ranked);
}

// Users put these generators into hardware, so a change to the sample must fail here.
// Slow: each sample is sized to take a core some seconds.
TEST(FullSample, ASampleGivesTheSameSafeGeneratorEverywhere) {
  const std::tuple<Cell, int, const char*> answers[] = {
      {{2080, 11, 1}, 32, "0x148B26591"},
      {{4160, 29, 1}, 64, "0x101D06F8B96862EE1"},
      {{32841, 32, 1}, 73, "0x3FB01D06F8B9680C193"},
      {{300, 60, 4}, 127, "0xFEFE9D3E1F207CC501D06F8B9683B801"},
  };
  for (const auto& [cell, degree, generator] : answers) {
    const SearchResult result = safest(cell, degree);
    const Code code = result.code.value();
    EXPECT_EQ(to_hex(code.generator), generator);
    EXPECT_TRUE(holds(code) && two_bit_errors(code).miscorrected == 0);
    EXPECT_TRUE(result.complete && !result.ranking.value().all_ranked);
    const SearchResult alone = safest(cell, degree, {.threads = 3});
    EXPECT_EQ(alone.code, result.code);
    EXPECT_EQ(alone.ranking.value().ranked, result.ranking.value().ranked);
  }
}

TEST(FullSample, EffortRanksMoreAndATimeLimitDoesNot) {
  SearchQuery query{.cell = {5000, 9, 1}, .check_bits = 28};
  const SearchResult usual = search(query);
  query.time_limit = 3000;
  const SearchResult limited = search(query);
  EXPECT_EQ(limited.code, usual.code);
  EXPECT_EQ(limited.ranking.value().ranked, usual.ranking.value().ranked);
  query.effort = 2;
  const SearchResult more = search(query);
  EXPECT_GT(more.ranking.value().ranked, usual.ranking.value().ranked * 3 / 2);
  EXPECT_TRUE(two_bit_errors(more.code.value()).miscorrected <=
              two_bit_errors(usual.code.value()).miscorrected);
}

TEST(FullSample, AnEmptySampleIsNoProofThatThereIsNoCode) {
  // The catalogue's longest block: it has this generator and its reversal, among 2^29.
  const Code rare = lookup_longest({30, 30}, Range{13, 13}).codes.at(0);
  const SearchResult result = safest(rare.cell, 30);
  EXPECT_TRUE(result.complete && holds(result.code.value()));
  const SearchResult none = safest({rare.cell.length + 1, 13, 1}, 30);
  EXPECT_TRUE(none.complete && !none.code && contains(none.reason, "were ruled out"));
}

}  // namespace
}  // namespace burstcode::test
