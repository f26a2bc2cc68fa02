// A wall whose rows and series stay in registers, so that a multiprocessor holds eight warps of
// them. Shared memory has only what must be indexed: the taps and the ages.
#pragma once

#include "lattice/register_series.cuh"

namespace burstcode::gpu {

/// It has the interface of SharedWall. It is the wall of each generator's reversal, which has the
/// same reach, since then the taps of the latest terms are at fixed places whatever the degree.
template <int most_burst, int most_degree, int width>
class RegisterWall {
 public:
  static constexpr int turn_steps = 8;
  static constexpr int most_spare = 8;
  static constexpr int register_words = 4 * (most_burst - 1) + most_spare + most_degree;

  static bool can_take(const WallQuestion& question) {
    return question.skew == 0 && question.burst >= 2 && question.burst <= most_burst &&
           question.degree <= std::min(most_degree, 2 * question.burst + most_spare);
  }

  static int shared_words(const WallLayout& layout) {
    return layout.age_bits + std::max(layout.degree, turn_steps) + word_group;
  }

  __device__ __forceinline__ RegisterWall(const WallLayout& layout, LaneBits* memory)
      : layout_(layout), memory_(memory) {}

  [[nodiscard]] __device__ __forceinline__ LaneBits* taps() const {
    return memory_ + layout_.age_bits;
  }

  [[nodiscard]] __device__ __forceinline__ LaneAges ages() const {
    return {memory_, layout_.age_bits};
  }

  __device__ __forceinline__ void set_taps(Polynomial generator) const {
    auto terms = static_cast<std::uint64_t>(generator);
#pragma unroll 1
    for (LaneBits* tap = taps(); terms != 0; ++tap, terms >>= 1) *tap = 0 - (terms & 1);
  }

  __device__ __forceinline__ void start_stint(LaneBits fresh) {
    fresh_ = fresh;
    ages().start_stint(~fresh);
    BURSTCODE_UNROLL
    for (int row = 0; row < most_burst - 1; ++row) {
      if (row % word_group == 0 && row >= layout_.burst - 1) break;
      BURSTCODE_UNROLL
      for (LaneBits& word : rows_[row]) word &= ~fresh;
    }
    BURSTCODE_UNROLL
    for (LaneBits& value : last_row_) value &= ~fresh;
  }

  __device__ __forceinline__ void advance(int /*step*/, LaneBits (&collisions)[turn_steps]) {
    LaneBits terms[turn_steps] = {fresh_};
    series_.template extend<1>(taps(), layout_.degree, ~fresh_, terms);
    fresh_ = 0;
    LaneBits values[turn_steps];
    BURSTCODE_UNROLL
    for (int part = 0; part < turn_steps; part += width) {
      WallFront<width> front(terms + part, rows_[0]);
      const LaneBits left = part == 0 ? last_row_[most_spare - 1] : values[part - 1];
      go_down<1>(front, left, values + part, collisions + part);
    }
    find_windows<0, most_spare>(values, collisions);
    BURSTCODE_UNROLL
    for (int at = 0; at < most_spare; ++at) last_row_[at] = values[turn_steps - most_spare + at];
  }

  /// Calls `visit` with each word that a later launch needs in order to go on.
  template <class Visit>
  __device__ __forceinline__ void for_each_register(Visit visit) {
    BURSTCODE_UNROLL
    for (int word = 0; word < 4 * (most_burst - 1); ++word) visit(rows_[word / 4][word % 4]);
    BURSTCODE_UNROLL
    for (LaneBits& value : last_row_) visit(value);
    BURSTCODE_UNROLL
    for (LaneBits& term : series_.past) visit(term);
  }

 private:
  /// Takes the front through the rows from `row` on. `left` is the last row's value before these.
  ///
  /// A loop with an exit would have the compiler copy, at each row, the words of all the rows below
  /// it. So the rows are nested, and each is saved on the way back up.
  template <int row>
  __device__ __forceinline__ void go_down(WallFront<width>& front, LaneBits left, LaneBits* values,
                                          LaneBits* from_top) {
    if constexpr (row < most_burst - 1) {
      if (__builtin_expect(row < layout_.burst - 1, 1)) {
        LaneBits saved[4] = {rows_[row][0], rows_[row][1], rows_[row][2], rows_[row][3]};
        front.add_row(saved);
        go_down<row + 1>(front, left, values, from_top);
        BURSTCODE_UNROLL
        for (int word = 0; word < 4; ++word)
          asm volatile("mov.b32 %0, %1;" : "=r"(rows_[row][word]) : "r"(saved[word]));
        return;
      }
    }
    front.add_last_row(left);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      values[at] = front.row[at + 2].value;
      from_top[at] = front.diagonals[at].from_top;
    }
  }

  /// Keeps in `from_top` the entries that end more than `spare` zeros side by side. It finds the
  /// code for that number, which is from `least` to `most`, by bisection.
  template <int least, int most>
  __device__ __forceinline__ void find_windows(const LaneBits (&values)[turn_steps],
                                               LaneBits (&from_top)[turn_steps]) const {
    if constexpr (constexpr int middle = (least + most) / 2; least < most) {
      if (layout_.spare <= middle) return find_windows<least, middle>(values, from_top);
      find_windows<middle + 1, most>(values, from_top);
    } else {
      const auto value = [&](int at) { return at < 0 ? last_row_[most_spare + at] : values[at]; };
      // Two neighbouring entries share all of their zeros but one.
      BURSTCODE_UNROLL
      for (int at = 0; at < turn_steps; at += 2) {
        LaneBits ones = 0;
        BURSTCODE_UNROLL
        for (int back = 0; back < most; ++back) ones |= value(at - back);
        from_top[at] = gate<UnlessAny>(ones, value(at - most), from_top[at]);
        from_top[at + 1] = gate<UnlessAny>(ones, value(at + 1), from_top[at + 1]);
      }
    }
  }

  const WallLayout& layout_;
  LaneBits* memory_;
  LaneBits fresh_ = 0;
  RegisterSeries<most_degree, turn_steps> series_;
  LaneBits rows_[most_burst - 1][4] = {};
  LaneBits last_row_[most_spare] = {};  ///< Its latest values.
};

}  // namespace burstcode::gpu
