// The host's plan for the sieve kernel: it cuts a batch's goals into segments of neighbouring
// lengths, and the segments into groups, of which each is one launch.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "filters/filter.h"
#include "math/lattice_layout.h"

namespace burstcode::gpu {

/// A thread keeps the top 31 bits of each column, so that a difference's sign compares two.
inline constexpr int kept_bits = 31;

/// How many places of the inside burst are sieved at each end of the block. A third would cost a
/// thread more than the wrap tests that it saves.
inline constexpr int thread_sieve_places = 2;

/// Neighbouring lengths, for which the sieve slides one elimination along the columns of H.
struct SegmentSpan {
  std::uint64_t goal_mask;  ///< Bit i is set if first_length + i is a goal.
  std::uint32_t first_goal;
  int first_length;
  int lengths;
  int depth;  ///< How many of the block's last columns are sieved: odd, or 0 for none.
};

struct Segment : SegmentSpan {
  static constexpr int most_lengths = 64;

  /// The threshold for each length: see `oldest_limit`. A limit of 0 fails nothing.
  std::uint32_t limits[most_lengths];
};

/// The goals of one launch of the sieve and the wrap test. They are limited, so that the launch
/// ends in time.
struct GoalGroup {
  static constexpr std::size_t most_segments = 16;

  std::size_t first_segment = 0;
  int segments = 0;
  std::size_t goals = 0;
  int first_length = 0;
  int last_length = 0;
  int most_wrap = 1;
  double sieve_steps = 0;  ///< The work for a candidate that reaches every goal.
};

struct SievePlan {
  std::vector<Segment> segments;
  std::vector<GoalGroup> groups;
};

/// How many of a block's last columns lie above the inside burst, wherever the sieve puts that.
inline int columns_to_sieve(const Batch& batch, int length) {
  return sieve_room(batch.degree, length, 0);
}

/// The most lengths for a segment that starts at `first_length`. All its lengths are sieved to the
/// depth that the shortest allows. Very short blocks allow little, so their segments end early.
inline int most_lengths_from(const Batch& batch, int first_length) {
  const int depth = columns_to_sieve(batch, first_length);
  const int full_depth = std::min(batch.burst, max_sieve_depth);
  return depth < full_depth ? std::min(2 * depth, full_depth - depth) : Segment::most_lengths;
}

/// The threshold for the oldest column of a window of `depth`, or 0 if it is too small to be seen.
///
/// A goal fails if the block's j-th column from the end reduces to less than 2^(wrap - j): see "The
/// sieve" in docs/mathematics.md. The oldest column has j = depth, and the kernel doubles the limit
/// for each newer one. A column without the inside burst has degree - burst bits, which the kernel
/// shifts to be `kept_bits` wide, so the limit is shifted likewise.
inline std::uint32_t oldest_limit(const Batch& batch, Goal goal, int depth) {
  const int shift = kept_bits - (batch.degree - batch.burst);
  const int exponent = goal.wrap - depth + shift;
  return goal.wrap > 1 && exponent >= 0 ? 1U << exponent : 0;
}

/// Makes one segment of the goals from index `first` on. It ends at a gap between lengths that
/// would cost more to slide across than a new segment costs to start.
inline Segment plan_segment(const Batch& batch, std::uint32_t first) {
  const std::vector<Goal>& goals = batch.goals;
  Segment segment{};
  segment.first_goal = first;
  segment.first_length = goals[first].length;
  const int most_lengths = most_lengths_from(batch, segment.first_length);
  std::size_t end = first;
  int most_wrap = 1;
  for (; end < goals.size(); ++end) {
    const int lengths = goals[end].length - segment.first_length + 1;
    const int gap = lengths - segment.lengths;
    if (lengths > most_lengths || gap > max_sieve_depth) break;
    segment.lengths = lengths;
    segment.goal_mask |= std::uint64_t{1} << (lengths - 1);
    most_wrap = std::max(most_wrap, goals[end].wrap);
  }
  // The depth is rounded down to an odd number, since only those are compiled. It must not pass the
  // burst, because more neighbouring columns than that may be dependent in a good code.
  const int useful_depth = std::min(most_wrap, columns_to_sieve(batch, segment.first_length));
  const int depth = std::min((useful_depth - 1) | 1, max_sieve_depth);
  for (std::size_t index = first; index < end; ++index) {
    const std::uint32_t limit = oldest_limit(batch, goals[index], depth);
    segment.limits[goals[index].length - segment.first_length] = limit;
    if (limit != 0) segment.depth = depth;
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
    // It takes about 4 * degree steps to compute the first column, and then two for each column at
    // each place of both ends.
    if (segment.depth > 0)
      group.sieve_steps +=
          4 * batch.degree + 4 * thread_sieve_places * (segment.lengths + segment.depth);
  }
  return plan;
}

}  // namespace burstcode::gpu
