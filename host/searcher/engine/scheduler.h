// Shares the current pass among the workers, in this process and in others.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>

#include "burstcode/options.h"
#include "searcher/engine/pass.h"
#include "searcher/engine/workers.h"

namespace burstcode {

class Scheduler final : public TaskSource {
 public:
  std::optional<Assignment> take(double budget, const std::stop_token& leave) override;
  void give(TaskResult result) override;
  void fail(const std::exception& error) override;

  /// A task if one is ready now.
  std::optional<Assignment> try_take(double budget);

  void start(Pass pass);

  /// Cancels the tasks in hand, and returns the pass as it stands.
  Pass end();

  /// Returns when the pass has finished or has found something to report, or after `patience`. It
  /// throws the error of any worker that has failed.
  void wait(std::chrono::milliseconds patience);

  /// Throws the WrongAnswer of any worker that has given one, even after the last pass has ended.
  void require_right_answers();

  /// Calls `use` on the current pass, while no worker can touch it.
  template <class Use>
  auto with_pass(Use use) {
    const std::lock_guard lock(mutex_);
    work_ready_.notify_all();
    return use(*pass_);
  }

  struct Totals {
    double work = 0;
    double candidates = 0;
  };

  /// What workers have finished, over all passes.
  Totals totals();

 private:
  std::optional<Assignment> next_task(double budget);

  std::mutex mutex_;
  std::condition_variable_any work_ready_;
  std::condition_variable news_ready_;
  std::optional<Pass> pass_;
  std::atomic<std::uint64_t> pass_number_ = 0;  ///< Idle workers read it without the lock.
  std::stop_source cancel_;
  std::optional<std::string> failure_;
  bool has_wrong_answer_ = false;  ///< Whether that failure is one.
  bool news_ = false;
  Totals totals_;
};

/// The workers in other processes, as a search sees them.
class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual MachineShare local_share() const = 0;

  /// Has the other processes take tasks from the scheduler until detach(). It returns their
  /// description.
  virtual std::string attach(Scheduler& scheduler, const SearchOptions& options) = 0;
  virtual void detach() noexcept = 0;
};

}  // namespace burstcode
