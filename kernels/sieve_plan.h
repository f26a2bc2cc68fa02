// Cuts a batch's goals into the segments and groups that the kernels take.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "math/lattice_layout.h"
#include "search/filter.h"

namespace burstcode::gpu {

/// A thread keeps the top 31 bits of each column, so that a difference's sign compares two.
inline constexpr int kept_bits = 31;

/// At each end. A third place costs a thread more than the wrap tests that it saves.
inline constexpr int thread_sieve_places = 2;

/// Neighbouring lengths that share one run of columns. Bit i of a mask is first_length + i.
struct SegmentSpan {
  std::uint64_t goal_mask;
  std::uint32_t first_goal;
  int first_length;
  int lengths;
  int depth;  ///< How many of the block's last columns are sieved: odd, or 0 for none.
};

struct Segment : SegmentSpan {
  static constexpr int most_lengths = 64;

  /// A length fails if its oldest column reduces to less than this, or a newer one to less than
  /// twice the limit of the one before. 0 fails nothing.
  std::uint32_t limits[most_lengths];
};

/// The goals of one launch of the sieve and the wrap test: few enough to bound its time.
struct GoalGroup {
  static constexpr std::size_t most_segments = 16;

  std::size_t first_segment = 0;
  int segments = 0;
  std::size_t goals = 0;
  int first_length = 0;
  int last_length = 0;
  int most_wrap = 1;
  double sieve_steps = 0;  ///< For a candidate that reaches them all.
};

struct SievePlan {
  std::vector<Segment> segments;
  std::vector<GoalGroup> groups;
};

/// Takes the goals from `first` on, up to a gap that costs more than filling the window afresh.
inline Segment plan_segment(const Batch& batch, std::uint32_t first) {
  const std::vector<Goal>& goals = batch.goals;
  Segment segment{{0, first, goals[first].length, 0, 0}, {}};
  std::size_t end = first;
  int most_wrap = 1;
  // The shortest blocks have room for few columns, so they get short segments of their own.
  const int room = sieve_room(batch.degree, segment.first_length, 0);
  const int full_depth = std::min(batch.burst, max_sieve_depth);
  const int most_lengths =
      room < full_depth ? std::min(2 * room, full_depth - room) : Segment::most_lengths;
  for (; end < goals.size(); ++end) {
    const int lengths = goals[end].length - segment.first_length + 1;
    if (lengths > most_lengths || lengths - segment.lengths > max_sieve_depth) break;
    segment.lengths = lengths;
    segment.goal_mask |= std::uint64_t{1} << (lengths - 1);
    most_wrap = std::max(most_wrap, goals[end].wrap);
  }
  // It must not pass the burst, since more columns than that may rightly be dependent.
  const int depth = std::min((std::min(most_wrap, room) - 1) | 1, max_sieve_depth);
  for (std::size_t index = first; index < end; ++index) {
    const Goal goal = goals[index];
    const int exponent = kept_bits - (batch.degree - batch.burst) + goal.wrap - depth;
    if (goal.wrap == 1 || exponent < 0) continue;
    segment.limits[goal.length - segment.first_length] = 1U << exponent;
    segment.depth = depth;
  }
  return segment;
}

inline SievePlan plan_sieve(const Batch& batch) {
  SievePlan plan;
  for (std::uint32_t next = 0; next < batch.goals.size();) {
    const Segment segment = plan_segment(batch, next);
    if (plan.segments.size() % GoalGroup::most_segments == 0)
      plan.groups.push_back(
          {.first_segment = plan.segments.size(), .first_length = segment.first_length});
    plan.segments.push_back(segment);
    GoalGroup& group = plan.groups.back();
    ++group.segments;
    group.last_length = segment.first_length + segment.lengths - 1;
    for (; next < batch.goals.size() && batch.goals[next].length <= group.last_length; ++next) {
      ++group.goals;
      group.most_wrap = std::max(group.most_wrap, batch.goals[next].wrap);
    }
    // The first column, and then two steps for each column and place.
    if (segment.depth > 0)
      group.sieve_steps +=
          4 * batch.degree + 4 * thread_sieve_places * (segment.lengths + segment.depth);
  }
  return plan;
}

}  // namespace burstcode::gpu
