// The workers of one process. Its CPU threads start at once, and each GPU joins when it is ready.
#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "searcher/engine/gpu_start.h"

namespace burstcode {

/// Only the thread that made it may use it.
class LocalWorkers {
 public:
  /// No worker's batches are shorter than `least_batch_seconds`.
  LocalWorkers(SearchOptions options, MachineShare share, TaskSource& source,
               double least_batch_seconds = 0);

  // Only the first call of each does anything, and neither waits.
  void start_threads();
  void start_gpus();

  /// If any GPUs become ready within this time, it sets them to work, ends the CPU threads whose
  /// cores they need, and returns true. It throws what GpuStart::take does.
  bool admit_gpus(std::chrono::milliseconds patience = {});

  [[nodiscard]] bool awaits_gpus() const { return gpu_start_ && !gpu_start_->has_ended(); }
  [[nodiscard]] bool has_gpus() const { return !gpus_.empty(); }
  [[nodiscard]] bool has_threads() const { return threads_.has_value(); }

  /// What has searched so far. It is empty if nothing has been started.
  [[nodiscard]] std::string description() const;

  /// Waits until the source has told every worker to leave.
  void join();

 private:
  [[nodiscard]] WorkerSet with_least_batches(WorkerSet set) const;
  [[nodiscard]] int threads_wanted() const;

  SearchOptions options_;
  MachineShare share_;
  TaskSource& source_;
  double least_batch_seconds_;
  std::optional<GpuStart> gpu_start_;
  std::optional<WorkerPool> threads_;
  std::map<int, WorkerPool> gpus_;  ///< By number.
};

}  // namespace burstcode
