// Starts and tests the GPUs side by side, each on a thread of its own. That takes about a second,
// or a minute if the driver must compile the kernels, and CUDA's calls cannot be interrupted. So
// nothing waits for it.
#pragma once

#include <chrono>
#include <future>
#include <map>
#include <stop_token>

#include "searcher/engine/workers.h"

namespace burstcode {

class GpuStart {
 public:
  GpuStart(SearchOptions options, MachineShare share);
  GpuStart(const GpuStart&) = delete;
  GpuStart& operator=(const GpuStart&) = delete;

  /// A start that has not ended is abandoned: it ends by itself, as soon as CUDA lets it.
  ~GpuStart();

  /// The GPUs that have become ready since the last call, by number. It waits at most so long.
  ///
  /// A GPU that cannot start is left out with a warning. That is a RunError instead if the options
  /// name the GPU, or if Backend::cuda is left with none. A WrongAnswer is always thrown.
  std::map<int, WorkerSet> take(std::chrono::milliseconds patience);

  /// Whether every GPU has been taken or left out.
  [[nodiscard]] bool has_ended() const { return !listing_.valid() && starts_.empty(); }

 private:
  using Starts = std::map<int, std::future<WorkerSet>>;

  struct Listing {
    CudaStatus status;
    Starts starts;
  };

  void tell_of_no_gpu(const CudaStatus& status) const;
  void leave_out(const RunError& error) const;

  SearchOptions options_;
  std::stop_source cancel_;
  std::future<Listing> listing_;
  Starts starts_;
  bool has_a_gpu_ = false;
};

/// A process's normal exit waits for abandoned starts, since it takes down the CUDA runtime that
/// they are using. A command that has nothing left to do asks this, and leaves at once if it is so.
bool has_abandoned_gpu_start();

void wait_for_abandoned_gpu_starts();

}  // namespace burstcode
