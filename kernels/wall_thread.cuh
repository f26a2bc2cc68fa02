// One thread's number wall, whose 32 lanes are the bits of a word. The thread has a list of
// candidates, and gives the next to a lane as soon as that lane's own has ended.
#pragma once

#include "gate.cuh"
#include "math/wall_layout.h"
#include "slice.cuh"

namespace burstcode::gpu {

#include "math/wall_math.inc"

inline constexpr int wall_lanes = 32;

/// The steps between two refills. Their diagonals are computed together, and stay in registers.
inline constexpr int wall_stint = 16;

/// What all the walls of a slice share.
struct WallJob {
  WallLayout layout;
  /// Here `run_bits` is 0, so a run is a single index. A thread takes the index with the same low
  /// bits from each of `tiles_each` tiles in a row, and counts through the bits above them.
  WallRuns runs;
  std::uint32_t tiles;       ///< In the slice.
  std::uint32_t tiles_each;  ///< For one thread.
  std::uint32_t threads;

  // A lane reaches the first goal when it has lived this many steps of the stint at this age.
  int goal_age;
  int goal_steps;
};

/// With the wall's memory, this is all that a thread needs to go on in a later launch. The indices
/// are cut to their lowest 32 bits, since a slice's agree in the rest.
struct alignas(16) WallState {
  std::uint32_t thread;
  std::uint32_t next;      ///< The first index that no lane has had.
  std::uint32_t left;      ///< How many there are from that on.
  std::uint32_t constant;  ///< The bits that all the thread's indices share, and 0 for the others.
  int counting_bits;       ///< How many bits differ between them. They lie over the low bits.
  LaneBits busy;
  LaneBits fresh;    ///< The lanes that start on a candidate with the next stint.
  LaneBits reached;  ///< The lanes whose candidate has reached the first goal.
};

class WallThread {
 public:
  __device__ __forceinline__ WallThread(const WallJob& job, LaneBits* memory)
      : job_(job), wall_(job.layout, memory) {}

  /// The wall's memory must be 0.
  __device__ __forceinline__ void start(std::uint32_t thread) {
    const int low_bits = job_.runs.low_bits;
    const std::uint32_t tile = thread / job_.runs.in_tile * job_.tiles_each;
    const std::uint64_t first = job_.runs.first_index(tile, thread % job_.runs.in_tile);
    wall_.set_taps(wide_candidate_at(first, job_.layout.degree));
    state.thread = thread;
    state.next = static_cast<std::uint32_t>(first);
    state.left = min(job_.tiles_each, job_.tiles - tile);
    const std::uint32_t last = state.next + ((state.left - 1) << low_bits);
    state.counting_bits = 32 - __clz(static_cast<int>((state.next ^ last) >> low_bits));
    state.constant = state.next & ~(((1U << state.counting_bits) - 1) << low_bits);
    refill(~LaneBits{0});
  }

  /// Returns the lanes whose candidates have ended, by a collision or at the last goal.
  __device__ __forceinline__ LaneBits run_stint() {
    wall_.start_stint(state.fresh);
    LaneBits collisions[wall_stint];
    wall_.advance(0, collisions);

    // Each lane counts its steps in Gray code, since adding 1 then changes only one word.
    LaneBits alive = ~LaneBits{0};
    BURSTCODE_UNROLL
    for (LaneBits& digit : lived_) digit = 0;
    BURSTCODE_UNROLL
    for (int step = 1; step <= wall_stint; ++step) {
      alive &= ~collisions[step - 1];
      BURSTCODE_UNROLL
      for (int digit = 0; digit < step_digits; ++digit) {
        if ((step & -step) == 1 << digit) lived_[digit] ^= alive;
      }
    }
    BURSTCODE_UNROLL
    for (int digit = step_digits - 2; digit >= 0; --digit) lived_[digit] ^= lived_[digit + 1];

    state.reached &= ~state.fresh;
    state.reached |= wall_.aged(job_.goal_age) & lived_at_least(job_.goal_steps);
    return state.busy & (~alive | wall_.aged(job_.layout.last_age));
  }

  /// The lowest 32 bits of the index of a lane's candidate.
  [[nodiscard]] __device__ __forceinline__ std::uint32_t index_in(int lane) const {
    const int low_bits = job_.runs.low_bits;
    return state.constant |
           (number_in(wall_.taps() + 1 + low_bits, state.counting_bits, lane) << low_bits);
  }

  /// The length that a lane's candidate has reached at the end of the stint.
  [[nodiscard]] __device__ __forceinline__ int reach_in(int lane) const {
    std::uint32_t steps = 0;
    BURSTCODE_UNROLL
    for (int digit = step_digits - 1; digit >= 0; --digit)
      steps = append_bit(steps, lived_[digit], lane);
    steps += wall_stint * number_in(wall_.age(), job_.layout.age_bits, lane);
    return static_cast<int>(steps) + job_.layout.burst;
  }

  /// Gives the next indices to these lanes, from the lowest lane up, while there are any.
  __device__ __forceinline__ void refill(LaneBits lanes) {
    state.busy &= ~lanes;
    while (static_cast<std::uint32_t>(__popc(lanes)) > state.left) lanes &= lanes - 1;
    state.busy |= lanes;
    state.fresh = lanes;

    // The lanes get consecutive numbers, one bit of all the numbers at a time. `carries` marks each
    // lane whose number differs from the next lane's in the current bit.
    LaneBits carries = lanes;
    LaneBits* tap = wall_.taps() + 1 + job_.runs.low_bits;
    std::uint32_t start = state.next >> job_.runs.low_bits;
#pragma unroll 1
    for (int bit = 0; bit < state.counting_bits; ++bit, ++tap, start >>= 1) {
      // From the sixth bit up it changes at most once in a word.
      const LaneBits changed = bit < 5 ? parity_below(carries) : 0 - (carries << 1);
      const LaneBits value = changed ^ (0 - (start & 1));
      *tap = gate<Choose>(*tap, lanes, value);
      carries &= value;
    }
    state.next += __popc(lanes) << job_.runs.low_bits;
    state.left -= __popc(lanes);
  }

  WallState state{};

 private:
  static constexpr int step_digits = 5;

  /// Bit i of the result is the parity of the word's bits under i.
  __device__ __forceinline__ static LaneBits parity_below(LaneBits word) {
    word <<= 1;
    BURSTCODE_UNROLL
    for (int distance = 1; distance < wall_lanes; distance *= 2) word ^= word << distance;
    return word;
  }

  __device__ __forceinline__ static std::uint32_t append_bit(std::uint32_t number, LaneBits word,
                                                             int lane) {
    return __funnelshift_l(word << (wall_lanes - 1 - lane), number, 1);
  }

  /// The number whose bits are one lane's of `count` words, the lowest first.
  __device__ __forceinline__ static std::uint32_t number_in(const LaneBits* words, int count,
                                                            int lane) {
    std::uint32_t number = 0;
#pragma unroll 4
    for (int bit = count - 1; bit >= 0; --bit) number = append_bit(number, words[bit], lane);
    return number;
  }

  [[nodiscard]] __device__ __forceinline__ LaneBits lived_at_least(int steps) const {
    LaneBits lanes = ~LaneBits{0};
    BURSTCODE_UNROLL
    for (int digit = 0; digit < step_digits; ++digit)
      lanes = ((steps >> digit) & 1) != 0 ? lanes & lived_[digit] : lanes | lived_[digit];
    return lanes;
  }

  const WallJob& job_;
  NumberWall<wall_stint, wall_stint> wall_;
  LaneBits lived_[step_digits] =
      {};  ///< The steps of the last stint that each lane lived, in binary.
};

}  // namespace burstcode::gpu
