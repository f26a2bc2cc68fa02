// The choice among the CPU's three ways to find each candidate's reach, and the sizes of its walls.
// Only speed depends on anything here.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "math/lattice_layout.h"
#include "math/wall_layout.h"
#include "search/cost_estimate.h"
#include "search/filter.h"
#include "search/reach_stage.h"

namespace burstcode {

inline constexpr int wall_block = 8;
inline constexpr int longest_stint = 64;

/// The lockstep wall counts steps in a byte, a whole block at a time.
inline constexpr int most_lockstep_steps = 256 - wall_block;

inline WallQuestion wall_question(const Batch& batch, std::uint64_t begin, std::uint64_t end) {
  return {.degree = batch.degree,
          .burst = batch.burst,
          .skew = batch.skew(),
          .first_length = batch.goals.front().length,
          .last_length = batch.goals.back().length,
          .begin = begin,
          .end = end};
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
  const auto blocks = static_cast<int>(std::lround(std::sqrt(6 * steps) / wall_block));

  // Scalar code gives a lane its next run, so runs should be long. But the lanes end unevenly, so
  // each should get many runs before the batch ends or a chunk's worth has been found.
  constexpr double steps_in_a_run = 30'000;
  constexpr double runs_for_a_lane = 16;
  const double size = std::min(static_cast<double>(batch.end - begin) * cost.density(begin),
                               8192 / cost.chance_to_reach(batch.goals.front().length));
  const double run = std::min(steps_in_a_run / steps, size / lanes / runs_for_a_lane);
  const auto run_bits = static_cast<int>(std::log2(std::max(run, 1.0)));
  const int spare_bits = static_cast<int>(std::bit_width(batch.end - begin)) - run_bits - 6;
  return {.stint = std::clamp(blocks * wall_block, wall_block, longest_stint),
          .low_bits = std::clamp(spare_bits, 0, 8),
          .run_bits = run_bits};
}

inline bool can_take(ReachStage stage, const Batch& batch) {
  if (stage == ReachStage::walk) return walk_can_take(batch);
  return stage == ReachStage::refilled_wall ||
         batch.goals.back().length - batch.burst <= most_lockstep_steps;
}

/// About how long a stage takes for one candidate, in vector operations of `lanes` bits. The
/// constants were fitted to timings of each stage on the same slices.
inline double cost_of(ReachStage stage, const Batch& batch, int lanes) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
  const int last_length = batch.goals.back().length;
  const double lifetime = cost.mean_steps(last_length);
  const double reaching = cost.chance_to_reach(batch.goals.front().length);
  const auto size = static_cast<double>(batch.end - batch.begin);
  const bool avx512 = lanes == 512;
  if (stage == ReachStage::walk) {
    // A family takes the first few steps once for all its members.
    const int bits = avx512 && walk_fits_16_bits(batch.degree, batch.burst) ? 20 : 32;
    const double idle = std::max(1.0, 2.0 * lanes / bits / size);
    return idle * (avx512 ? 50.0 : 62.0) * std::max(lifetime - 4.3, 1.0) * bits / lanes;
  }
  // With no gates of three inputs, a step takes nearly twice the operations.
  const double step = (avx512 ? 1.0 : 1.8) * (10 * (batch.burst + batch.skew()) + 40) / lanes;
  const double idle = std::max(1.0, lanes / size);
  if (stage == ReachStage::lockstep_wall) {
    const double longest = batch.degree - batch.burst + std::log(lanes) / cost.hazard();
    return idle * step * std::min<double>(last_length - batch.burst, longest) + 2 + 20 * reaching;
  }
  const double steps = batch.burst + lifetime;
  return idle * step * (steps + std::sqrt(6 * steps)) + 900 * reaching;
}

/// `wanted` if it can take the batch, and otherwise the cheapest that can.
inline ReachStage choose_stage(const Batch& batch, ReachStage wanted, int lanes) {
  if (wanted != ReachStage::cheapest && can_take(wanted, batch)) return wanted;
  ReachStage best = ReachStage::refilled_wall;
  for (const ReachStage stage : {ReachStage::walk, ReachStage::lockstep_wall}) {
    if (can_take(stage, batch) && cost_of(stage, batch, lanes) < cost_of(best, batch, lanes))
      best = stage;
  }
  return best;
}

}  // namespace burstcode
