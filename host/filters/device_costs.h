// What each way of finding the reach costs on each kind of device. Only speed depends on these.
// scripts/figures/fit-costs measures a device, and prints a table in this form. It times the reach
// alone, so take a new table only if scripts/benchmark shows that whole jobs gain.
#pragma once

namespace burstcode {

/// The cost of one candidate is the sum of these, each times the figure that CostEstimate::terms
/// gives for it. The unit is six steps of the same device's refilled wall at burst 14, which is
/// about one step of a walk.
struct StageCosts {
  double step;
  double step_for_width;  ///< For a wall, for each bit of the burst.
  double candidate;
  double reached;  ///< For a candidate that reaches the first goal, and so is handed on.
};

/// The costs of a stage that the device does not have are all 0.
struct DeviceCosts {
  StageCosts walk;
  StageCosts refilled_wall;
  StageCosts lockstep_wall;
};

// clang-format off
inline constexpr DeviceCosts avx512_costs = {{0, 0, 0, 0}, {0.036, 0.009, 0, 320}, {0.02, 0.005, 0, 16}};
inline constexpr DeviceCosts avx2_costs = {{0, 0, 0, 0}, {0.036, 0.009, 0, 116}, {0.026, 0.0065, 0, 8}};
inline constexpr DeviceCosts gpu_costs = {{1, 0, 1.5, 0}, {0.07, 0.007, 0, 6}, {0, 0, 0, 0}};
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
  return {bits == 512 ? avx512_costs : avx2_costs, 0, 1.0 * bits};
}

}  // namespace burstcode
