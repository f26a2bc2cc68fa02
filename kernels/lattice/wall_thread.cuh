// One thread's number wall, whose 32 lanes are the bits of a word. The thread has a list of
// candidates, and gives the next to a lane as soon as that lane's own has ended.
#pragma once

#include <bit>
#include <type_traits>

#include "lattice/gate.cuh"
#include "runtime/slice.cuh"

namespace burstcode::gpu {

inline constexpr int wall_lanes = 32;

/// A thread counts the turns of a stint in two bits, and a third for a lane that lives through all.
inline constexpr int most_turns = 4;

/// A wall of any size, with all of its state in shared memory.
class SharedWall : public NumberWall<16, 16> {
 public:
  static constexpr int turn_steps = 16;
  static constexpr int register_words = 0;

  using NumberWall::NumberWall;

  static int shared_words(const WallLayout& layout) { return layout.words; }

  template <class Visit>
  __device__ __forceinline__ void for_each_register(Visit /*visit*/) {}
};

/// What all the walls of a slice share.
struct WallJob {
  WallLayout layout;
  /// Here `run_bits` is 0, so a run is a single index. A thread takes the index with the same low
  /// bits from each of `tiles_each` tiles in a row, and counts through the bits above them.
  WallRuns runs;
  std::uint32_t tiles;       ///< In the slice.
  std::uint32_t tiles_each;  ///< For one thread.
  std::uint32_t threads;
  int shared_words;  ///< For one thread.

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

  // These two measure long lives without the ages, so that they show a fault in those.
  LaneBits unbroken;  ///< The lanes that have kept their candidate since the period began.
  LaneBits watched;   ///< The lanes that have kept it for a whole period.

  /// It starts from thread_mark, and gains the index of each candidate that ends.
  std::uint32_t mark;
  std::uint32_t padding;
};

// Nothing would write any unnamed padding, which a later launch would then read.
static_assert(std::has_unique_object_representations_v<WallState>);

/// Squares cannot be summed a bit at a time. So a wall's digest has a mark for each thread, made
/// from its first index and the plain sum of all its indices.
BURSTCODE_SHARED std::uint32_t thread_mark(std::uint32_t first_index) {
  return first_index * golden_ratio;
}

/// `Wall` is SharedWall or a RegisterWall.
template <class Wall>
class WallThread {
 public:
  __device__ __forceinline__ WallThread(const WallJob& job, LaneBits* memory)
      : job_(job), wall_(job.layout, memory) {}

  __device__ __forceinline__ Wall& wall() { return wall_; }

  /// The wall's memory must be 0.
  __device__ __forceinline__ void start(std::uint32_t thread) {
    const int low_bits = job_.runs.low_bits;
    const std::uint32_t tile = thread / job_.runs.in_tile * job_.tiles_each;
    const std::uint64_t first = job_.runs.first_index(tile, thread % job_.runs.in_tile);
    wall_.set_taps(wide_candidate_at(first, job_.layout.degree));
    state.thread = thread;
    state.next = static_cast<std::uint32_t>(first);
    state.mark = thread_mark(state.next);
    state.left = min(job_.tiles_each, job_.tiles - tile);
    const std::uint32_t last = state.next + ((state.left - 1) << low_bits);
    state.counting_bits = 32 - __clz(static_cast<int>((state.next ^ last) >> low_bits));
    state.constant = state.next & ~(((1U << state.counting_bits) - 1) << low_bits);
    refill(~LaneBits{0}, 0);
  }

  /// Whether each of the thread's indices is in the slice, and not above its reversal.
  [[nodiscard]] __device__ __forceinline__ bool wants_all() const {
    const WallRuns& runs = job_.runs;
    const std::uint32_t tile = state.thread / runs.in_tile * job_.tiles_each;
    const std::uint64_t tiles = min(job_.tiles_each, job_.tiles - tile);
    return runs.wants_all(runs.tile_start(tile), tiles << runs.low_bits,
                          state.thread % runs.in_tile);
  }

  /// Returns the lanes whose candidates have ended, by a collision or at the last goal.
  __device__ __forceinline__ LaneBits run_stint() {
    wall_.start_stint(state.fresh);
    LaneBits alive = ~LaneBits{0};
    BURSTCODE_UNROLL
    for (LaneBits& digit : lived_) digit = 0;
#pragma unroll 1
    for (int step = 0; step < job_.layout.stint; step += turn_steps) {
      LaneBits collisions[turn_steps];
      wall_.advance(step, collisions);
      count_steps(collisions, alive);
    }
    BURSTCODE_UNROLL
    for (int digit = turn_digits - 2; digit >= 0; --digit) lived_[digit] ^= lived_[digit + 1];

    state.reached &= ~state.fresh;
    state.reached |= wall_.ages().aged(job_.goal_age) & lived_at_least(job_.goal_steps);
    return state.busy & (~alive | wall_.ages().aged(job_.layout.last_age));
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
    steps += job_.layout.stint * number_in(wall_.ages().words, job_.layout.age_bits, lane);
    return static_cast<int>(steps) + job_.layout.burst;
  }

  __device__ __forceinline__ void start_period() {
    state.watched = state.unbroken;
    state.unbroken = state.busy;
  }

  /// Gives the next indices to these lanes, from the lowest lane up, while there are any. First it
  /// adds to the mark the indices in the lanes of `dropped`, as their taps have them.
  __device__ __forceinline__ void refill(LaneBits lanes, LaneBits dropped) {
    state.busy &= ~lanes;
    state.unbroken &= ~lanes;
    state.watched &= ~lanes;
    while (static_cast<std::uint32_t>(__popc(lanes)) > state.left) lanes &= lanes - 1;
    state.busy |= lanes;
    state.fresh = lanes;

    // The lanes get consecutive numbers, one bit of all the numbers at a time. `carries` marks each
    // lane whose number differs from the next lane's in the current bit.
    LaneBits carries = lanes;
    LaneBits* tap = wall_.taps() + 1 + job_.runs.low_bits;
    std::uint32_t start = state.next >> job_.runs.low_bits;
    std::uint32_t sum = 0;
    const auto write_bit = [&](LaneBits changed, std::uint32_t weight) {
      sum += __popc(*tap & dropped) * weight;
      const LaneBits value = changed ^ (0 - (start & 1));
      *tap = gate<Choose>(*tap, lanes, value);
      carries &= value;
      ++tap;
      start >>= 1;
    };
    const LaneBits* const end = tap + state.counting_bits;
    BURSTCODE_UNROLL
    for (int bit = 0; bit < 5 && tap != end; ++bit) write_bit(parity_below(carries), 1 << bit);
      // From the sixth bit up it changes at most once in a word.
#pragma unroll 1
    for (std::uint32_t weight = 32; tap != end; weight *= 2) write_bit(0 - (carries << 1), weight);
    state.next += __popc(lanes) << job_.runs.low_bits;
    state.left -= __popc(lanes);
    state.mark += (sum << job_.runs.low_bits) + __popc(dropped) * state.constant;
  }

  WallState state{};

 private:
  static constexpr int turn_steps = Wall::turn_steps;
  static constexpr int turn_digits = std::countr_zero(unsigned{turn_steps});
  static constexpr int step_digits = turn_digits + std::bit_width(unsigned{most_turns});

  /// Within a turn each lane counts its steps in Gray code, since adding 1 then changes only one
  /// word. That count goes round to 0 at the turn's end, and the turns are counted in binary.
  __device__ __forceinline__ void count_steps(const LaneBits (&collisions)[turn_steps],
                                              LaneBits& alive) {
    BURSTCODE_UNROLL
    for (int step = 1; step <= turn_steps; ++step) {
      alive = gate<UnlessAny>(collisions[step - 1], 0, alive);
      BURSTCODE_UNROLL
      for (int digit = 0; digit < turn_digits; ++digit) {
        if (min(step & -step, turn_steps / 2) == 1 << digit) lived_[digit] ^= alive;
      }
    }
    LaneBits carry = alive;
    BURSTCODE_UNROLL
    for (int digit = turn_digits; digit < step_digits; ++digit) {
      lived_[digit] ^= carry;
      carry &= ~lived_[digit];
    }
  }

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

  /// The number whose bits are one lane's of `count` words, the lowest first. It reads up to three
  /// words more, and ignores them.
  __device__ __forceinline__ static std::uint32_t number_in(const LaneBits* words, int count,
                                                            int lane) {
    std::uint32_t number = 0;
#pragma unroll 1
    for (const LaneBits* group = words + ((count + word_group - 1) & -word_group);
         group != words;) {
      group -= word_group;
      BURSTCODE_UNROLL
      for (int bit = word_group - 1; bit >= 0; --bit) number = append_bit(number, group[bit], lane);
    }
    return number & ~(~0U << count);
  }

  [[nodiscard]] __device__ __forceinline__ LaneBits lived_at_least(int steps) const {
    LaneBits lanes = ~LaneBits{0};
    BURSTCODE_UNROLL
    for (int digit = 0; digit < step_digits; ++digit)
      lanes = gate<Majority>(lanes, lived_[digit], ((steps >> digit) & 1) - 1);
    return lanes;
  }

  const WallJob& job_;
  Wall wall_;
  /// The steps of the last stint that each lane lived, in binary.
  LaneBits lived_[step_digits] = {};
};

}  // namespace burstcode::gpu
