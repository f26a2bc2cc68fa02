// No broken kernel may pass. The kernels are found in the PTX, so one that is added later is tried
// too, and fails here until a known-answer test depends on it.
#include "engine/audit.h"
#include "engine/workers.h"
#include "filters/cpu/filters.h"
#include "kernels/simulated_gpu.h"

namespace burstcode::test {
namespace {

using Faulty = ptxsim::FaultyKernel;

class GpuKernels : public SimulatedGpu {
 protected:
  /// Thrust's and CUB's, or all the others.
  static std::vector<ptxsim::KernelName> kernels(bool of_libraries) {
    std::vector<ptxsim::KernelName> found = ptxsim::kernels_in_ptx();
    std::erase_if(found, [of_libraries](const ptxsim::KernelName& kernel) {
      const std::string& symbol = kernel.symbol;
      return (symbol.starts_with("_ZN3cub") || symbol.starts_with("_ZN6thrust")) != of_libraries;
    });
    return found;
  }

  static void spoil(const std::string& name, Faulty::Kind kind = Faulty::idle) {
    reset();
    ptxsim::faulty_kernel().name = name;
    ptxsim::faulty_kernel().kind = kind;
  }
};

TEST_F(GpuKernels, EachStopsTheGpuFromStartingIfItDoesNothing) {
  const auto own = kernels(false);
  ASSERT_GE(own.size(), 32U);
  for (const auto& [symbol, short_name, entry] : own) {
    spoil(symbol);
    options_.method = short_name.starts_with("gray") ? Method::gray : Method::lattice;
    EXPECT_TRUE(
        contains(error_of<WrongAnswer>([&] { gpu_workers(options_, 1); }), "known-answer test"))
        << symbol;
  }
}

TEST_F(GpuKernels, EachIsRetestedInItsFirstBlockAndInLaterOnes) {
  const auto filter = make_cuda_filter(0, Method::gray);
  const KernelTester tester(*filter, kernel_tests(Method::gray));
  for (const auto& [symbol, short_name, entry] : kernels(false)) {
    for (const auto kind : {Faulty::idle, Faulty::first_block_idle, Faulty::later_blocks_idle}) {
      spoil(symbol, kind);
      const Kernels used = {{.entry = entry}};
      EXPECT_TRUE(contains(error_of<RunError>([&] { tester.retest(*filter, used); }), "spot check"))
          << symbol << ", fault " << kind;
    }
  }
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
    for (const ptxsim::KernelName& kernel : kernels(true)) {
      spoil(kernel.symbol);
      try {
        EXPECT_EQ(make_cuda_filter(0, Method::lattice)->run(batch), expected) << kernel.short_name;
      } catch (const RunError&) {
        ++caught;
      }
    }
  }
  EXPECT_GE(caught, 2);
}

TEST_F(GpuKernels, ThatDieDuringARunAreCaughtAfterTheSameBatch) {
  // This goal is hard, so the batch and any slice of it have no survivor to miss.
  const Batch batch{
      .burst = 15, .degree = 32, .begin = 700'000'000, .end = 700'020'000, .goals = {{60, 15}}};
  ASSERT_TRUE(make_lattice_filter()->run(batch).empty());
  const auto filter = std::move(audited_filters(0, Method::lattice, 1, "GPU").front());
  for (const char* kernel : {"wall_round", "sieve", "eliminate", "screen_wraps", "finish_wraps"}) {
    reset();
    EXPECT_TRUE(filter->run(batch).empty());
    spoil(kernel);
    EXPECT_TRUE(
        contains(error_of<WrongAnswer>([&] { filter->run(batch); }), "spot check of its kernels"))
        << kernel;
  }
}

TEST_F(GpuKernels, CannotCountWithoutATestThatExercisesThem) {
  const auto filter = make_cuda_filter(0, Method::lattice);
  const auto failure_after = [&filter](const KernelTest& test) {
    const KernelTester tester(*filter, {test});
    return error_of<RunError>([&] { tester.retest(*filter, filter->kernels_used()); });
  };
  const KernelTest sound = kernel_tests(Method::lattice).front();
  KernelTest one_block = sound;
  one_block.batch.end = sound.batch.begin + 4096;
  KernelTest drops_all = sound;
  drops_all.batch.goals = {{1000, 6}};
  KernelTest keeps_all = sound;
  keeps_all.batch.goals[0].wrap = 1;
  for (const KernelTest& test : {one_block, drops_all, keeps_all})
    EXPECT_TRUE(contains(failure_after(test), "no known-answer test exercises its kernel"));
}

TEST_F(GpuKernels, AreAllExercisedOnTheSmallestDeviceAndTheLargest) {
  Kernels all;
  const auto own = kernels(false);
  for (const ptxsim::KernelName& kernel : own) all.insert({kernel.entry, kernel.symbol});
  for (const auto& [multiprocessors, shared_kib] : {std::pair{1, 48}, {200, 227}}) {
    ptxsim::hardware().multiprocessors = multiprocessors;
    ptxsim::hardware().shared_opt_in = shared_kib << 10;
    const auto filter = make_cuda_filter(0, Method::gray);
    EXPECT_NO_THROW(KernelTester(*filter, kernel_tests(Method::gray)).retest(*filter, all));
  }
}

}  // namespace
}  // namespace burstcode::test
