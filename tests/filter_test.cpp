// Both methods, on every vector target of this machine, against whole sets of good generators.
#ifdef __aarch64__
#include <hwy/targets.h>
#endif

#include <algorithm>

#include "search/cpu/filters.h"
#include "search/cpu/sieve_choice.h"
#include "search/engine/audit.h"
#include "search/engine/kernel_tests.h"
#include "support/filter_cases.h"

namespace burstcode::test {
namespace {

class CpuFilter : public testing::TestWithParam<std::string> {
 protected:
  void expect_right(const FilterCases& cases) {
    expect_right_survivors(*filter_, cases, gray_ ? 8 : 31);
  }

  bool gray_ = GetParam() == "gray";
  std::unique_ptr<Filter> filter_ = gray_ ? make_gray_filter() : make_lattice_filter(GetParam());
};

TEST_P(CpuFilter, MatchesTheDefinitionExhaustively) {
  expect_right(exhaustive_cases());
}

TEST_P(CpuFilter, MatchesTheDefinitionAtRandom) {
  expect_right_survivors(*filter_, random_cases());
}

TEST_P(CpuFilter, IsRightAtEveryLaneBoundary) {
  expect_right(boundary_cases());
}

TEST_P(CpuFilter, IsRightOverManyChunksAndLongBlocks) {
  expect_right(long_cases());
}

TEST(LatticeFilter, IsRightWhereLongBlocksWrapAWholeBurst) {
  for (const auto& [batch, survivors] : full_wrap_cases()) {
    const std::vector<std::uint32_t> slid = split_goals(batch)[0].places;
    EXPECT_TRUE(std::ranges::any_of(
        survivors, [&](Survivor one) { return !std::ranges::binary_search(slid, one.goal); }))
        << "nothing survives the series sieve in " << describe(batch);
  }
  for (const std::string& target : lattice_targets())
    expect_right_survivors(*make_lattice_filter(target), full_wrap_cases());
}

TEST(LatticeFilter, IsRightAtHighDegreesAndWithDetection) {
  for (const std::string& target : lattice_targets())
    expect_right_survivors(*make_lattice_filter(target), wide_and_detecting_cases(),
                           max_search_burst);
}

TEST_P(CpuFilter, StopsEarlyWithoutLosingASurvivor) {
  Batch rest{.burst = 4,
             .degree = 18,
             .begin = 5,
             .end = 60'001,
             .with_reversals = true,
             .goals = {{30, 3}, {40, 1}}};
  const std::vector<Survivor> whole = filter_->run(rest);
  std::vector<Survivor> joined;
  int pieces = 0;
  for (; rest.begin < rest.end; ++pieces) {
    const FilterResult result = filter_->run_until(rest, 1000, {});
    joined.insert(joined.end(), result.survivors.begin(), result.survivors.end());
    rest.begin = result.end;
  }
  std::sort(joined.begin(), joined.end());
  EXPECT_GT(pieces, 2);
  EXPECT_EQ(joined, whole);
}

std::vector<std::string> filter_names() {
  std::vector<std::string> names = lattice_targets();
  names.emplace_back("gray");
  return names;
}

INSTANTIATE_TEST_SUITE_P(All, CpuFilter, testing::ValuesIn(filter_names()),
                         [](const auto& test) { return test.param; });

TEST(GrayFilter, DropsNothingPastItsLongestWrap) {
  const Batch batch = mixed_batch(17, 37, {40, 17});
  const std::vector<Survivor> good = survivors_by(holds, batch);
  const std::vector<Survivor> passed = make_gray_filter()->run(batch);
  EXPECT_TRUE(std::includes(passed.begin(), passed.end(), good.begin(), good.end()));
}

#ifdef __aarch64__
TEST(LatticeFilter, UsesNeonWithoutAes) {
  // Highway leaves NEON out of what it reports for such a processor.
  hwy::SetSupportedTargetsForTest(HWY_SCALAR);
  EXPECT_EQ(lattice_targets().front(), "neon");
  hwy::SetSupportedTargetsForTest(0);
}
#endif

TEST(LatticeFilter, HasGoodAndBadCandidatesInEachKnownAnswer) {
  struct Watched : Filter {
    FilterResult run_until(const Batch& batch, std::size_t enough,
                           const std::stop_token& cancel) override {
      FilterResult result = make_lattice_filter()->run_until(batch, enough, cancel);
      EXPECT_GT(result.survivors.size(), 0U) << describe(batch);
      EXPECT_LT(result.survivors.size(), (batch.end - batch.begin) * batch.goals.size())
          << describe(batch);
      return result;
    }
  } filter;
  require_known_answers(filter, Method::lattice);
}

TEST(LatticeFilter, GivesTheRightAnswersToTheKernelTests) {
  for (const KernelTest& test : kernel_tests(Method::gray))
    EXPECT_EQ(make_lattice_filter()->run(test.batch), by_verifier(test.batch))
        << describe(test.batch);
}

TEST(LatticeFilter, NamesTheTargetsItHas) {
  EXPECT_EQ(lattice_targets().back(), "portable");
  EXPECT_TRUE(contains(error_of([] { make_lattice_filter("mmx"); }), "portable"));
}

}  // namespace
}  // namespace burstcode::test
