// The fixture of the tests that need the simulator's controls.
#pragma once

#include "ptxsim.h"
#include "runtime/cuda_backend.h"
#include "searcher/engine/gpu_start.h"
#include "support/filter_cases.h"

namespace burstcode::test {

/// Two devices. Each test must release all that it takes of them.
class SimulatedGpu : public testing::Test {
 protected:
  void SetUp() override {
    reset();
    open_before_ = ptxsim::open_resources();
    options_.backend = Backend::cuda;
    options_.on_note = [this](Severity, const std::string& note) { notes_ += note + "\n"; };
  }

  void TearDown() override {
    wait_for_abandoned_gpu_starts();
    EXPECT_EQ(ptxsim::open_resources(), open_before_);
    ptxsim::reset();
  }

  static void reset() {
    wait_for_abandoned_gpu_starts();
    ptxsim::reset();
    ptxsim::hardware().devices = 2;
  }

  /// Thrust's and CUB's, or all the others.
  static std::vector<ptxsim::KernelName> kernels(bool of_libraries) {
    std::vector<ptxsim::KernelName> found = ptxsim::kernels_in_ptx();
    std::erase_if(found, [of_libraries](const ptxsim::KernelName& kernel) {
      const std::string& symbol = kernel.symbol;
      return (symbol.starts_with("_ZN3cub") || symbol.starts_with("_ZN6thrust")) != of_libraries;
    });
    return found;
  }

  /// A search can end while a GPU is still starting, and that start reads the simulator's settings.
  /// This waits for it at the end of a scope, so that a test may then change them.
  struct WaitForStarts {
    ~WaitForStarts() { wait_for_abandoned_gpu_starts(); }
  };

  /// It would take hours, and is stopped once `is_enough` says so.
  void run_large_job(const std::function<bool()>& is_enough) {
    const WaitForStarts wait;
    std::atomic<bool> stop = false;
    SearchOptions options = options_;
    options.stop = &stop;
    options.on_progress = [&](const Progress&) { stop = is_enough(); };
    search_smallest({{2112, 22, 1}, 48}, options);
  }

  void run_until_noted(const std::vector<std::string>& texts) {
    run_large_job([&] {
      return std::ranges::all_of(
          texts, [&](const std::string& text) { return notes_.find(text) != std::string::npos; });
    });
  }

  SearchOptions options_;
  std::string notes_;

 private:
  std::int64_t open_before_ = 0;
};

}  // namespace burstcode::test
