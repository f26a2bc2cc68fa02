// The workers that a search's options ask for: a filter for each CPU thread, and two for each GPU.
#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "burstcode/machine.h"
#include "burstcode/options.h"
#include "searcher/engine/task.h"
#include "searcher/filter/filter.h"

namespace burstcode {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// One worker's filter, the time that each of its batches should take, and the most work that a
/// batch may have.
struct Worker {
  std::unique_ptr<Filter> filter;
  double batch_seconds;
  double most_work;
  /// Long lives lengthen a batch up to this, and beyond it only a little.
  double long_batch_seconds;
  /// Whether it is a GPU with Method::gray, whose lanes take 2^(burst - 3) steps for each position.
  bool looks_up_in_lanes = false;
};

struct WorkerSet {
  std::vector<Worker> workers;
  std::string description;
};

/// The part of its machine that a process may use. Those that see the same GPUs take them in turn.
struct MachineShare {
  int cores;
  int process = 0;
  int processes = 1;
};

inline const char* name_of(Method method) {
  return method == Method::gray ? "gray" : "lattice";
}

/// Throws InputError if the options name something impossible.
void validate(const SearchOptions& options);

std::string describe_threads(const SearchOptions& options, int threads);

/// `cores` is the number of threads, unless the options give one.
WorkerSet cpu_workers(const SearchOptions& options, int cores);

/// The workers of one of the machine's GPUs, which has passed its known-answer tests. It throws
/// WrongAnswer, or RunError if the GPU cannot start. After a stop the set means nothing.
WorkerSet gpu_workers(const std::vector<Gpu>& gpus, int device, Method method,
                      const std::stop_token& cancel = {});

/// The CPU threads that search beside so many GPUs: as many as the options give, or for
/// Backend::automatic the cores that the GPUs leave free.
int threads_beside(const SearchOptions& options, int cores, int gpus);

/// A thread for each worker, which takes tasks and returns their results. The threads end when the
/// source has no more for them, or when the pool is destroyed.
class WorkerPool {
 public:
  WorkerPool(WorkerSet set, TaskSource& source);

  [[nodiscard]] const std::string& description() const { return set_.description; }

  /// Waits until the source has told every worker to leave.
  void join();

  /// The other workers leave when they have finished their tasks.
  void keep_only(int count);

 private:
  WorkerSet set_;
  std::vector<std::jthread> threads_;
};

}  // namespace burstcode
