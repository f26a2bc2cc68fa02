// Plain shift-register arithmetic modulo one generator. No filter uses it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "burstcode/polynomial.h"

namespace burstcode {

inline bool odd_parity(Polynomial bits) {
  return std::popcount(static_cast<std::uint64_t>(bits ^ (bits >> 64))) % 2 != 0;
}

/// Word must hold the whole generator.
template <class Word>
class Modulus {
 public:
  explicit Modulus(Polynomial generator)
      : generator_(static_cast<Word>(generator)), top_(degree(generator) - 1) {}

  [[nodiscard]] Word times_x(Word residue) const {
    return (residue << 1) ^ (generator_ & -(residue >> top_));
  }

  [[nodiscard]] Word over_x(Word residue) const {
    return (residue ^ (generator_ & -(residue & 1))) >> 1;
  }

  [[nodiscard]] Word product(Word left, Word right) const {
    Word sum = 0;
    for (; right != 0; right >>= 1, left = times_x(left)) sum ^= left & -(right & 1);
    return sum;
  }

  [[nodiscard]] Word power_of_x(Uint128 exponent) const {
    // The exponent's leading bits give a power that needs no reduction.
    int bit = std::max(0, degree(exponent) - degree(top_ + 1) + 1);
    Word power = Word{1} << static_cast<int>(exponent >> bit);
    while (bit-- > 0) {
      power = product(power, power);
      if (((exponent >> bit) & 1) != 0) power = times_x(power);
    }
    return power;
  }

  /// x^-exponent.
  [[nodiscard]] Word power_of_inverse(std::uint64_t exponent) const {
    Word power = 1;
    for (int bit = degree(exponent); bit >= 0; --bit) {
      power = product(power, power);
      if (((exponent >> bit) & 1) != 0) power = over_x(power);
    }
    return power;
  }

 private:
  Word generator_;
  int top_;
};

}  // namespace burstcode
