// What only an emulated GPU can show: missing drivers, failing calls and wrong answers.
#include "cuda_backend.h"
#include "emulator.h"
#include "search/audit.h"
#include "support/filter_cases.h"

namespace burstcode::test {
namespace {

using gpu::machine;

class EmulatedGpu : public testing::Test {
 protected:
  void SetUp() override {
    gpu::reset_machine();
    options_.backend = Backend::cuda;
    options_.on_note = [this](Severity, const std::string& note) { notes_ += note + "\n"; };
  }

  void TearDown() override {
    EXPECT_EQ(machine().open_resources, 0);
    gpu::reset_machine();
  }

  std::string failure() {
    return error_of<RunError>([&] { table({7, 7}, {60, 70}, options_); });
  }

  static void inject(const char* call, int error, long after = 0) {
    machine().failing_call = call;
    machine().failure = error;
    machine().calls_before_failure = after;
  }

  /// Only its first moments.
  void run_large_job() {
    std::atomic<bool> stop = false;
    options_.stop = &stop;
    options_.on_progress = [&](const Progress&) { stop = true; };
    search({{2112, 14, 1}, 32}, options_);
  }

  SearchOptions options_;
  std::string notes_;
};

TEST_F(EmulatedGpu, NamesTheLikelyCausesOfNoGpu) {
  machine().driver_version = 0;
  EXPECT_TRUE(contains(failure(), "no NVIDIA driver was found"));
  EXPECT_TRUE(contains(failure(), "--gpus all"));
  machine().driver_version = 12040;
  EXPECT_TRUE(contains(failure(), "the driver (CUDA 12.4) is older than the runtime (CUDA 13.0)"));
  machine().driver_version = 13000;
  machine().devices = 0;
  EXPECT_TRUE(contains(failure(), "shows no device"));
}

TEST_F(EmulatedGpu, RefusesADeviceThatIsNotThere) {
  options_.devices = {0, 2};
  EXPECT_TRUE(contains(failure(), "there is no GPU 2"));
}

TEST_F(EmulatedGpu, ExplainsTheCommonErrors) {
  inject("cudaLaunchKernelEx", 209);
  EXPECT_TRUE(contains(failure(), "no kernel image"));
  inject("cudaMallocHost", 2);
  EXPECT_TRUE(contains(failure(), "out of memory"));
  inject("cudaStreamSynchronize", 702, 400);
  EXPECT_TRUE(contains(failure(), "watchdog"));
}

TEST_F(EmulatedGpu, ReportsAFailureOfEveryCall) {
  for (const Method method : {Method::lattice, Method::gray}) {
    const auto run = [&] { make_cuda_filter(1, method)->run({2, 5, 0, 16, true, {{7, 2}}}); };
    gpu::reset_machine();
    run();
    for (long call = machine().calls - 1; call >= 0; --call) {
      inject("*", 1, call);
      ASSERT_TRUE(contains(error_of<RunError>(run), "the GPU failed")) << "call " << call;
    }
  }
}

TEST_F(EmulatedGpu, FailsTheKnownAnswerTestBeforeRealWork) {
  machine().compactions_before_loss = 0;
  EXPECT_TRUE(contains(failure(), "known-answer test"));
  options_.backend = Backend::automatic;
  EXPECT_THROW(run_large_job(), WrongAnswer);
}

TEST_F(EmulatedGpu, IsCaughtLosingCandidatesInAProofOfNone) {
  require_known_answers(*make_cuda_filter(0, Method::lattice), Method::lattice, "");
  const long while_testing = machine().compactions;
  const auto prove_none = [&] { search({{200, 8, 8}, 18}, options_); };
  gpu::reset_machine();
  prove_none();
  const long while_working = machine().compactions - while_testing;
  for (const long quarters : {0, 1, 2}) {
    gpu::reset_machine();
    machine().compactions_before_loss = while_testing + while_working * quarters / 4;
    EXPECT_TRUE(contains(error_of<RunError>(prove_none), "spot check")) << quarters;
  }
}

TEST_F(EmulatedGpu, SharesAJobAmongDevices) {
  options_.devices = {0, 1};
  table({3, 3}, {4, 4}, options_);
  const long testing_launches = machine().launches[0];
  gpu::reset_machine();
  EXPECT_EQ(table({8, 8}, {90, 100}, options_).rows,
            table({8, 8}, {90, 100}, {.backend = Backend::cpu}).rows);
  EXPECT_GT(machine().launches[0], testing_launches + 50);
  EXPECT_GT(machine().launches[1], testing_launches + 50);
}

TEST_F(EmulatedGpu, IsChosenOnlyForLargeJobs) {
  options_.backend = Backend::automatic;
  table({5, 5}, {20, 30}, options_);
  EXPECT_EQ(machine().calls, 0);
  EXPECT_TRUE(contains(notes_, "on cpu lattice"));
  run_large_job();
  EXPECT_TRUE(contains(notes_, "on cuda lattice, GPU 0"));
}

TEST_F(EmulatedGpu, GivesWayToTheCpuIfItCannotStart) {
  options_.backend = Backend::automatic;
  inject("cudaLaunchKernelEx", 209);
  run_large_job();
  EXPECT_TRUE(contains(notes_, "using the CPU: this build has no kernel image"));
  EXPECT_TRUE(contains(notes_, "on cpu lattice"));
}

TEST_F(EmulatedGpu, UsesTheLargestBitmapThatEachArchitectureHas) {
  machine().block_threads = 512;
  for (const auto& [limit_kib, bits] :
       {std::pair{48, 18}, {64, 19}, {99, 19}, {163, 20}, {227, 20}}) {
    machine().shared_bytes = limit_kib << 10;
    for (const int degree : {bits, bits + 1}) {
      // One full block and a ragged one.
      const Batch batch{6, degree, 40'000, 40'700, true, {{30, 6}}};
      EXPECT_EQ(make_cuda_filter(0, Method::gray)->run(batch), survivors_by(holds, batch));
      EXPECT_EQ(machine().last_shared_bytes, (1 << bits) / 8);
    }
  }
}

}  // namespace
}  // namespace burstcode::test
