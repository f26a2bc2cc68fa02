// What only a simulated GPU can show: missing drivers, failing calls and wrong answers.
#include <cuda_runtime_api.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "kernels/simulated_gpu.h"
#include "searcher/engine/audit.h"

namespace burstcode::test {
namespace {

using ptxsim::failing_calls;

class GpuFailure : public SimulatedGpu {
 protected:
  std::string failure() {
    const WaitForStarts wait;
    return error_of<RunError>([&] { table({7, 7}, {60, 70}, options_); });
  }
};

// Slow: each test starts a simulated GPU, which takes its known-answer tests.
TEST_F(GpuFailure, NamesTheLikelyCausesOfNoGpu) {
  ptxsim::hardware().driver_version = 0;
  EXPECT_TRUE(contains(failure(), "no NVIDIA driver was found"));
  EXPECT_TRUE(contains(failure(), "--gpus all"));
  ptxsim::hardware().driver_version = 11040;
  EXPECT_TRUE(contains(failure(), "the driver (CUDA 11.4) is older than the runtime (CUDA 1"));
  reset();
  ptxsim::hardware().devices = 0;
  EXPECT_TRUE(contains(failure(), "shows no device"));
}

TEST_F(GpuFailure, OfTheDriverToStartHasItsOwnCure) {
  for (const auto& [error, cure] : {std::pair{cudaErrorUnknown, "nvidia_uvm"},
                                    {cudaErrorSystemNotReady, "Fabric Manager"},
                                    {cudaErrorSystemDriverMismatch, "different versions"},
                                    {cudaErrorCompatNotSupportedOnDevice, "only data-centre GPUs"},
                                    {cudaErrorStubLibrary, "toolkit's stub"},
                                    {cudaErrorInitializationError, "fork"}}) {
    ptxsim::hardware().start_error = error;
    EXPECT_TRUE(contains(failure(), cure));
    EXPECT_TRUE(cuda_status().has_unusable_gpu) << cure;
  }
}

TEST_F(GpuFailure, RefusesADeviceThatIsNotThere) {
  options_.devices = {0, 2};
  EXPECT_TRUE(contains(failure(), "there is no GPU 2"));
}

TEST_F(GpuFailure, ExplainsTheCommonErrors) {
  options_.devices = {1};
  failing_calls() = {"cudaLaunchKernel", cudaErrorNoKernelImageForDevice};
  EXPECT_TRUE(contains(failure(), "no kernel image"));
  failing_calls() = {"cudaLaunchKernel", cudaErrorUnsupportedPtxVersion};
  EXPECT_TRUE(contains(failure(), "is newer than the driver"));
  failing_calls() = {"cudaHostAlloc", cudaErrorMemoryAllocation};
  EXPECT_TRUE(contains(failure(), "out of memory"));
  failing_calls() = {"cudaEventSynchronize", cudaErrorLaunchTimeout, 25};
  EXPECT_TRUE(contains(failure(), "GPU 1 (ptxsim): a kernel timed out: the display's watchdog"));
  reset();
  ptxsim::hardware().memory_bytes = 20'000;
  EXPECT_TRUE(contains(failure(), "out of memory"));
}

TEST_F(GpuFailure, OfAnyCallIsReportedOrHarmless) {
  // It has rounds, and enough survivors for Thrust to sort.
  const Batch batch{.burst = 2,
                    .degree = 12,
                    .begin = 700,
                    .end = 1000,
                    .with_reversals = true,
                    .goals = {{13, 1}, {18, 2}}};
  const std::vector<Survivor> expected = survivors_by(holds, batch);
  for (const Method method : {Method::lattice, Method::gray}) {
    std::int64_t calls = 0;
    const auto run = [&] {
      const auto filter = make_cuda_filter(1, method, {.thread_steps = 5});
      EXPECT_EQ(filter->run(batch), expected);
      calls = ptxsim::tally().calls;
    };
    // The first run also fills CUB's caches.
    run();
    reset();
    run();
    // CUB goes on without the answers to a few of its queries. `run` then checks the survivors.
    int passed_over = 0;
    for (std::int64_t call = calls - 1; call >= 0; --call) {
      failing_calls() = {"*", cudaErrorInvalidValue, call, 1};
      passed_over += contains(error_of<RunError>(run), "the GPU ") ? 0 : 1;
      ASSERT_EQ(cudaPeekAtLastError(), cudaSuccess) << "call " << call;
    }
    EXPECT_LE(passed_over, 4);
  }
}

TEST_F(GpuFailure, IsNotBlamedOnTheNextGpu) {
  for (const char* call : {"cudaLaunchKernel", "cudaFree", "*"}) {
    reset();
    failing_calls() = {call, cudaErrorLaunchFailure, 0, INT64_MAX, 0};
    const Batch batch{.burst = 2,
                      .degree = 12,
                      .begin = 700,
                      .end = 1000,
                      .with_reversals = true,
                      .goals = {{13, 1}, {18, 2}}};
    error_of<RunError>([&] { make_cuda_filter(0, Method::lattice)->run(batch); });
    failing_calls() = {};
    EXPECT_EQ(make_cuda_filter(1, Method::lattice)->run(batch), survivors_by(holds, batch)) << call;
  }
}

TEST_F(GpuFailure, OfOneGpuLeavesTheOthers) {
  for (const Backend backend : {Backend::automatic, Backend::cuda}) {
    options_.backend = backend;
    notes_.clear();
    failing_calls() = {"cudaLaunchKernel", cudaErrorNoKernelImageForDevice, 0, INT64_MAX, 0};
    run_until_noted({"now searching", "going on without"});
    EXPECT_TRUE(
        contains(notes_, "going on without GPU 0 (ptxsim): this build has no kernel image"));
    EXPECT_TRUE(contains(notes_, "on cuda lattice, GPU 1"));
  }
  options_.devices = {1, 0};
  EXPECT_TRUE(contains(failure(), "GPU 0 (ptxsim): this build has no kernel image"));
}

TEST_F(GpuFailure, OfAllGpusLeavesTheCpu) {
  options_.backend = Backend::automatic;
  failing_calls() = {"cudaLaunchKernel", cudaErrorNoKernelImageForDevice};
  run_until_noted({"using the CPU: GPU "});
  EXPECT_TRUE(contains(notes_, "GPU 0 (ptxsim): this build has no kernel image"));
  EXPECT_TRUE(contains(notes_, "GPU 1 (ptxsim): this build has no kernel image"));
  EXPECT_TRUE(contains(notes_, "on cpu lattice"));
}

TEST_F(GpuFailure, FailsTheKnownAnswerTestBeforeRealWork) {
  for (const char* kernel : {"wall_round", "sieve", "eliminate", "screen_wraps", "finish_wraps"}) {
    ptxsim::faulty_kernel().name = kernel;
    EXPECT_TRUE(contains(failure(), "known-answer test")) << kernel;
  }
  options_.backend = Backend::automatic;
  EXPECT_THROW(run_until_noted({"now searching"}), WrongAnswer);
}

TEST_F(GpuFailure, IsLoudWhenAListIsLongerThanItCanBe) {
  // Most candidates reach the goal, so a first stage that runs twice overfills its list.
  const Batch batch{.burst = 3,
                    .degree = 16,
                    .begin = 9000,
                    .end = 9300,
                    .with_reversals = true,
                    .goals = {{120, 1}}};
  ptxsim::faulty_kernel().name = "wall_round";
  ptxsim::faulty_kernel().kind = ptxsim::FaultyKernel::runs_twice;
  EXPECT_TRUE(
      contains(error_of<WrongAnswer>([&] { make_cuda_filter(0, Method::lattice)->run(batch); }),
               "more items than its candidates can give"));
}

TEST_F(GpuFailure, IsCaughtLosingCandidatesInAProofOfNone) {
  options_.devices = {0};
  const auto count_sieves = [](std::int64_t before_idling, const auto& run) {
    reset();
    ptxsim::faulty_kernel().name = "sieve";
    ptxsim::faulty_kernel().after = before_idling;
    run();
    return ptxsim::tally().faulty_kernel_launches;
  };
  const auto self_test = [] { tested_filters(cuda_status().gpus[0], Method::lattice, 1); };
  const auto prove_none = [&] { search_smallest({{200, 8, 8}, 18}, options_); };
  const std::int64_t while_testing = count_sieves(INT64_MAX, self_test);
  const std::int64_t while_working = count_sieves(INT64_MAX, prove_none) - while_testing;
  for (const int quarters : {0, 1, 2}) {
    const std::int64_t healthy = while_testing + while_working * quarters / 4;
    EXPECT_TRUE(contains(error_of<RunError>([&] { count_sieves(healthy, prove_none); }),
                         "its sieve accounts for 0"))
        << quarters;
  }
}

TEST_F(GpuFailure, ByAWrongAnswerLeavesTheCheckpointAsTheRunFoundIt) {
  options_.checkpoint = testing::TempDir() + "burstcode-wrong-" + std::to_string(getpid());
  const auto saved = [this] {
    std::string text;
    std::getline(std::ifstream(options_.checkpoint), text, '\0');
    return text;
  };
  options_.backend = Backend::cpu;
  run_large_job([] { return true; });
  const std::string by_the_cpu = saved();
  ASSERT_TRUE(contains(by_the_cpu, R"("done":[[0,)"));

  options_.backend = Backend::cuda;
  options_.devices = {0};
  const auto spoil_once_saved = [&] {
    if (saved() == by_the_cpu) return false;
    const auto paused = ptxsim::pause();
    ptxsim::faulty_kernel().name = "wal";  // The walk or the wall.
    return false;
  };
  EXPECT_TRUE(contains(error_of<WrongAnswer>([&] { run_large_job(spoil_once_saved); }),
                       "None of this run's work is kept"));
  EXPECT_EQ(saved(), by_the_cpu);
  std::filesystem::remove(options_.checkpoint);
}

class GpuFork : public SimulatedGpu {};

TEST_F(GpuFork, TellsTheChildAndKeepsItOutOfCuda) {
  ASSERT_EQ(cuda_status().gpus.size(), 2U);
  // The parent also leaves a start behind, whose threads the child does not have.
  ptxsim::hardware().start_milliseconds = 300;
  { const GpuStart abandoned(options_, {1}); }
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    const std::int64_t calls = ptxsim::tally().calls;
    const CudaStatus status = cuda_status();
    wait_for_abandoned_gpu_starts();
    _exit(status.has_unusable_gpu && contains(status.problem, "\"spawn\"") &&
                  ptxsim::tally().calls == calls
              ? 0
              : 1);
  }
  int ending = -1;
  waitpid(child, &ending, 0);
  EXPECT_EQ(ending, 0);
}

}  // namespace
}  // namespace burstcode::test
