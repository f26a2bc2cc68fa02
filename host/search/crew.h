// The worker threads of one process.
#pragma once

#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "burstcode/options.h"
#include "search/task.h"

namespace burstcode {

/// A filter for each worker, and how much work one of them may be given at a time.
struct Equipment {
  std::vector<std::unique_ptr<Filter>> filters;
  std::string description;
  double batch_seconds = 0;
  double most_work = 0;
};

inline const char* name_of(Method method) {
  return method == Method::gray ? "gray" : "lattice";
}

/// The threads that this process may use, going by its affinity and its control group.
int available_threads();

/// Throws InputError if the options name something impossible.
void validate(const SearchOptions& options);

Equipment cpu_equipment(const SearchOptions& options);

/// The GPUs that the backend asks for, each past its known-answer test. Backend::automatic gets
/// nothing if there is no GPU or it cannot start; otherwise that, or a wrong answer, is a RunError.
std::optional<Equipment> wanted_gpu_equipment(const SearchOptions& options);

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
