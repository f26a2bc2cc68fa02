// The series of 32 generators, one to each bit, with its last terms in registers.
#pragma once

#include "lattice/gate.cuh"

namespace burstcode::gpu {

/// Registers cannot be indexed, so every loop is unrolled for `most_degree`, and skips the parts
/// that the real degree does not have.
template <int most_degree, int turn_steps>
struct RegisterSeries {
  /// Makes the next terms. Each is the sum of taps[i * direction] times the term i places before
  /// it, and the taps must be 0 for three places past the degree, and up to place turn_steps. The
  /// lanes that are not `kept` forget their past. `terms` come with a one where a lane's series
  /// starts.
  template <int direction>
  __device__ __forceinline__ void extend(const LaneBits* taps, int degree, LaneBits kept,
                                         LaneBits (&terms)[turn_steps]) {
    LaneBits sums[turn_steps] = {};
    LaneBits nearest[turn_steps];
    BURSTCODE_UNROLL
    for (int first = most_degree - word_group; first >= 0; first -= word_group) {
      if (first >= turn_steps && first >= degree) continue;
      BURSTCODE_UNROLL
      for (int down = 1; down <= word_group; ++down) {
        const int back = first + word_group - down;
        const LaneBits tap = taps[(back + 1) * direction];
        if (back < turn_steps) nearest[back] = tap;
        BURSTCODE_UNROLL
        for (int term = 0; term < turn_steps; ++term) {
          if (term <= back) sums[term] = gate<AddIfBoth>(sums[term], tap, past[back - term]);
        }
        if (back >= turn_steps) past[back] = past[back - turn_steps] & kept;
      }
    }
    BURSTCODE_UNROLL
    for (int term = 0; term < turn_steps; ++term) {
      terms[term] = gate<AddIfBoth>(terms[term], sums[term], kept);
      BURSTCODE_UNROLL
      for (int earlier = 0; earlier < turn_steps; ++earlier) {
        if (earlier < term)
          terms[term] = gate<AddIfBoth>(terms[term], nearest[term - 1 - earlier], terms[earlier]);
      }
      past[turn_steps - 1 - term] = terms[term];
    }
  }

  LaneBits past[most_degree] = {};  ///< The latest term first.
};

}  // namespace burstcode::gpu
