// The units of work that pass between the scheduler and its workers, in one process or many.
#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "search/engine/pass_spec.h"

namespace burstcode {

/// One batch of a pass.
struct Task {
  std::uint64_t pass = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  /// That of the pass, but with one cell for each length that is still open, at its least open
  /// wrap.
  PassSpec spec;

  /// For each of those cells, bit w is set if its length is open with wrap w.
  std::vector<std::uint64_t> open_wraps;
  double work = 0;  ///< As cost_estimate.h counts it.
};

/// A generator that the verifier has passed for a cell.
struct Finding {
  Polynomial generator;
  Goal cell;

  bool operator==(const Finding&) const = default;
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
  TaskSource() = default;
  TaskSource(const TaskSource&) = delete;
  TaskSource& operator=(const TaskSource&) = delete;
  virtual ~TaskSource() = default;

  /// Waits for a task of about `budget` work. Nothing means that the worker should leave.
  virtual std::optional<Assignment> take(double budget, const std::stop_token& leave) = 0;
  virtual void give(TaskResult result) = 0;

  /// Ends the whole search with a RunError.
  virtual void fail(const std::string& message) = 0;
};

}  // namespace burstcode
