// The bookkeeping that makes a result independent of batch sizes and of their order.
#include "search/engine/pass.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "burstcode/code.h"
#include "burstcode/errors.h"
#include "math/generator_bound.h"

namespace burstcode {
namespace {

/// These bound the memory of a listing. A batch in which few candidates should survive may be up to
/// 64 times as large, since a wall is slow on small ones.
constexpr double max_listing_batch = 1 << 17;
constexpr std::size_t max_unlisted = std::size_t{1} << 17;

constexpr std::uint64_t min_batch = 32;
constexpr std::uint64_t max_batch = std::uint64_t{1} << 31;

/// Cells are added to batches only at multiples of this index. Ending a batch exactly where each
/// cell's candidates begin would make too many small batches.
constexpr std::uint64_t joining_step = std::uint64_t{1} << 16;

/// In a search for the longest block, this many lengths past the best so far are filtered with
/// their wrap. Longer ones are filtered without it.
constexpr int wrapped_lookahead = 64;

/// The first index that is worth trying. Every smaller candidate is itself the sum of two bursts
/// that the code would have to tell apart.
std::uint64_t first_index(const PassSpec& spec) {
  const std::uint64_t past_burst = std::uint64_t{1} << (spec.burst - 1);
  if (spec.detect == 0) return past_burst;
  return (std::uint64_t{1} << (spec.detect - 1)) + (spec.degree < 2 * spec.detect ? past_burst : 0);
}

std::uint64_t listing_batch(double rarity) {
  constexpr double most_growth = 64;
  const double growth = std::clamp(std::exp(rarity) / most_growth, 1.0, most_growth);
  return static_cast<std::uint64_t>(growth * max_listing_batch);
}

bool comes_before(Goal left, Goal right) {
  return std::tie(left.length, left.wrap) < std::tie(right.length, right.wrap);
}

}  // namespace

Pass::Pass(const PassRecord& start, Method method, bool keep_listing)
    : spec_(start.spec),
      cost_(method, spec_.burst, spec_.degree, spec_.detect),
      keep_listing_(keep_listing),
      first_(first_index(spec_)),
      smallest_(spec_.aim == Aim::smallest ? spec_.cells.size() : 0) {
  done_[0] = first_;
  for (const auto& [begin, end] : start.done) mark_done(begin, end);
  for (const Finding& finding : start.findings) note(finding);
}

std::uint64_t Pass::index(Polynomial generator) const {
  return index_of(generator, spec_.degree);
}

std::uint64_t Pass::needed() const {
  const std::uint64_t all = candidate_count(spec_.degree);
  if (longest_) {
    const Cell longer{longest_->cell.length + 1, spec_.burst, longest_->cell.wrap};
    if (longer.length > max_length || least_check_bits(longer) > spec_.degree)
      return index(longest_->generator);
  }
  if (spec_.aim != Aim::smallest) return all;
  std::uint64_t furthest = 0;
  for (const Polynomial generator : smallest_) {
    if (generator == 0) return all;
    furthest = std::max(furthest, index(generator));
  }
  return furthest;
}

std::vector<Goal> Pass::open_cells(std::uint64_t begin) const {
  if (spec_.aim == Aim::every) return spec_.cells;
  std::vector<Goal> cells;
  if (spec_.aim == Aim::smallest) {
    for (std::size_t cell = 0; cell < smallest_.size(); ++cell) {
      if (smallest_[cell] == 0 || index(smallest_[cell]) > begin)
        cells.push_back(spec_.cells[cell]);
    }
    return cells;
  }
  Goal next = spec_.cells.front();
  // A smaller generator wins a tie.
  if (longest_) next.length = longest_->cell.length + (index(longest_->generator) > begin ? 0 : 1);
  for (int ahead = 0; next.length <= max_length; ++ahead, ++next.length) {
    // The last goal has no wrap, so it passes every candidate that might fill a longer cell.
    if (ahead == wrapped_lookahead) next.wrap = 1;
    cells.push_back(next);
    if (next.wrap == 1) break;
  }
  return cells;
}

std::uint64_t Pass::joins_at(Goal cell) const {
  if (spec_.aim != Aim::smallest) return 0;
  return least_index(spec_.burst, spec_.degree, cell) / joining_step * joining_step;
}

std::optional<Task> Pass::next_task(double budget) {
  const auto next_done = done_.upper_bound(cursor_);
  cursor_ = std::max(cursor_, std::prev(next_done)->second);
  if (cursor_ >= needed() || (unlisted_.size() > max_unlisted && cursor_ > frontier())) {
    return std::nullopt;
  }
  const bool listing = spec_.aim == Aim::every;
  Task task;
  task.begin = cursor_;
  task.spec = spec_;
  std::vector<Goal>& goals = task.spec.cells;
  goals.clear();
  std::uint64_t end = next_done == done_.end() ? needed() : next_done->first;
  std::uint64_t last_joined = 0;
  const std::vector<Goal> cells = open_cells(cursor_);
  for (const Goal cell : cells) {
    const std::uint64_t joins = joins_at(cell);
    if (joins > cursor_) {
      end = std::min(end, joins);
      continue;
    }
    last_joined = std::max(last_joined, joins);
    if (goals.empty() || goals.back().length != cell.length) {
      goals.push_back(cell);
      task.open_wraps.push_back(0);
    }
    task.open_wraps.back() |= std::uint64_t{1} << cell.wrap;
  }
  if (cells.empty()) return std::nullopt;
  if (goals.empty()) {
    mark_done(cursor_, end);
    return next_task(budget);
  }

  const double per_index =
      cost_.per_candidate(goals) * (listing ? 1 : std::max(cost_.density(cursor_), 0.05));
  // Early in a pass, and just after a cell is added, easy cells are still open and most candidates
  // survive. So a batch is at most half as large as what has been done since then.
  const std::uint64_t age = std::min(cursor_ - first_, cursor_ - last_joined + joining_step);
  const std::uint64_t most =
      std::min(age / 2, listing ? listing_batch(cost_.rarity(goals[0])) : max_batch);
  const auto affordable = static_cast<std::uint64_t>(std::min(budget / per_index, 1e18));
  const std::uint64_t size =
      std::max(min_batch, std::min(most, affordable)) / min_batch * min_batch;
  task.end = std::min(cursor_ + size, end);
  task.work = per_index * static_cast<double>(task.end - cursor_);
  cursor_ = task.end;
  return task;
}

void Pass::absorb(const TaskResult& result) {
  for (const Finding& finding : result.findings) note(finding);
  mark_done(result.begin, result.end);
}

void Pass::note(const Finding& finding) {
  if (spec_.aim == Aim::every) {
    unlisted_.push_back(finding.generator);
  } else if (spec_.aim == Aim::longest) {
    note_record(finding);
  } else {
    const auto cell =
        std::lower_bound(spec_.cells.begin(), spec_.cells.end(), finding.cell, comes_before);
    if (cell == spec_.cells.end() || *cell != finding.cell) {
      throw RunError("a generator came back for a cell that was not asked for");
    }
    Polynomial& smallest = smallest_[cell - spec_.cells.begin()];
    if (smallest == 0 || finding.generator < smallest) smallest = finding.generator;
  }
}

void Pass::note_record(const Finding& finding) {
  const auto beats = [](const Finding& one, const Finding& other) {
    return one.generator <= other.generator && one.cell.length >= other.cell.length;
  };
  if (std::ranges::any_of(records_, [&](const Finding& old) { return beats(old, finding); }))
    return;
  std::erase_if(records_, [&](const Finding& old) { return beats(finding, old); });
  records_.insert(std::ranges::upper_bound(records_, finding.generator, {}, &Finding::generator),
                  finding);
  longest_ = records_.back();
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

std::vector<Finding> Pass::settled() const {
  if (longest_) return {*longest_};
  std::vector<Finding> findings;
  for (std::size_t cell = 0; cell < smallest_.size(); ++cell) {
    if (smallest_[cell] != 0 && index(smallest_[cell]) <= frontier()) {
      findings.push_back({smallest_[cell], spec_.cells[cell]});
    }
  }
  return findings;
}

std::vector<Polynomial> Pass::take_listed() {
  const auto later = std::partition(unlisted_.begin(), unlisted_.end(), [&](Polynomial generator) {
    return index(generator) < frontier();
  });
  std::vector<Polynomial> ready(unlisted_.begin(), later);
  unlisted_.erase(unlisted_.begin(), later);
  std::sort(ready.begin(), ready.end());
  if (keep_listing_) {
    if (listed_.size() + ready.size() + unlisted_.size() > max_saved_generators) {
      throw RunError("a checkpoint holds at most " + std::to_string(max_saved_generators) +
                     " generators, and this list is longer; run it without one");
    }
    listed_.insert(listed_.end(), ready.begin(), ready.end());
  }
  return ready;
}

PassRecord Pass::record() const {
  PassRecord record{spec_, done_, {}};
  if (longest_) record.findings.push_back(*longest_);
  for (std::size_t cell = 0; cell < smallest_.size(); ++cell) {
    if (smallest_[cell] != 0) record.findings.push_back({smallest_[cell], spec_.cells[cell]});
  }
  for (const auto* generators : {&listed_, &unlisted_}) {
    for (const auto generator : *generators) record.findings.push_back({generator, spec_.cells[0]});
  }
  return record;
}

double Pass::work_left() const {
  const std::vector<Goal> cells = open_cells(frontier());
  if (spec_.aim == Aim::every) {
    return cost_.per_candidate(cells) * static_cast<double>(needed() - frontier());
  }
  return cost_.forecast(cells, frontier(), spec_.aim == Aim::longest || spec_.cyclic_only);
}

double Pass::fraction_done() const {
  const double left = cost_.density(frontier());
  return 1 - (spec_.aim == Aim::every ? left : left * left);
}

}  // namespace burstcode
