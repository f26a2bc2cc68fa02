// The worker threads of one process.
#pragma once

#include <thread>
#include <vector>

#include "search/engine/equipment.h"
#include "search/engine/task.h"

namespace burstcode {

/// Workers take, filter, verify and give back until the dealer or the destructor sends them off.
class Crew {
 public:
  Crew(Equipment equipment, Dealer& dealer);

  /// Waits until the dealer has sent every worker off.
  void join();

 private:
  Equipment equipment_;
  std::vector<std::jthread> workers_;
};

}  // namespace burstcode
