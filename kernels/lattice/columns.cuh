// The columns of H for one thread, kept at the top of a word, where a step takes three
// instructions.
#pragma once

#include <cstdint>

#include "lattice/gate.cuh"

namespace burstcode::gpu {

/// Adds the column to the sum if the mask is all ones, and nothing if it is 0.
template <class Word>
__device__ __forceinline__ Word add_masked(Word sum, Word column, std::uint32_t mask) {
  const auto half = [&](int shift) {
    return Word{gate<AddIfBoth>(static_cast<std::uint32_t>(sum >> shift),
                                static_cast<std::uint32_t>(column >> shift), mask)}
           << shift;
  };
  if constexpr (sizeof(Word) == sizeof(std::uint32_t))
    return half(0);
  else
    return half(0) | half(32);
}

template <class Wide>
class Columns {
 public:
  static constexpr int width = 8 * sizeof(Wide);

  __device__ __forceinline__ Columns(std::uint64_t generator, int degree)
      : taps_(static_cast<Wide>(generator) << (width - degree)), degree_(degree) {}

  [[nodiscard]] __device__ __forceinline__ Wide next(Wide column) const {
    return add_masked(column << 1, taps_, top_everywhere(column));
  }

  /// Moves a column on by `count`. Returns the top terms that it had, the latest in bit 0.
  __device__ __forceinline__ std::uint32_t move_on(Wide& column, int count) const {
    std::uint32_t terms = 0;
    // A long column is kept as two words, so that the PTX has no more steps than the machine code.
    auto upper = static_cast<std::uint32_t>(column >> (width - 32));
    auto lower = static_cast<std::uint32_t>(width == 32 ? 0 : column);
    const auto step = [&] {
      const std::uint32_t top = static_cast<std::int32_t>(upper) >> 31;
      terms = __funnelshift_l(upper, terms, 1);
      upper = gate<AddIfBoth>(__funnelshift_l(lower, upper, 1), taps_ >> (width - 32), top);
      if (width == 64) lower = gate<AddIfBoth>(lower << 1, taps_, top);
    };
#pragma unroll 1
    for (; count >= 8; count -= 8) {
      BURSTCODE_UNROLL
      for (int turn = 0; turn < 8; ++turn) step();
    }
#pragma unroll 1
    for (; count > 0; --count) step();
    column = Wide{upper} << (width - 32) | lower;
    return terms;
  }

  /// The column x^exponent. Squaring costs as much as twice the degree in steps, so it is used only
  /// for large exponents.
  [[nodiscard]] __device__ __forceinline__ Wide at(int exponent) const {
    int squares = 0;
    while (exponent >> squares > 4 * degree_) ++squares;
    const int unit = min(exponent >> squares, degree_ - 1);
    Wide power = Wide{1} << (width - degree_ + unit);
    move_on(power, (exponent >> squares) - unit);
    while (squares-- > 0) {
      power = square(power);
      if (((exponent >> squares) & 1) != 0) power = next(power);
    }
    return power;
  }

  /// The same, at the bottom of the word.
  [[nodiscard]] __device__ __forceinline__ Wide low_at(int exponent) const {
    return at(exponent) >> (width - degree_);
  }

 private:
  __device__ __forceinline__ static std::uint32_t top_everywhere(Wide word) {
    return static_cast<std::int32_t>(word >> (width - 32)) >> 31;
  }

  [[nodiscard]] __device__ __forceinline__ Wide square(Wide column) const {
    Wide product = 0;
    Wide terms = column;
    for (int left = degree_; left > 0; --left, terms <<= 1)
      product = add_masked(next(product), column, top_everywhere(terms));
    return product;
  }

  Wide taps_;
  int degree_;
};

}  // namespace burstcode::gpu
