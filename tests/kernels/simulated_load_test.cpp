// Whether a large GPU gets enough of the right work: by the simulator's counts, not a clock.
#include "kernels/simulated_gpu.h"
#include "searcher/engine/audit.h"
#include "searcher/filter/cpu_filters.h"
#include "searcher/machine/bench_job.h"
#include "searcher/machine/engines.h"

namespace burstcode::test {
namespace {

using ptxsim::tally;

// Slow: each test runs millions of candidates.
class GpuLoad : public SimulatedGpu {
 protected:
  static void be_h100_with(int multiprocessors) {
    ptxsim::Hardware& hardware = ptxsim::hardware();
    hardware.multiprocessors = multiprocessors;
    hardware.resident_threads = 2048;
    hardware.shared_opt_in = 227 << 10;
    hardware.memory_bytes = std::uint64_t{80} << 30;
  }
};

TEST_F(GpuLoad, IsRightOnAllOfAnH100sMultiprocessors) {
  be_h100_with(132);
  const WorkerSet set = gpu_workers(cuda_status().gpus, 0, Method::lattice);
  const Task job = bench_job(9, 2).value();
  const Batch batch = batch_for(job.spec, job.begin, job.end);
  const std::vector<Survivor> expected = make_lattice_filter()->run(batch);
  ASSERT_FALSE(expected.empty());
  EXPECT_EQ(set.workers[0].filter->run(batch), expected);
  std::uint64_t most_blocks = 0;
  for (const auto& [symbol, use] : tally().kernels)
    most_blocks = std::max(most_blocks, use.most_blocks);
  EXPECT_GE(most_blocks, 8 * 132U);
}

TEST_F(GpuLoad, OfTheBenchmarkGrowsWithTheDeviceAndFitsItsJob) {
  const Task job = bench_job(default_throughput_burst, 2).value();
  const auto load = [&job](int multiprocessors, Method method) {
    be_h100_with(multiprocessors);
    return make_cuda_filter(0, method)->full_load(batch_for(job.spec, job.begin, job.end));
  };
  for (const Method method : {Method::gray, Method::lattice}) {
    EXPECT_EQ(load(132, method) / 132, load(1, method));
    EXPECT_LT(load(132, method), job.end - job.begin);
  }
  // Each of gray's threads gets a few candidates. With many more, one launch would take seconds.
  EXPECT_GT(load(1, Method::gray), 1024U);
  EXPECT_LT(load(1, Method::gray), 4096U);
}

/// One multiprocessor gets the same work as each of 132. docs/gpu.md reads the trace of this test.
TEST_F(GpuLoad, OfTheBenchmarkIsFarMoreThanItsLaunchesAndWaits) {
  be_h100_with(1);
  for (const auto& [method, burst] :
       {std::pair{Method::lattice, default_throughput_burst}, {Method::gray, 9}}) {
    const Task job = bench_job(burst, 2).value();
    WorkerSet one_stream;
    one_stream.workers.emplace_back().filter = make_cuda_filter(0, method);
    // As in the benchmark. The lattice's first batch overfills a list, and so learns its slices.
    if (method == Method::lattice) run_for(0, job, one_stream, method);
    tally() = {};
    ptxsim_mark(name_of(method));
    const TimedRun run = run_for(0, job, one_stream, method);
    ptxsim_mark("end");
    EXPECT_FALSE(run.codes.empty());
    // A multiprocessor issues at most four instructions a clock, so at 2 GHz these take 0.1 ms for
    // each launch and 2 ms for each wait. A launch costs some microseconds, and so does a wait.
    EXPECT_GT(tally().instructions / tally().launches[0], 800'000U) << name_of(method);
    EXPECT_GT(tally().instructions / tally().waits, 16'000'000U) << name_of(method);
  }
}

}  // namespace
}  // namespace burstcode::test
