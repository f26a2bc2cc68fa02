// The units of work that pass between the scheduler and its workers, in one process or many.
#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "searcher/engine/pass_spec.h"

namespace burstcode {

/// One batch of a pass.
struct Task {
  std::uint64_t pass = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  /// That of the pass, but with one goal for each length that is still open, at its least open
  /// wrap.
  PassSpec spec;

  /// For each of those goals, bit w is set if its length is open with wrap w.
  std::vector<std::uint64_t> open_wraps;
  double work = 0;  ///< As cost_estimate.h counts it.
  Score to_beat = unscored;
};

struct TaskResult {
  std::uint64_t pass = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  double work = 0;
  std::vector<Finding> findings;
};

struct Assignment {
  Task task;
  std::stop_token cancel;  ///< Raised when the outcome is no longer wanted.
};

/// Where workers get their tasks. Safe to call from any thread.
class TaskSource {
 public:
  virtual ~TaskSource() = default;

  /// Waits for a task of about `budget` work. Nothing means that the worker should leave.
  virtual std::optional<Assignment> take(double budget, const std::stop_token& leave) = 0;
  virtual void give(TaskResult result) = 0;

  /// Ends the whole search: with a WrongAnswer if the error is one, and otherwise with a RunError.
  virtual void fail(const std::exception& error) = 0;
};

/// Once `cancel` is raised the result means nothing.
std::vector<Finding> run_task(Task task, Filter& filter, const std::stop_token& cancel);

/// Aim::verify, for an aim that keeps to the task's own goals.
bool verify_for_goals(Task& task, const std::vector<Survivor>& survivors,
                      const std::stop_token& cancel, Findings& findings);

/// The verifier takes seconds for the longest blocks, which a stop must not have to wait for.
ScanProgress watching(const std::stop_token& cancel);

}  // namespace burstcode
