// One pass over the candidates of one degree: what is done, what is found, and what comes next.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "search/cost_estimate.h"
#include "search/engine/task.h"

namespace burstcode {

/// All that a checkpoint keeps of a pass. It does not depend on how the batches were cut.
struct PassRecord {
  PassSpec spec;
  std::map<std::uint64_t, std::uint64_t> done;  ///< Disjoint index ranges, as begin and end.
  std::vector<Finding> findings;
};

/// A checkpoint holds all of a listing, so one with a checkpoint is limited.
inline constexpr std::size_t max_saved_generators = 250'000;

/// Hands out the batches of a pass, and collects their results, which may come back in any order.
/// It is not thread-safe: see Scheduler.
class Pass {
 public:
  /// With `keep_listing`, record() includes generators that take_listed() has handed out.
  Pass(const PassRecord& start, Method method, bool keep_listing);

  /// The next batch, of about `budget` work. It is nothing while no further batch could be useful.
  std::optional<Task> next_task(double budget);
  void absorb(const TaskResult& result);

  /// Every index below this is done.
  [[nodiscard]] std::uint64_t frontier() const { return done_.begin()->second; }
  [[nodiscard]] bool finished() const { return frontier() >= needed(); }

  [[nodiscard]] bool reports_as_it_goes() const { return spec_.aim != Aim::smallest; }

  /// Aim::smallest: the cells whose generator is proved smallest. Aim::longest: the best so far.
  [[nodiscard]] std::vector<Finding> settled() const;

  /// Aim::longest: each generator that beats all smaller ones, in order. A checkpoint keeps only
  /// the last, so they are all here only if the pass has run from its start to its end in one go.
  [[nodiscard]] const std::vector<Finding>& records() const { return records_; }

  /// Aim::every: the next generators in order.
  std::vector<Polynomial> take_listed();
  [[nodiscard]] bool has_unlisted() const { return !unlisted_.empty(); }

  [[nodiscard]] PassRecord record() const;
  [[nodiscard]] const CostEstimate& cost() const { return cost_; }
  [[nodiscard]] double work_left() const;
  [[nodiscard]] double fraction_done() const;

 private:
  void note(const Finding& finding);
  void note_record(const Finding& finding);
  void mark_done(std::uint64_t begin, std::uint64_t end);
  [[nodiscard]] std::uint64_t needed() const;
  [[nodiscard]] std::uint64_t index(Polynomial generator) const;
  [[nodiscard]] std::vector<Goal> open_cells(std::uint64_t begin) const;

  /// The first index at which a batch includes the cell. No smaller candidate can fill it.
  [[nodiscard]] std::uint64_t joins_at(Goal cell) const;

  PassSpec spec_;
  CostEstimate cost_;
  bool keep_listing_;
  std::map<std::uint64_t, std::uint64_t> done_;
  std::uint64_t first_;
  std::uint64_t cursor_ = 0;

  std::vector<Polynomial> smallest_;  ///< For each cell; 0 while there is none.
  std::optional<Finding> longest_;
  std::vector<Finding> records_;
  std::vector<Polynomial> unlisted_;
  std::vector<Polynomial> listed_;
};

}  // namespace burstcode
