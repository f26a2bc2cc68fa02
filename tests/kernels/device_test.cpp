// The CUDA backend against the CPU. These tests are linked twice: with the simulator, and with the
// real runtime, where they are skipped if there is no GPU.
#include "runtime/cuda_backend.h"
#include "searcher/engine/audit.h"
#include "searcher/filter/cpu_filters.h"
#include "support/filter_cases.h"

namespace burstcode::test {
namespace {

class GpuFilter : public testing::TestWithParam<Method> {
 protected:
  void SetUp() override {
    const CudaStatus status = cuda_status();
    if (status.gpus.empty()) GTEST_SKIP() << status.problem;
    options_.backend = Backend::cuda;
    options_.method = GetParam();
    for (const Gpu& gpu : status.gpus) options_.devices.push_back(gpu.number);
  }

  static std::unique_ptr<Filter> make_filter(CudaLimits limits = {}) {
    // The CPU confirms every drop of all but the largest cases, so any false alarm would show.
    limits.least_samples = 1 << 11;
    return make_cuda_filter(0, GetParam(), limits);
  }

  static void expect_right(const FilterCases& cases, const CudaLimits& limits = {}) {
    expect_right_survivors(*make_filter(limits), cases, GetParam() == Method::gray ? 7 : 31);
  }

  static void expect_as_on_cpu(const Batch& batch) {
    const std::vector<Survivor> expected = make_lattice_filter()->run(batch);
    EXPECT_FALSE(expected.empty()) << describe(batch);
    EXPECT_EQ(make_filter()->run(batch), expected) << describe(batch);
  }

  SearchOptions options_;
};

// Slow: the simulator runs every kernel on whole sets of candidates.
TEST_P(GpuFilter, MatchesTheDefinitionExhaustively) {
  expect_right(exhaustive_cases());
}

TEST_P(GpuFilter, MatchesTheDefinitionAtRandom) {
  expect_right(random_cases());
}

/// These are the slowest on the simulator, so it runs them in one order of warps.
class GpuLimits : public GpuFilter {};

// Slow: the simulator runs every kernel on whole sets of candidates.
TEST_P(GpuLimits, IsRightAtEveryLaneBoundary) {
  expect_right(boundary_cases());
}

TEST_P(GpuLimits, IsRightOverManyBlocksAndSegments) {
  expect_right(long_cases());
}

TEST_P(GpuLimits, IsRightWhereEveryStageOfTheSieveIsFull) {
  expect_right(full_sieve_cases());
  expect_right(full_wrap_cases());
}

TEST_P(GpuFilter, MatchesTheCpuWhereEveryWarpIsFull) {
  if (GetParam() == Method::gray)
    return expect_as_on_cpu(
        {.burst = 6, .degree = 17, .begin = 0, .end = 1 << 16, .goals = {{50, 6}, {51, 5}}});
  // A degree for each width of word, and a burst for each size of window.
  for (const auto& [burst, degree] : {std::pair{6, 20},
                                      {10, 23},
                                      {14, 31},
                                      {15, 32},
                                      {10, 33},
                                      {16, 35},
                                      {20, 43},
                                      {24, 51},
                                      {12, 45},
                                      {26, 55},
                                      {30, 63}}) {
    const bool most_pass = degree > 2 * burst + 3;
    const std::uint64_t begin = 0x2B7E151628AED2A6 >> (64 - degree);
    Batch batch{.burst = burst,
                .degree = degree,
                .begin = begin,
                .end = begin + (most_pass ? 600 : 20'000)};
    for (int goal = 0; goal < 12; ++goal)
      batch.goals.push_back({3 * burst + 13 + 2 * goal, burst - goal % 4});
    expect_as_on_cpu(batch);
  }
}

TEST_P(GpuFilter, IsRightAtHighDegreesAndWithDetection) {
  if (GetParam() == Method::gray) {
    EXPECT_THROW(search({{100, 3, 1}, 64}, options_), InputError);
    return;
  }
  expect_right_survivors(*make_filter({.thread_steps = 100}), wide_and_detecting_cases(),
                         max_search_burst);
}

class GpuWall : public GpuFilter {};

TEST_P(GpuWall, MatchesTheDefinitionInShortLaunches) {
  expect_right(random_cases(), {.thread_steps = 40});
}

TEST_P(GpuWall, MatchesTheCpusWalkAtEveryReach) {
  // The second crosses a multiple of 2^31, and the third ends its degree. The last three are for
  // the larger walls.
  for (const auto& [burst, degree, begin] : {std::tuple<int, int, std::uint64_t>{7, 17, 3},
                                             {15, 34, 0x7FFF'B123},
                                             {8, 19, 222'144},
                                             {20, 44, 0x2B7E151628},
                                             {26, 55, 0x2B7E151628AED},
                                             {27, 58, 0x2B7E151628AED2}}) {
    Batch batch{.burst = burst,
                .degree = degree,
                .begin = begin,
                .end = begin + (burst < 20 ? 40'000 : 9000),
                .with_reversals = degree == 19};
    for (int length = 4 * burst + 24; length < 4 * burst + 60; ++length)
      batch.goals.push_back({length, 1});
    const std::vector<Survivor> expected = by_walk(batch);
    ASSERT_GT(expected.size(), 1000U) << describe(batch);
    for (const int steps : {48, 1 << 15}) {
      EXPECT_TRUE(make_filter({.thread_steps = steps})->run(batch) == expected)
          << describe(batch) << steps;
    }
  }
}

TEST_P(GpuWall, IsRightWhenItsListsOverflow) {
  const Batch batch{.burst = 4, .degree = 12, .begin = 301, .end = 1000, .goals = {{240, 1}}};
  const std::vector<Survivor> expected = survivors_by(holds, batch);
  ASSERT_FALSE(expected.empty());
  EXPECT_EQ(make_filter({.survivors = 12, .thread_steps = 24})->run(batch), expected);
}

/// Limits, retries and several devices. These cases are small enough to run under TSan.
class GpuPipeline : public GpuFilter {};

// Slow: the simulator runs every kernel on whole sets of candidates.
TEST_P(GpuPipeline, IsRightAtEachSideOfTheBitmapsAndTheWordsLimits) {
  FilterCases cases;
  for (const int degree : {18, 19, 32, 33}) {
    const Batch batch{.burst = 7,
                      .degree = degree,
                      .begin = 54'321,
                      .end = 54'321 + 777,
                      .with_reversals = true,
                      .goals = {{40, 7}, {80, 3}}};
    cases.push_back({batch, survivors_by(holds, batch)});
  }
  expect_right(cases);
}

TEST_P(GpuPipeline, IsRightWhenBurstsAreWiderThanTheBitmap) {
  const Batch batch = mixed_batch(21, 43, {46, 21});
  EXPECT_EQ(make_filter()->run(batch), survivors_by(holds, batch));
}

TEST_P(GpuPipeline, SplitsAndRetriesWhenSurvivorsOverflow) {
  const Batch batch{.burst = 3,
                    .degree = 14,
                    .begin = 1001,
                    .end = 1700,
                    .with_reversals = true,
                    .goals = {{15, 1}, {18, 3}, {24, 2}}};
  const FilterCases cases = {{batch, survivors_by(holds, batch)}};
  expect_right(cases, {.candidates = 500, .survivors = 200});
}

TEST_P(GpuPipeline, MakesRoomForOneCandidatesGoals) {
  const Batch batch{.burst = 2,
                    .degree = 12,
                    .begin = 700,
                    .end = 720,
                    .with_reversals = true,
                    .goals = {{13, 1}, {14, 2}, {15, 2}, {16, 1}}};
  EXPECT_EQ(make_filter({.survivors = 1})->run(batch), survivors_by(holds, batch));
}

TEST_P(GpuPipeline, IsRightWhenLaunchesAreCutShort) {
  const Batch batch{.burst = 5,
                    .degree = 15,
                    .begin = 3001,
                    .end = 5000,
                    .with_reversals = true,
                    .goals = {{19, 5}, {24, 3}}};
  expect_right({{batch, survivors_by(holds, batch)}}, {.launch_work = 1e5, .thread_steps = 7});
}

TEST_P(GpuPipeline, IsRightWhenParkedWorkOverflows) {
  const Batch batch{.burst = 4,
                    .degree = 15,
                    .begin = 3001,
                    .end = 3400,
                    .with_reversals = true,
                    .goals = {{70, 4}, {140, 3}}};
  const std::vector<Survivor> expected = survivors_by(holds, batch);
  ASSERT_FALSE(expected.empty());
  EXPECT_EQ(make_filter({.survivors = 200, .thread_steps = 24})->run(batch), expected);
}

TEST_P(GpuPipeline, IsRightOverManySlicesOfOneSubmission) {
  const Batch batch{
      .burst = 5, .degree = 14, .begin = 1003, .end = 4000, .goals = {{19, 5}, {24, 3}}};
  expect_right({{batch, survivors_by(holds, batch)}}, {.candidates = 77});
}

TEST_P(GpuPipeline, IsRightOverManyGroupsOfGoals) {
  Batch batch{.burst = 3, .degree = 16, .begin = 20'001, .end = 20'090, .with_reversals = true};
  for (int goal = 0; goal < 70; ++goal)
    batch.goals.push_back({17 + 30 * goal, goal / 32 == 1 ? 1 : 1 + goal % 3});
  expect_right({{batch, survivors_by(holds, batch)}});
}

TEST_P(GpuPipeline, StopsShortOnceItHasEnough) {
  Batch batch{.burst = 3,
              .degree = 14,
              .begin = 1001,
              .end = 8000,
              .with_reversals = true,
              .goals = {{15, 1}}};
  const FilterResult result = make_filter({.survivors = 100})->run_until(batch, 10, {});
  EXPECT_LT(result.end, batch.end);
  batch.end = result.end;
  EXPECT_GE(result.survivors.size(), 10U);
  EXPECT_EQ(result.survivors, survivors_by(holds, batch));
}

TEST_P(GpuPipeline, PassesItsKnownAnswerTests) {
  EXPECT_EQ(tested_filters(cuda_status().gpus[0], GetParam(), 2).size(), 2U);
}

TEST_P(GpuPipeline, GivesTheSameTableOnAllDevices) {
  EXPECT_EQ(table({3, 4}, {5, 30}, options_).rows,
            table({3, 4}, {5, 30}, {.backend = Backend::cpu}).rows);
}

TEST_P(GpuPipeline, GivesTheSameListAndDesign) {
  std::vector<Polynomial> listed;
  search_all(
      {{20, 3, 2}, 9}, [&](const Code& code) { listed.push_back(code.generator); }, options_);
  EXPECT_TRUE(listed == all_generators({20, 3, 2}, 9));
  EXPECT_EQ(design_bare({.check_bits = 10, .burst = 5, .compute = true}, options_).code,
            (Code{0x4ED, {27, 5, 1}}));
}

const auto methods = testing::Values(Method::lattice, Method::gray);
const auto method_name = [](const auto& test) {
  return test.param == Method::gray ? "gray" : "lattice";
};
INSTANTIATE_TEST_SUITE_P(All, GpuFilter, methods, method_name);
INSTANTIATE_TEST_SUITE_P(All, GpuLimits, methods, method_name);
INSTANTIATE_TEST_SUITE_P(All, GpuWall, testing::Values(Method::lattice), method_name);
INSTANTIATE_TEST_SUITE_P(All, GpuPipeline, methods, method_name);

}  // namespace
}  // namespace burstcode::test
