// What a broken kernel meets: the tests as a GPU starts, and the accounts of real work. The kernels
// are found in the PTX, so one that is added later is tried too.
#include "kernels/simulated_gpu.h"
#include "searcher/engine/audit.h"
#include "searcher/engine/workers.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode::test {
namespace {

using Faulty = ptxsim::FaultyKernel;

// Slow: it starts a GPU for each kernel.
class GpuKernels : public SimulatedGpu {
 protected:
  static void spoil(const std::string& name, Faulty::Kind kind = Faulty::idle) {
    reset();
    ptxsim::faulty_kernel().name = name;
    ptxsim::faulty_kernel().kind = kind;
  }
};

TEST_F(GpuKernels, EachStopsTheGpuFromStartingIfItDoesNothing) {
  const auto own = kernels(false);
  ASSERT_GE(own.size(), 30U);
  for (const auto& [symbol, short_name, entry] : own) {
    spoil(symbol);
    options_.method = short_name.starts_with("gray") ? Method::gray : Method::lattice;
    EXPECT_TRUE(contains(
        error_of<WrongAnswer>([&] { gpu_workers(cuda_status().gpus, 0, options_.method); }),
        "known-answer test"))
        << symbol;
  }
}

TEST_F(GpuKernels, StopTheGpuFromStartingIfItsLastBlockDoesNothing) {
  spoil("wall_round<burstcode::gpu::RegisterWall<16");
  ptxsim::hardware().multiprocessors = 5;
  ptxsim::faulty_kernel().first_block = 5 * 8 - 1;
  EXPECT_TRUE(
      contains(error_of<WrongAnswer>([&] { gpu_workers(cuda_status().gpus, 0, options_.method); }),
               "known-answer test"));
}

TEST_F(GpuKernels, OfTheSortAreCaughtOrHarmless) {
  int caught = 0;
  // Thrust sorts a few thousand pairs in one block, and more by other kernels.
  for (const std::uint64_t count : {400, 9000}) {
    const Batch batch{.burst = 2,
                      .degree = 16,
                      .end = count,
                      .with_reversals = true,
                      .goals = {{17, 1}, {18, 1}}};
    const std::vector<Survivor> expected = make_lattice_filter()->run(batch);
    // A block of the sort waits for those before it, for ever if an earlier kernel did nothing.
    constexpr std::uint64_t watchdog = 2'000'000;
    reset();
    ptxsim::faulty_kernel().watchdog = watchdog;
    EXPECT_EQ(make_cuda_filter(0, Method::lattice)->run(batch), expected);
    for (const ptxsim::KernelName& kernel : kernels(true)) {
      spoil(kernel.symbol);
      ptxsim::faulty_kernel().watchdog = watchdog;
      try {
        EXPECT_EQ(make_cuda_filter(0, Method::lattice)->run(batch), expected) << kernel.short_name;
      } catch (const RunError&) {
        ++caught;
      }
    }
  }
  EXPECT_GE(caught, 2);
}

TEST_F(GpuKernels, ThatDieDuringARunAreCaughtInTheSameBatch) {
  const Batch batch{
      .burst = 15, .degree = 32, .begin = 700'000'000, .end = 700'060'000, .goals = {{60, 13}}};
  for (const auto& [kernel, stage] : {std::pair{"wall_round", "wall"},
                                      {"sieve", "sieve"},
                                      {"eliminate", "elimination"},
                                      {"screen_wraps", "screening of wraps"},
                                      {"finish_wraps", "wrap test"}}) {
    reset();
    const auto filter = make_cuda_filter(0, Method::lattice);
    EXPECT_EQ(filter->run(batch), make_lattice_filter()->run(batch));
    spoil(kernel);
    EXPECT_TRUE(contains(error_of<WrongAnswer>([&] { filter->run(batch); }),
                         "its " + std::string(stage) + " accounts for 0 of its"));
  }
}

TEST_F(GpuKernels, EachBlockHandsBackItsShareOfDecisions) {
  ptxsim::hardware().multiprocessors = 2;
  Batch batch{.burst = 14, .degree = 31, .begin = 123'456'789, .end = 123'456'789 + (1 << 18)};
  for (int length = 80; length <= 114; ++length) batch.goals.push_back({length, 14});
  std::vector<StageReport> stages;
  const auto observer = [&stages](const StageReport& stage) { stages.push_back(stage); };
  make_cuda_filter(0, Method::lattice, {.survivors = 1 << 22, .seed = 1, .observer = observer})
      ->run(batch);
  ASSERT_EQ(stages.size(), 6U);
  // These are the blocks that two multiprocessors hold of the wall, the sieve and the
  // elimination.
  EXPECT_EQ(stages[0].sampled_blocks, 16U);
  EXPECT_GE(stages[1].sampled_blocks, 4U);
  EXPECT_GE(stages[2].sampled_blocks, 14U);
  for (std::size_t at = 0; at < stages.size(); ++at) {
    const StageReport& stage = stages[at];
    EXPECT_TRUE(at == 0 || stage.taken == stages[at - 1].passed) << stage.name;
    if (stage.name == "sieve") continue;
    // The chance in docs/gpu.md rests on each drop being sampled at least this often.
    EXPECT_GE(stage.sampled, 0.8 * stage.covered * stage.dropped / stage.taken) << stage.name;
  }
}

TEST_F(GpuKernels, TheSeedChoosesTheSample) {
  const Batch batch{.burst = 8, .degree = 18, .begin = 999, .end = 30'000, .goals = {{40, 8}}};
  const auto samples_with = [&batch](std::optional<std::uint32_t> seed) {
    std::vector<std::size_t> samples;
    const auto observer = [&](const StageReport& stage) { samples.push_back(stage.sampled); };
    const auto filter = make_cuda_filter(0, Method::lattice, {.seed = seed, .observer = observer});
    for (int turn = 0; turn < 3; ++turn) filter->run(batch);
    return samples;
  };
  EXPECT_EQ(samples_with(1), samples_with(1));
  EXPECT_NE(samples_with(1), samples_with(2));
  EXPECT_NE(samples_with({}), samples_with({}));
}

TEST_F(GpuKernels, PassTheirTestsOnTheSmallestDeviceAndALargeOne) {
  for (const auto& [multiprocessors, shared_kib] : {std::pair{1, 48}, {20, 227}}) {
    ptxsim::hardware().multiprocessors = multiprocessors;
    ptxsim::hardware().shared_opt_in = shared_kib << 10;
    EXPECT_EQ(tested_filters(cuda_status().gpus[0], Method::gray, 1).size(), 1U);
  }
}

}  // namespace
}  // namespace burstcode::test
