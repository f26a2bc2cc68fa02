// Cuts a batch's lengths into the segments that a sieve takes at a time. Its lanes start a segment
// together, and those that live through it are packed together for the next. Only speed depends on
// where the cuts are.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "searcher/filter/cost_estimate.h"
#include "searcher/filter/filter.h"

namespace burstcode {

struct Segment {
  /// A segment with goals has at most this many lengths after the one that it starts from.
  static constexpr int most_lengths = 128;

  int reached;  ///< Every candidate that starts it has reached this length.
  int last_length;
  std::size_t first_goal = 0;
  std::size_t end_goal = 0;
  int wrap = 1;  ///< The median of its goals' wraps.
};

inline std::vector<Segment> plan_segments(const Batch& batch, int reached) {
  // To start a segment costs as much as this many of its lengths. The best span balances that
  // against the work on lanes that have failed.
  constexpr double start_in_lengths = 10;
  const double lifetime =
      1 / CostEstimate(Method::lattice, batch.burst, batch.degree, batch.detect).hazard();
  const auto span = static_cast<int>(
      std::min(std::sqrt(2 * start_in_lengths * lifetime), Segment::most_lengths / 1.5));

  const std::vector<Goal>& goals = batch.goals;
  std::vector<Segment> segments;
  for (std::size_t goal = 0; goal < goals.size(); reached = segments.back().last_length) {
    if (goals[goal].length - reached > span / 2) {
      // Few candidates are left far into a gap, so each segment there is longer than the last.
      const int longest = std::max(2 * span, reached - batch.degree);
      segments.push_back({reached, std::min(goals[goal].length, reached + longest), goal, goal});
      continue;
    }
    const int left = goals.back().length - reached;
    const int limit = reached + (2 * left < 3 * span ? left : span);
    const std::size_t first = goal;
    std::vector<int> wraps;
    for (; goal < goals.size() && goals[goal].length <= limit; ++goal)
      wraps.push_back(goals[goal].wrap);
    std::ranges::sort(wraps);
    segments.push_back({reached, goals[goal - 1].length, first, goal, wraps[wraps.size() / 2]});
  }
  return segments;
}

}  // namespace burstcode
