// The choice between the walk and the wall on a GPU. Only speed depends on it. Work is in steps of
// the walk, and the constants were fitted to the simulator's counts.
#pragma once

#include <algorithm>
#include <cmath>

#include "search/cost_estimate.h"
#include "search/reach_stage.h"

namespace burstcode::gpu {

/// The work of one step of a thread's wall, for all its 32 candidates.
inline double thread_wall_step(const Batch& batch) {
  return (11.0 * (batch.burst + batch.skew()) + batch.degree + 30) / 29;
}

inline bool takes_wall(const Batch& batch, ReachStage wanted, int multiprocessors) {
  if (!walk_can_take(batch)) return true;
  if (wanted != ReachStage::cheapest) return wanted != ReachStage::walk;
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree);
  const int last_length = batch.goals.back().length;
  const double steps = cost.mean_steps(last_length);
  // The device waits for the longest-lived candidate, which is why small batches walk.
  constexpr double threads_to_fill_one = 128;
  const double last_steps = cost.longest_steps(last_length) * threads_to_fill_one *
                            multiprocessors / static_cast<double>(batch.end - batch.begin);
  const double by_walk = 1.3 * std::max(steps - 4, 1.0) + 2 + 2 * last_steps;
  const double by_wall = thread_wall_step(batch) * ((batch.burst + steps + 8) / 32 + last_steps) +
                         8 * cost.chance_to_reach(batch.goals.front().length);
  return by_wall < by_walk;
}

}  // namespace burstcode::gpu
