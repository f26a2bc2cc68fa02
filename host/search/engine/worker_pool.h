// The worker threads of one process.
#pragma once

#include <thread>
#include <vector>

#include "search/engine/task.h"
#include "search/engine/workers.h"

namespace burstcode {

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
