// The columns of H for one thread, kept at the top of a word, where a step takes three
// instructions.
#pragma once

#include <cstdint>
#include <type_traits>

namespace burstcode::gpu {

template <class Wide>
class Columns {
 public:
  static constexpr int width = 8 * sizeof(Wide);

  __device__ __forceinline__ Columns(std::uint64_t generator, int degree)
      : taps_(static_cast<Wide>(generator) << (width - degree)), degree_(degree) {}

  [[nodiscard]] __device__ __forceinline__ Wide next(Wide column) const {
    return (column << 1) ^ (taps_ & top_everywhere(column));
  }

  /// The column x^exponent. Squaring costs as much as twice the degree in steps, so it is used only
  /// for large exponents.
  [[nodiscard]] __device__ __forceinline__ Wide at(int exponent) const {
    int squares = 0;
    while (exponent >> squares > 4 * degree_) ++squares;
    const int unit = min(exponent >> squares, degree_ - 1);
    Wide power = Wide{1} << (width - degree_ + unit);
    for (int left = (exponent >> squares) - unit; left > 0; --left) power = next(power);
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
  __device__ __forceinline__ static Wide top_everywhere(Wide word) {
    return static_cast<Wide>(static_cast<std::make_signed_t<Wide>>(word) >> (width - 1));
  }

  [[nodiscard]] __device__ __forceinline__ Wide square(Wide column) const {
    Wide product = 0;
    Wide terms = column;
    for (int left = degree_; left > 0; --left, terms <<= 1)
      product = next(product) ^ (column & top_everywhere(terms));
    return product;
  }

  Wide taps_;
  int degree_;
};

}  // namespace burstcode::gpu
