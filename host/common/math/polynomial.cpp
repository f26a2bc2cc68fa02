// Arithmetic and printing of polynomials over GF(2).
#include "burstcode/polynomial.h"

#include <fmt/format.h>

#include "common/math/candidate.h"
#include "common/math/residue.h"

namespace burstcode {

Polynomial reflected(Polynomial polynomial, int width) {
  return width <= 0 ? 0 : wide_mirror(polynomial, width - 1);
}

Polynomial product(Polynomial left, Polynomial right) {
  Polynomial sum = 0;
  for (; right != 0; right >>= 1, left <<= 1) sum ^= left & -(right & 1);
  return sum;
}

Polynomial power_of_x(Uint128 exponent, Polynomial generator) {
  return degree(generator) < 64 ? Modulus<std::uint64_t>(generator).power_of_x(exponent)
                                : Modulus<Polynomial>(generator).power_of_x(exponent);
}

std::string to_hex(Polynomial polynomial) {
  return fmt::format("0x{:X}", polynomial);
}

std::string to_terms(Polynomial polynomial) {
  std::string text;
  for (int exponent = degree(polynomial); exponent >= 0; --exponent) {
    if (((polynomial >> exponent) & 1) == 0) continue;
    if (!text.empty()) text += " + ";
    text += exponent == 0 ? "1" : exponent == 1 ? "x" : fmt::format("x^{}", exponent);
  }
  return text.empty() ? "0" : text;
}

}  // namespace burstcode
