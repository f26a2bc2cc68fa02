// The sizes of the CPU's walls. Only speed depends on anything here.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "searcher/filter/cost_estimate.h"
#include "searcher/filter/filter.h"
#include "searcher/lattice/math/wall_layout.h"

namespace burstcode {

inline constexpr int wall_unrolled = 8;
inline constexpr int longest_stint = 64;

inline WallQuestion wall_question(const Batch& batch, std::uint64_t begin, std::uint64_t end) {
  return {.degree = batch.degree,
          .burst = batch.burst,
          .skew = batch.skew(),
          .first_length = batch.goals.front().length,
          .last_length = batch.goals.back().length,
          .begin = begin,
          .end = end,
          .high_terms = batch.high_terms};
}

struct WallPlan {
  int stint;
  int low_bits;
  int run_bits;
};

inline WallPlan plan_wall(const Batch& batch, std::uint64_t begin, int lanes) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
  const double steps = batch.burst + cost.mean_steps(batch.goals.back().length);
  // The start of a stint costs about three steps, and a lane that fails idles for half of one.
  const auto turns = static_cast<int>(std::lround(std::sqrt(6 * steps) / wall_unrolled));

  // Scalar code gives a lane its next run, so runs should be long. But the lanes end unevenly, so
  // each should get many runs before the batch ends or a chunk's worth has been found.
  constexpr double steps_in_a_run = 30'000;
  constexpr double runs_for_a_lane = 16;
  const double size = std::min(static_cast<double>(batch.end - begin) * cost.density(begin),
                               8192 / cost.chance_to_reach(batch.goals.front().length));
  const double run = std::min(steps_in_a_run / steps, size / lanes / runs_for_a_lane);
  const auto run_bits = static_cast<int>(std::log2(std::max(run, 1.0)));
  const int unused_bits = static_cast<int>(std::bit_width(batch.end - begin)) - run_bits - 6;
  return {.stint = std::clamp(turns * wall_unrolled, wall_unrolled, longest_stint),
          .low_bits = std::clamp(unused_bits, 0, 8),
          .run_bits = run_bits};
}

struct FamilyPlan {
  static constexpr int most_steps = 256;

  int bits;          ///< How many low bits of the index differ within a family.
  int shared_steps;  ///< The steps that do not depend on those.
  int steps;         ///< The steps of each member, from the start of its series.
};

inline FamilyPlan plan_families(const Batch& batch, int lanes) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
  // A vector of families is finished even if it gives more than enough survivors, so it should
  // have only some thousands.
  double survivors = 0;
  for (const Goal goal : batch.goals) survivors += std::exp(-cost.rarity(goal));
  const double size = std::min(static_cast<double>(batch.end - batch.begin) / 2, 8192 / survivors);
  // Walls take four steps at a time, so a family's members differ in up to five to eight bits.
  constexpr int whole_turns = -4;
  const int most_bits = batch.degree - ((batch.degree - 5) & whole_turns);
  const int bits = std::min(
      {static_cast<int>(std::log2(std::max(size / lanes, 1.0))), most_bits, batch.degree - 1});
  // After nearly three lifetimes it pays to pack the living, and to start their walls again.
  const double length =
      std::min<double>(batch.goals.front().length, batch.degree + 2.8 / cost.hazard());
  const int steps =
      std::min(static_cast<int>(length) - batch.burst, FamilyPlan::most_steps) & whole_turns;
  return {.bits = bits,
          .shared_steps = std::min((batch.degree - bits) & whole_turns, steps),
          .steps = steps};
}

}  // namespace burstcode
