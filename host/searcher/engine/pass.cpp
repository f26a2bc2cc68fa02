// The bookkeeping that makes a result independent of batch sizes and of their order.
#include "searcher/engine/pass.h"

#include <algorithm>
#include <cmath>

#include "common/conditions.h"

namespace burstcode {
namespace {

constexpr std::uint64_t min_batch = 32;
constexpr std::uint64_t max_batch = std::uint64_t{1} << 31;

/// Goals are added to batches only at multiples of this index. Ending a batch exactly where each
/// goal's candidates begin would make too many small batches.
constexpr std::uint64_t joining_step = std::uint64_t{1} << 16;

/// The first index that is worth trying. Every smaller candidate is itself the sum of two errors
/// that the code would have to tell apart.
std::uint64_t first_index(const PassSpec& spec) {
  if (spec.sample || spec.aim->scan != nullptr) return spec.sample.value_or(SampleRange{}).begin;
  const std::uint64_t past_burst = std::uint64_t{1} << (spec.burst - 1);
  // Above its lowest burst, a generator needs more ones than the errors that must be detected.
  const Uint128 past_errors =
      ((Uint128{1} << std::max(spec.conditions.detect_errors, 1)) - 1) * past_burst;
  const int detect = spec.conditions.detect;
  const std::uint64_t past_detected = detect == 0 ? 0
                                                  : (std::uint64_t{1} << (detect - 1)) +
                                                        (spec.degree < 2 * detect ? past_burst : 0);
  return std::max<Uint128>(past_detected,
                           std::min<Uint128>(past_errors, candidate_count(spec.degree)));
}

}  // namespace

Pass::Pass(const PassRecord& start, Method method, bool is_saved)
    : spec_(start.spec),
      cost_(method, spec_.burst, spec_.degree, spec_.conditions),
      collector_(spec_.aim->make_collector(spec_, is_saved)),
      first_(first_index(spec_)) {
  done_[0] = first_;
  for (const auto& [begin, end] : start.done) mark_done(begin, end);
  for (const Finding& finding : start.findings) collector_->add(finding);
}

std::uint64_t Pass::needed_to_settle() const {
  return std::min(collector_->needed(),
                  spec_.sample ? spec_.sample->end : candidate_count(spec_.degree));
}

double Pass::work_for_each(std::span<const Goal> goals) const {
  return cost_.per_candidate(goals) + (aim().more_work != nullptr ? aim().more_work(spec_) : 0);
}

std::optional<Task> Pass::next_task(double budget) {
  const auto next_done = done_.upper_bound(cursor_);
  cursor_ = std::max(cursor_, std::prev(next_done)->second);
  if (cursor_ >= needed() || (collector_->is_full() && cursor_ > frontier())) {
    return std::nullopt;
  }
  Task task;
  task.begin = cursor_;
  task.spec = spec_;
  task.to_beat = std::min(to_beat_, collector_->to_beat());
  std::vector<Goal>& goals = task.spec.goals;
  goals.clear();
  std::uint64_t end = next_done == done_.end() ? needed() : next_done->first;
  std::uint64_t last_joined = 0;
  const std::vector<Goal> open = collector_->open_goals(cursor_);
  for (const Goal goal : open) {
    const std::uint64_t joins = collector_->first_useful(goal) / joining_step * joining_step;
    if (joins > cursor_) {
      end = std::min(end, joins);
      continue;
    }
    last_joined = std::max(last_joined, joins);
    if (goals.empty() || goals.back().length != goal.length) {
      goals.push_back(goal);
      task.open_wraps.push_back(0);
    }
    task.open_wraps.back() |= std::uint64_t{1} << goal.wrap;
  }
  if (open.empty()) return std::nullopt;
  if (goals.empty()) {
    mark_done(cursor_, end);
    return next_task(budget);
  }

  const double per_index =
      work_for_each(goals) * (spec_.wants_reversals() ? 1 : std::max(cost_.density(cursor_), 0.05));
  // Early in a pass, and just after a goal is added, easy goals are still open and most candidates
  // survive. So a batch is at most half as large as what has been done since then.
  const std::uint64_t age =
      spec_.sample ? UINT64_MAX : std::min(cursor_ - first_, cursor_ - last_joined + joining_step);
  const std::uint64_t most =
      std::min({age / 2, max_batch, collector_->most_in_batch(cost_.rarity(goals[0]))});
  const auto affordable = static_cast<std::uint64_t>(std::min(budget / per_index, 1e18));
  // Other workers wait while the last batch of a pass is done, so batches shrink toward its end.
  const std::uint64_t near_end = std::max(affordable / 16, (needed() - cursor_) / 3);
  // If each survivor is slow to rank, even the usual least batch would keep other workers idle.
  const std::uint64_t least = aim().more_work != nullptr ? 1 : min_batch;
  const std::uint64_t size =
      std::max(least, std::min({most, affordable, near_end})) / least * least;
  task.end = std::min(cursor_ + size, end);
  task.work = per_index * static_cast<double>(task.end - cursor_);
  cursor_ = task.end;
  return task;
}

void Pass::absorb(const TaskResult& result) {
  for (const Finding& finding : result.findings) collector_->add(finding);
  mark_done(result.begin, result.end);
}

void Pass::mark_done(std::uint64_t begin, std::uint64_t end) {
  auto range = std::prev(done_.upper_bound(begin));
  if (range->second < begin) range = done_.emplace(begin, end).first;
  range->second = std::max(range->second, end);
  for (auto next = std::next(range); next != done_.end() && next->first <= range->second;) {
    range->second = std::max(range->second, next->second);
    next = done_.erase(next);
  }
}

PassRecord Pass::record() const {
  return {spec_, done_, collector_->saved()};
}

std::uint64_t Pass::candidates_done() const {
  // Batches past the last one that was needed depend on the workers, and so do not count.
  const std::uint64_t end = std::min(frontier(), needed());
  return end - std::min(end, spec_.sample ? first_ : 0);
}

double Pass::fraction_done() const {
  if (spec_.sample)
    return static_cast<double>(frontier() - first_) / static_cast<double>(needed() - first_);
  const double left = cost_.density(frontier());
  return 1 - (aim().wants_reversals ? left : left * left);
}

}  // namespace burstcode
