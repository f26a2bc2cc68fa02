// What each of the CPU's walls costs on each kind of processor. They are least-squares fits to the
// times of single batches, with bursts from 11 to 20 and up to 8 spare bits. Work is counted by the
// table for AVX2, so changing that would change where a design with no proof ends.
#pragma once

namespace burstcode {

/// The cost of one candidate is the sum of these, each times the figure that CostEstimate::terms
/// gives for it. The unit is six steps of the same device's refilled wall at burst 14, which is
/// about one step of a walk.
struct StageCosts {
  double step;
  double step_for_width;  ///< For each bit of the burst.
  double reached;         ///< For a candidate that reaches the first goal, and so is handed on.
};

struct DeviceCosts {
  StageCosts refilled_wall;
  StageCosts lockstep_wall;
};

// clang-format off
inline constexpr DeviceCosts avx512_costs = {{0.036, 0.009, 320}, {0.02, 0.005, 16}};
inline constexpr DeviceCosts avx2_costs = {{0.036, 0.009, 116}, {0.026, 0.0065, 8}};
// clang-format on

/// A device, as the estimates see it.
struct Device {
  const DeviceCosts& costs;
  double lanes;  ///< How many candidates it works on at once.
};

/// The figures for AVX2 serve for every target that has no gates of three inputs.
inline Device vector_device(int bits) {
  return {bits == 512 ? avx512_costs : avx2_costs, 1.0 * bits};
}

}  // namespace burstcode
