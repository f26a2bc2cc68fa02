// One pass over the candidates of one degree: what is done, what is found, and what comes next.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "searcher/engine/task.h"
#include "searcher/filter/cost_estimate.h"

namespace burstcode {

/// All that a checkpoint keeps of a pass. It does not depend on how the batches were cut.
struct PassRecord {
  PassSpec spec;
  std::map<std::uint64_t, std::uint64_t> done;  ///< Disjoint index ranges, as begin and end.
  std::vector<Finding> findings;
};

/// Hands out the batches of a pass, and collects their results, which may come back in any order.
/// It is not thread-safe: see Scheduler.
class Pass {
 public:
  /// `is_saved` says whether it has a checkpoint.
  Pass(const PassRecord& start, Method method, bool is_saved);

  /// The next batch, of about `budget` work. It is nothing while no further batch could be useful.
  std::optional<Task> next_task(double budget);
  void absorb(const TaskResult& result);

  /// Every index below this is done.
  [[nodiscard]] std::uint64_t frontier() const { return done_.begin()->second; }
  [[nodiscard]] bool finished() const { return frontier() >= needed(); }

  /// No candidate from this index on is tried. The pass may then finish without being settled.
  void end_before(std::uint64_t index) { end_ = index; }
  [[nodiscard]] bool is_settled() const { return frontier() >= needed_to_settle(); }

  /// An earlier pass of the same ranking has this score, so no worse one need be worked out whole.
  void must_beat(Score score) { to_beat_ = score; }

  [[nodiscard]] const Aim& aim() const { return *spec_.aim; }
  [[nodiscard]] Findings result() const { return collector_->result(frontier()); }
  Findings take_news() { return collector_->take_news(frontier()); }

  [[nodiscard]] PassRecord record() const;
  [[nodiscard]] const CostEstimate& cost() const { return cost_; }
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] std::uint64_t candidates_done() const;

  // A forecast needs these.
  [[nodiscard]] const PassSpec& spec() const { return spec_; }
  [[nodiscard]] std::vector<Goal> open_goals() const { return collector_->open_goals(frontier()); }
  [[nodiscard]] std::uint64_t first_useful(Goal goal) const {
    return collector_->first_useful(goal);
  }
  [[nodiscard]] std::uint64_t first() const { return first_; }
  [[nodiscard]] std::uint64_t needed() const { return std::min(needed_to_settle(), end_); }
  [[nodiscard]] double work_for_each(std::span<const Goal> goals) const;

 private:
  [[nodiscard]] std::uint64_t needed_to_settle() const;
  void mark_done(std::uint64_t begin, std::uint64_t end);

  PassSpec spec_;
  CostEstimate cost_;
  std::unique_ptr<Collector> collector_;
  std::map<std::uint64_t, std::uint64_t> done_;
  std::uint64_t first_;
  Score to_beat_ = unscored;
  std::uint64_t end_ = UINT64_MAX;
  std::uint64_t cursor_ = 0;  ///< Every index below this is done, or has been handed out.
};

}  // namespace burstcode
