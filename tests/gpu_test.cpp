// The CUDA backend against the CPU. These tests are linked twice: with the emulator, and with the
// real runtime, where they are skipped if there is no GPU.
#include "cuda_backend.h"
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

  static void expect_right(const FilterCases& cases, const CudaLimits& limits = {}) {
    expect_right_survivors(*make_cuda_filter(0, GetParam(), limits), cases,
                           GetParam() == Method::gray ? 7 : 31);
  }

  SearchOptions options_;
};

TEST_P(GpuFilter, MatchesTheDefinitionExhaustively) {
  expect_right(exhaustive_cases());
}

TEST_P(GpuFilter, MatchesTheDefinitionAtRandom) {
  expect_right(random_cases());
}

TEST_P(GpuFilter, IsRightAtEveryLaneBoundary) {
  expect_right(boundary_cases());
}

TEST_P(GpuFilter, IsRightOverManyBlocksAndSegments) {
  expect_right(long_cases());
}

/// Limits, retries and several devices. These cases are small enough to run under TSan.
class GpuPipeline : public GpuFilter {};

TEST_P(GpuPipeline, IsRightAtEachSideOfTheSharedMemoryLimit) {
  const int most_exact = degree(Polynomial{8} * cuda_status().gpus[0].shared_bytes);
  FilterCases cases;
  for (const int degree : {18, 19, most_exact, most_exact + 1}) {
    const Batch batch{7, degree, 54'321, 54'321 + 777, true, {{40, 7}, {80, 3}}};
    cases.push_back({batch, survivors_by(holds, batch)});
  }
  expect_right(cases);
}

TEST_P(GpuPipeline, IsRightWhenBurstsAreWiderThanTheBitmap) {
  const Batch batch = mixed_batch(21, 43, {46, 21});
  EXPECT_EQ(make_cuda_filter(0, GetParam())->run(batch), survivors_by(holds, batch));
}

TEST_P(GpuPipeline, SplitsAndRetriesWhenSurvivorsOverflow) {
  const Batch batch{3, 14, 1001, 2500, true, {{15, 1}, {18, 3}, {24, 2}}};
  const FilterCases cases = {{batch, survivors_by(holds, batch)}};
  expect_right(cases, {.candidates = 700, .survivors = 100});
}

TEST_P(GpuPipeline, MakesRoomForOneCandidatesGoals) {
  const Batch batch{2, 12, 700, 720, true, {{13, 1}, {14, 2}, {15, 2}, {16, 1}}};
  EXPECT_EQ(make_cuda_filter(0, GetParam(), {.survivors = 1})->run(batch),
            survivors_by(holds, batch));
}

TEST_P(GpuPipeline, IsRightWhenLaunchesAreCutShort) {
  const Batch batch{5, 15, 3001, 5000, true, {{19, 5}, {24, 3}}};
  expect_right({{batch, survivors_by(holds, batch)}}, {.launch_work = 1e5, .thread_steps = 7});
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
  EXPECT_EQ(design({.check_bits = 10, .burst = 5}, options_).code, (Code{0x4ED, {27, 5, 1}}));
}

const auto methods = testing::Values(Method::lattice, Method::gray);
const auto method_name = [](const auto& test) {
  return test.param == Method::gray ? "gray" : "lattice";
};
INSTANTIATE_TEST_SUITE_P(All, GpuFilter, methods, method_name);
INSTANTIATE_TEST_SUITE_P(All, GpuPipeline, methods, method_name);

}  // namespace
}  // namespace burstcode::test
