// The workers that a search's options ask for: a filter for each CPU thread, and two for each GPU.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "burstcode/options.h"
#include "engine/task.h"
#include "filters/filter.h"

namespace burstcode {

/// One worker's filter, the time that each of its batches should take, and the most work that a
/// batch may have.
struct Worker {
  std::unique_ptr<Filter> filter;
  double batch_seconds;
  double most_work;
};

struct WorkerSet {
  std::vector<Worker> workers;
  std::string description;
};

inline const char* name_of(Method method) {
  return method == Method::gray ? "gray" : "lattice";
}

/// Throws InputError if the options name something impossible.
void validate(const SearchOptions& options);

/// `cores` is the number of threads, unless the options give one.
WorkerSet cpu_workers(const SearchOptions& options, int cores);

/// The GPUs that the options ask for, each past its known-answer test, and CPU threads beside them:
/// as many as the options give, or for Backend::automatic the `cores` that the GPUs leave free.
/// Backend::automatic gets nothing if no GPU can start; otherwise that, or a wrong answer, is a
/// RunError.
std::optional<WorkerSet> gpu_workers(const SearchOptions& options, int cores);

/// A thread for each worker, which takes tasks and returns their results. The threads end when the
/// source has no more for them, or when the pool is destroyed.
class WorkerPool {
 public:
  WorkerPool(WorkerSet set, TaskSource& source);

  /// Waits until the source has told every worker to leave.
  void join();

 private:
  WorkerSet set_;
  std::vector<std::jthread> threads_;
};

}  // namespace burstcode
