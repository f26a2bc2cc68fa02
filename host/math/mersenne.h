// The prime factors of 2^n - 1, which decide the order of an element of GF(2^n).
#pragma once

#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

/// The distinct primes that divide 2^exponent - 1, ascending. The exponent is from 1 to max_degree.
std::vector<Uint128> mersenne_factors(int exponent);

/// std::gcd does not take 128-bit numbers in standard C++.
Uint128 common_divisor(Uint128 left, Uint128 right);

}  // namespace burstcode
