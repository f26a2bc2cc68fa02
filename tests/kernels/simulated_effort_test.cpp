// Which devices a search uses, and how it waits for them: by the simulator's counts, not a clock.
#include <cuda_runtime_api.h>

#include <thread>

#include "kernels/simulated_gpu.h"
#include "searcher/engine/audit.h"
#include "searcher/engine/workers.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode::test {
namespace {

using ptxsim::tally;

class GpuEffort : public SimulatedGpu {};

// Slow: each test starts a simulated GPU, which takes its known-answer tests.
TEST_F(GpuEffort, IsSharedAmongDevices) {
  tested_filters(cuda_status().gpus[0], Method::lattice, 1);
  const std::int64_t testing_launches = tally().launches[0];
  reset();
  run_large_job([&] {
    const auto paused = ptxsim::pause();
    return std::min(tally().launches[0], tally().launches[1]) > testing_launches + 4;
  });
  EXPECT_TRUE(contains(notes_, " s on cuda lattice, GPU 0 (ptxsim), GPU 1 (ptxsim)\n"));
}

TEST_F(GpuEffort, LeavesAnUnnamedDeviceAlone) {
  options_.devices = {1};
  table({5, 5}, {20, 30}, options_);
  EXPECT_EQ(tally().contexts, std::set{1});
  int current = -1;
  cudaGetDevice(&current);
  EXPECT_EQ(current, 0);
}

TEST_F(GpuEffort, GoesOnlyToLargeJobs) {
  options_.backend = Backend::automatic;
  options_.threads = 3;
  table({5, 5}, {20, 30}, options_);
  EXPECT_EQ(tally().calls, 0);
  EXPECT_TRUE(contains(notes_, "on cpu lattice"));
  run_until_noted({"GPU 0", "GPU 1"});
  EXPECT_TRUE(contains(notes_, "on cuda lattice, GPU 0 (ptxsim), GPU 1 (ptxsim), and cpu lattice"));
  EXPECT_TRUE(notes_.ends_with(", 3 threads\n")) << notes_;
}

TEST_F(GpuEffort, LeavesTheSpareCoresToTheCpu) {
  EXPECT_EQ(threads_beside({}, 8, 2), 6);
  EXPECT_EQ(threads_beside({}, 1, 2), 0);
  EXPECT_EQ(threads_beside({.backend = Backend::cuda}, 8, 1), 0);
  EXPECT_EQ(threads_beside({.backend = Backend::cuda, .threads = 3}, 8, 1), 3);
}

TEST_F(GpuEffort, TakesOneSleepingWaitForManySlices) {
  const Batch batch{
      .burst = 7, .degree = 17, .begin = 9000, .end = 29'000, .goals = {{66, 7}, {67, 7}, {90, 6}}};
  for (const Method method : {Method::lattice, Method::gray}) {
    reset();
    EXPECT_EQ(make_cuda_filter(0, method, {.candidates = 1000})->run(batch),
              make_lattice_filter()->run(batch));
    EXPECT_GE(tally().launches[0], 20);
    EXPECT_EQ(tally().waits, 1);
    EXPECT_EQ(tally().spinning_waits, 0);
  }
}

TEST_F(GpuEffort, RechecksALargeSliceWhileTheNextIsQueued) {
  ptxsim::hardware().multiprocessors = 2;
  const Batch batch{.burst = 14,
                    .degree = 30,
                    .begin = 123'456'789,
                    .end = 123'456'789 + (3 << 19),
                    .with_reversals = true,
                    .goals = {{200, 1}}};
  std::vector<std::size_t> sampled;
  const auto observer = [&](const StageReport& stage) {
    if (stage.name == "wall") sampled.push_back(stage.sampled);
  };
  const auto filter = make_cuda_filter(
      0, Method::lattice, {.candidates = 1 << 19, .least_samples = 1, .observer = observer});
  EXPECT_EQ(filter->run(batch), make_lattice_filter()->run(batch));
  EXPECT_EQ(tally().waits, 3);
  ASSERT_EQ(sampled.size(), 3U);
  EXPECT_GT(std::ranges::min(sampled), 10U);
}

TEST_F(GpuEffort, TakesTwoWaitsWithManySurvivors) {
  const auto filter = std::move(tested_filters(cuda_status().gpus[0], Method::lattice, 1).front());
  reset();
  EXPECT_GT(
      filter->run({.burst = 4, .degree = 17, .begin = 9000, .end = 29'000, .goals = {{30, 4}}})
          .size(),
      10'000U);
  EXPECT_EQ(tally().waits, 2);
  EXPECT_EQ(tally().spinning_waits, 0);
}

TEST_F(GpuEffort, IsCutIntoLaunchesOfBoundedLength) {
  constexpr int steps = 1000;
  const Batch batch{.burst = 4,
                    .degree = 26,
                    .begin = 5'000'000,
                    .end = 5'000'006,
                    .with_reversals = true,
                    .goals = {{100'000, 4}}};
  for (const Method method : {Method::gray, Method::lattice}) {
    reset();
    EXPECT_EQ(make_cuda_filter(0, method, {.thread_steps = steps})->run(batch),
              survivors_by(holds, batch));
    EXPECT_LT(tally().longest_warp, (method == Method::gray ? 100U : 200U) * steps);
  }
  // A stop waits for all that is queued. These rounds have few candidates, and take no less time.
  EXPECT_GT(tally().waits, 20);
  EXPECT_LT(tally().longest_wait, 5 * tally().longest_warp);
}

TEST_F(GpuEffort, EndsSoonAfterAStop) {
  // Neither would end in a year.
  for (const auto& [method, batch] : {std::pair{Method::lattice, Batch{.burst = 20,
                                                                 .degree = 60,
                                                                 .begin = 1ULL << 58,
                                                                 .end = 1ULL << 59,
                                                                 .with_reversals = true,
                                                                 .goals = {{1 << 24, 20}}}},
                                      {Method::gray, Batch{.burst = 30,
                                                     .degree = 63,
                                                     .begin = 0x2B7E151628AED2A6,
                                                     .end = 0x2B7E151628AED2B6,
                                                     .with_reversals = true,
                                                     .goals = {{1 << 24, 1}}}}}) {
    std::stop_source stop;
    const auto filter = make_cuda_filter(0, method, {.launch_work = 1e4, .thread_steps = 100});
    const std::jthread stopper([&stop] {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      stop.request_stop();
    });
    EXPECT_TRUE(filter->run(batch, stop.get_token()).empty());
  }
}

}  // namespace
}  // namespace burstcode::test
