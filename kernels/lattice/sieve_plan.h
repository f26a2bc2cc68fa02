// The host's plan for the sieve's kernels: it cuts a batch's goals into spans of neighbouring
// lengths, and the spans into groups, of which each is one launch.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "searcher/filter/cost_estimate.h"
#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode::gpu {

/// The kernels are compiled for goals with a slack of up to the first of these, and up to the
/// second, which costs more. The slack is the degree, less the burst and the wrap.
inline constexpr int small_slack = 3;
inline constexpr int large_slack = 6;

/// The elimination steps through the whole block. In a longer one that costs more than it saves.
inline constexpr int longest_eliminated = 1500;

/// Neighbouring lengths that a thread sieves at once. Bit i of a mask is first_length + i.
struct LengthSpan {
  /// A word of 32 columns must also hold the far part before the first length.
  static constexpr int most_lengths = 32 - (longest_far_part - 1);

  std::uint32_t goal_mask;
  std::uint32_t first_goal;
  int first_length;
  int lengths;
  int most_slack;  ///< small_slack or large_slack, or 0 if the span is not sieved.
  std::uint32_t slack_over[large_slack];  ///< The goals whose slack is over 0, over 1, …
  std::uint32_t
      has_part[longest_far_part];  ///< The goals that a far part of 1, 2, … bits can fail.
};

/// The goals of one launch of each stage after the first. They are limited, so that the launch ends
/// in time.
struct GoalGroup {
  static constexpr std::size_t most_spans = 32;

  std::size_t first_span = 0;
  int spans = 0;
  std::uint32_t first_goal = 0;
  std::uint32_t goals = 0;
  int first_length = 0;
  int last_length = 0;
  int most_wrap = 1;
  int most_slack = 0;        ///< As in LengthSpan, for the elimination.
  double sieve_steps = 0;    ///< The work for a candidate that reaches every goal.
  double goals_reached = 0;  ///< On average, by a candidate that reaches the first.
};

struct SievePlan {
  std::vector<LengthSpan> spans;
  std::vector<GoalGroup> groups;
};

/// The least of the two compiled slacks that serves most of the goals which can be sieved at all,
/// or 0 if none can.
inline int slack_for(const Batch& batch, std::size_t first, std::size_t end) {
  const auto count_up_to = [&](int most) {
    return std::count_if(&batch.goals[first], batch.goals.data() + end, [&](Goal goal) {
      return goal.wrap > 1 && batch.degree - batch.burst - goal.wrap <= most;
    });
  };
  const auto all = count_up_to(large_slack);
  return all == 0 ? 0 : 4 * count_up_to(small_slack) >= 3 * all ? small_slack : large_slack;
}

/// A longer far part would not wrap, or could overlap the inside burst.
inline int longest_short_part(int degree, Goal goal) {
  return std::min({longest_far_part, goal.wrap - 1, goal.length - degree});
}

/// Makes one span of the goals from index `first` on.
inline LengthSpan plan_span(const Batch& batch, std::uint32_t first, bool sieves) {
  const std::vector<Goal>& goals = batch.goals;
  LengthSpan span{};
  span.first_goal = first;
  span.first_length = goals[first].length;
  std::size_t end = first;
  while (end < goals.size() && goals[end].length - span.first_length < LengthSpan::most_lengths)
    ++end;
  span.lengths = goals[end - 1].length - span.first_length + 1;
  span.most_slack = sieves ? slack_for(batch, first, end) : 0;
  for (std::size_t at = first; at < end; ++at) {
    const auto [length, wrap] = goals[at];
    const std::uint32_t own_bit = 1U << (length - span.first_length);
    span.goal_mask |= own_bit;
    const int slack = batch.degree - batch.burst - wrap;
    if (slack > span.most_slack) continue;
    for (int less = 0; less < slack; ++less) span.slack_over[less] |= own_bit;
    for (int size = 1; size <= longest_short_part(batch.degree, goals[at]); ++size)
      span.has_part[size - 1] |= own_bit;
  }
  return span;
}

/// Without `sieves`, the plan only lists each pair of a candidate and a goal that it reaches.
inline SievePlan plan_sieve(const Batch& batch, bool sieves) {
  const double hazard =
      CostEstimate(Method::lattice, batch.burst, batch.degree, batch.detect).hazard();
  SievePlan plan;
  for (std::uint32_t next = 0; next < batch.goals.size();) {
    const std::uint32_t first = next;
    GoalGroup group{.first_span = plan.spans.size(),
                    .first_goal = first,
                    .first_length = batch.goals[next].length};
    for (; next < batch.goals.size() && group.spans < int{GoalGroup::most_spans}; ++group.spans) {
      const LengthSpan span = plan_span(batch, next, sieves);
      plan.spans.push_back(span);
      group.last_length = span.first_length + span.lengths - 1;
      for (; next < batch.goals.size() && batch.goals[next].length <= group.last_length; ++next) {
        group.most_wrap = std::max(group.most_wrap, batch.goals[next].wrap);
        group.goals_reached += std::exp(hazard * (group.first_length - batch.goals[next].length));
      }
      // The first column may take about 4 * degree steps, and the tests at both ends about 50.
      if (span.most_slack > 0) group.sieve_steps += 4 * batch.degree + 50;
    }
    group.goals = next - first;
    if (sieves && group.last_length <= longest_eliminated)
      group.most_slack = slack_for(batch, first, next);
    plan.groups.push_back(group);
  }
  return plan;
}

}  // namespace burstcode::gpu
