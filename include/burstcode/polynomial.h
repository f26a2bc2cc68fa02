// Polynomials over GF(2), held as integers: bit i is the coefficient of x^i.
#pragma once

#include <bit>
#include <cstdint>
#include <string>

namespace burstcode {

__extension__ using Uint128 = unsigned __int128;
using Polynomial = Uint128;

inline constexpr int max_degree = 127;

/// The highest exponent, or -1 for the zero polynomial.
constexpr int degree(Polynomial polynomial) {
  const auto high = static_cast<std::uint64_t>(polynomial >> 64);
  return high != 0 ? 127 - std::countl_zero(high)
                   : 63 - std::countl_zero(static_cast<std::uint64_t>(polynomial));
}

/// The lowest `width` coefficients in the opposite order.
Polynomial reflected(Polynomial polynomial, int width);

/// The reciprocal polynomial. It corrects exactly what the original corrects.
inline Polynomial reversed(Polynomial polynomial) {
  return reflected(polynomial, degree(polynomial) + 1);
}

/// The degrees must sum to at most max_degree.
Polynomial product(Polynomial left, Polynomial right);

/// x^exponent mod generator, for a generator of degree 1 or more.
Polynomial power_of_x(Uint128 exponent, Polynomial generator);

/// "0x4ED".
std::string to_hex(Polynomial polynomial);

/// "x^3 + x + 1".
std::string to_terms(Polynomial polynomial);

}  // namespace burstcode
