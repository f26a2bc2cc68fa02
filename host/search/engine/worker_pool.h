// The worker threads of one process.
#pragma once

#include <thread>
#include <vector>

#include "search/engine/task.h"
#include "search/engine/workers.h"

namespace burstcode {

/// Workers take, filter, verify and give back until the dealer or the destructor sends them off.
class WorkerPool {
 public:
  WorkerPool(WorkerSet set, TaskSource& source);

  /// Waits until the dealer has sent every worker off.
  void join();

 private:
  WorkerSet set_;
  std::vector<std::jthread> threads_;
};

}  // namespace burstcode
