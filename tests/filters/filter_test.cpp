// Both methods, on every vector target of this machine, against whole sets of good generators.
#include <hwy/targets.h>

#include <algorithm>
#include <array>

#include "searcher/engine/audit.h"
#include "searcher/filter/cost_estimate.h"
#include "searcher/filter/cpu_filters.h"
#include "searcher/lattice/math/reach.h"
#include "searcher/lattice/sieve_choice.h"
#include "support/filter_cases.h"

namespace burstcode::test {
namespace {

constexpr std::array first_stages = {ReachStage::refilled_wall, ReachStage::lockstep_wall};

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

// The tests above leave the choice of the first stage to its cost.
TEST(LatticeFilter, IsRightWithEachFirstStage) {
  for (const std::string& target : lattice_targets()) {
    for (const ReachStage stage : first_stages) {
      SCOPED_TRACE(target + ", stage " + std::to_string(static_cast<int>(stage)));
      const auto filter = make_lattice_filter(target, stage);
      for (const auto cases :
           {exhaustive_cases, random_cases, boundary_cases, long_cases, wide_and_detecting_cases})
        expect_right_survivors(*filter, cases(), max_search_burst);
    }
  }
}

// These batches are large enough for long runs, many tiles and several chunks' worth of survivors.
TEST(LatticeFilter, FindsTheReachThatTheWalkOfOnePolynomialDoes) {
  const auto batch_of = [](int burst, int degree, int detect, std::uint64_t begin, int size,
                           int first, int last) {
    return Batch{.burst = burst,
                 .degree = degree,
                 .begin = begin,
                 .end = begin + size,
                 .with_reversals = degree % 3 == 0,
                 .goals = {{first, 1}, {last, 1}},
                 .detect = detect};
  };
  for (const Batch& batch :
       {batch_of(9, 20, 0, 0, 1 << 19, 90, 150), batch_of(7, 16, 0, 1001, 30'000, 17, 255),
        batch_of(14, 29, 0, (1 << 27) - 70'001, 150'000, 60, 100),
        batch_of(3, 22, 0, 77, 700, 23, 9000), batch_of(6, 18, 9, 333, 100'000, 60, 90),
        batch_of(10, 32, 0, 0x2069'5000, 700, 33, 600'000),
        batch_of(20, 40, 0, 0x21'EDC8'0000, 100'000, 41, 135),
        batch_of(33, 68, 0, (std::uint64_t{1} << 62) + 0x1234'5678'9ABC, 40'000, 110, 200),
        batch_of(20, 66, 42, (std::uint64_t{1} << 63) - 9000, 9000, 67, 200)}) {
    std::vector<CandidateReach> expected;
    for (std::uint64_t index = batch.begin; index < batch.end; ++index) {
      const Polynomial generator = wide_candidate_at(index, batch.degree);
      if (!batch.with_reversals && generator > reversed(generator)) continue;
      const auto reach = static_cast<int>(detecting_reach_of(
          generator, batch.burst, batch.burst + batch.skew(), batch.goals.back().length));
      if (reach >= batch.goals.front().length) expected.push_back({generator, reach});
    }
    ASSERT_GT(expected.size(), 100U) << describe(batch);
    const std::vector<Survivor> survivors = by_walk(batch);
    for (const std::string& target : lattice_targets()) {
      std::vector<CandidateReach> found = reaches_by_wall(batch, target);
      std::ranges::sort(found, {}, &CandidateReach::generator);
      EXPECT_TRUE(found == expected) << describe(batch) << target;
      for (const ReachStage stage : first_stages) {
        EXPECT_TRUE(make_lattice_filter(target, stage)->run(batch) == survivors)
            << describe(batch) << target << static_cast<int>(stage);
      }
    }
  }
}

TEST(LatticeFilter, IsRightWhereEveryStageOfTheSieveIsFull) {
  // Neighbouring candidates often share a dependency, so a careless run may have no survivor.
  for (const auto& [batch, survivors] : full_sieve_cases())
    EXPECT_GT(survivors.size(), 20U) << describe(batch);
  for (const std::string& target : lattice_targets()) {
    for (const ReachStage stage : first_stages)
      expect_right_survivors(*make_lattice_filter(target, stage), full_sieve_cases());
  }
}

TEST_P(CpuFilter, StopsEarlyWithoutLosingASurvivor) {
  Batch rest{.burst = 4,
             .degree = 18,
             .begin = 5,
             .end = 120'001,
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

TEST(LatticeFilter, HasTheTargetsThatHighwayFinds) {
  std::vector<std::string> expected;
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) expected.emplace_back("avx512");
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) expected.emplace_back("avx2");
  if (HWY_ARCH_ARM_A64 != 0) expected.emplace_back("neon");
  expected.emplace_back("portable");
  EXPECT_EQ(lattice_targets(), expected);
}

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

TEST(LatticeFilter, TakesLockstepForTablesButNotForLongBlocks) {
  const auto stage_for = [](int burst, int degree, int length, std::uint64_t size) {
    return choose_stage({.burst = burst, .degree = degree, .end = size, .goals = {{length, 1}}},
                        ReachStage::cheapest, vector_device(512));
  };
  EXPECT_EQ(stage_for(14, 30, 70, 1 << 22), ReachStage::lockstep_wall);
  EXPECT_EQ(stage_for(14, 32, 2112, 1 << 22), ReachStage::refilled_wall);
  EXPECT_EQ(stage_for(12, 50, 4'000'000, 32), ReachStage::refilled_wall);
}

TEST(LatticeFilter, NamesTheTargetsItHas) {
  EXPECT_EQ(lattice_targets().back(), "portable");
  EXPECT_TRUE(contains(error_of([] { make_lattice_filter("mmx"); }), "portable"));
}

}  // namespace
}  // namespace burstcode::test
