// The wrap test of one polynomial and one goal, with the inside burst at one position.
#pragma once

#include "lattice/columns.cuh"
#include "lattice/gate.cuh"
#include "runtime/slice.cuh"
#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode::gpu {

/// Columns are divided by x^position, which puts the inside burst on their lowest bits.
template <class Wide>
struct alignas(8) Trial {
  Pair pair;
  Wide head;  ///< The column that fills the window's oldest place.
  Wide tail;  ///< The block's last column.
  int position;
};

template <class Wide>
BURSTCODE_SHARED std::uint32_t mark_of(const Trial<Wide>& trial) {
  return mark_of(trial.pair);
}

/// Wide holds a column of H, and Narrow one without the inside burst's bits. The window has `size`
/// places whatever the wrap, so that it stays in registers and a warp can mix goals.
template <class WideType, class Narrow, int size>
class WrapTester {
 public:
  using Wide = WideType;
  static constexpr int most_wrap = size + 1;

  __device__ __forceinline__ WrapTester(const Slice& slice, const Goal* goals, Pair pair)
      : slice_(slice),
        goal_(goals[goal_of(pair)]),
        generator_(slice.generator(offset_of(pair))),
        pair_(pair) {}

  [[nodiscard]] __device__ __forceinline__ Goal goal() const { return goal_; }

  [[nodiscard]] __device__ __forceinline__ Trial<Wide> start(int position) const {
    Wide head = Wide{1} << (size - 1);
    for (int step = 0; step < position; ++step) head = before(head);
    const Columns<Wide> columns(generator_, slice_.degree);
    return {pair_, head, columns.low_at(goal_.length - 1 - position), position};
  }

  __device__ __forceinline__ void move_on(Trial<Wide>& trial, int positions) const {
    for (int step = 0; step < positions; ++step) {
      trial.head = before(trial.head);
      trial.tail = before(trial.tail);
    }
    trial.position += positions;
  }

  /// If a wrapping burst has the syndrome of a burst at the trial's position, this is the number of
  /// bits that it has at the block's end. Otherwise it is 0.
  [[nodiscard]] __device__ __forceinline__ int colliding_tail(const Trial<Wide>& trial) const {
    // The head's columns cannot collide by themselves. Those under the inside burst become zero,
    // which changes no other column.
    Narrow window[size] = {};
    Wide column = trial.head;
#pragma unroll(size < 20 ? size : 1)
    for (int filled = 0; filled < size; ++filled, column = before(column))
      scalar::slide(window, outside(column), size < 20 ? filled : size);

    // A column that is too old to be in one wrapping burst with the newest counts as zero.
    std::uint32_t recent[size];
    BURSTCODE_UNROLL
    for (int age = 0; age < size; ++age) recent[age] = all_ones_if_negative(age - (goal_.wrap - 1));

    const int tail = wrap_columns(trial.position, slice_.burst, goal_).tail;
    int unused = tail;
    column = trial.tail;
#pragma unroll 1
    for (int left = tail - 1; left >= 0; --left, column = before(column)) {
      if (slide_within_wrap(window, recent, outside(column)) == 0) unused = left;
    }
    return tail - unused;
  }

 private:
  [[nodiscard]] __device__ __forceinline__ Wide before(Wide column) const {
    return (column >> 1) ^ (static_cast<Wide>(generator_ >> 1) * (column & 1));
  }

  [[nodiscard]] __device__ __forceinline__ Narrow outside(Wide column) const {
    return static_cast<Narrow>(column >> slice_.burst);
  }

  /// As `slide`, but with only the `recent` columns.
  __device__ __forceinline__ static Narrow slide_within_wrap(Narrow (&window)[size],
                                                             const std::uint32_t (&recent)[size],
                                                             Narrow column) {
    Narrow sums[size];
    Narrow newest = column;
    BURSTCODE_UNROLL
    for (int age = 0; age < size; ++age) {
      sums[age] = add_masked(newest, window[age], recent[age]);
      newest = scalar::Min(newest, sums[age]);
    }
    BURSTCODE_UNROLL
    for (int age = size - 1; age > 0; --age)
      window[age] = scalar::Min(window[age - 1], sums[age - 1]);
    window[0] = column;
    return newest;
  }

  __device__ __forceinline__ static std::uint32_t all_ones_if_negative(int number) {
    return number >> 31;
  }

  const Slice& slice_;
  Goal goal_;
  std::uint64_t generator_;
  Pair pair_;
};

}  // namespace burstcode::gpu
