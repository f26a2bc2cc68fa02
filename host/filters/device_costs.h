// What each way of finding the reach costs on each kind of device. Only speed depends on these.
// scripts/figures/fit-costs measures a device, and prints a table in this form. It times the reach
// alone, so take a new table only if scripts/benchmark shows that whole jobs gain.
#pragma once

namespace burstcode {

/// The cost of one candidate is the sum of these, each times the figure that CostEstimate::terms
/// gives for it. The unit is one step of the walk on the same device, with rows of 32 bits.
struct StageCosts {
  double step;
  double step_for_width;  ///< For a wall, for each bit of the burst. For a walk, if past 16 bits.
  double candidate;
  double reached;  ///< For a candidate that reaches the first goal, and so is handed on.
};

struct DeviceCosts {
  StageCosts walk;
  StageCosts refilled_wall;
  StageCosts lockstep_wall;  ///< All 0 if the device has none.
};

// clang-format off
inline constexpr DeviceCosts avx512_costs = {{0.625, 0.375, 0, 0}, {0.025, 0.00625, 0, 288}, {0.025, 0.00625, 0.64, 6.4}};
inline constexpr DeviceCosts avx2_costs = {{1, 0, 0, 0}, {0.036, 0.009, 0, 116}, {0.036, 0.009, 0.26, 2.6}};
inline constexpr DeviceCosts gpu_costs = {{1, 0, 1.5, 0}, {0.028, 0.0108, 0, 6}, {0, 0, 0, 0}};
// clang-format on

/// A device, as the estimates see it.
struct Device {
  const DeviceCosts& costs;
  double walk_lanes;  ///< How many candidates it works on at once, with the walk and with a wall.
  double wall_lanes;
};

/// A GPU's multiprocessor is busy with about four warps, and a thread's wall has 32 candidates.
inline Device gpu_device(int multiprocessors) {
  return {gpu_costs, 128.0 * multiprocessors, 32 * 128.0 * multiprocessors};
}

/// The figures for AVX2 serve for every target that has no gates of three inputs.
inline Device vector_device(int bits) {
  return {bits == 512 ? avx512_costs : avx2_costs, bits / 16.0, 1.0 * bits};
}

}  // namespace burstcode
