// Factors and periods of polynomials over GF(2).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

/// The irreducible factors in ascending order, each as often as it divides.
std::vector<Polynomial> irreducible_factors(Polynomial polynomial);

/// The smallest polynomial of a degree whose period is 2^degree - 1.
Polynomial smallest_primitive(int degree);

/// The least n for which the product of the factors divides x^n + 1. None may be x.
Uint128 period_of(const std::vector<Polynomial>& factors);

/// The divisors of x^length + 1 of one degree, up to 63, in ascending order.
/// Nothing if they would take too long to find or to list.
std::optional<std::vector<std::uint64_t>> cyclic_generators(std::int64_t length, int degree);

/// The distinct primes that divide 2^exponent - 1, ascending. The exponent is from 1 to max_degree.
std::vector<Uint128> mersenne_factors(int exponent);

/// std::gcd does not take 128-bit numbers in standard C++.
Uint128 common_divisor(Uint128 left, Uint128 right);

}  // namespace burstcode
