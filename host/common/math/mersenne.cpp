// Factors 2^n - 1, on which a polynomial's period depends, by trial division and Pollard's rho.
// There are only 127 such numbers, and the tests hold each to the known count of its primes.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "common/math/factoring.h"

namespace burstcode {
namespace {

/// Arithmetic modulo an odd number below 2^127, in Montgomery's form, which needs no division.
/// The number a is held as a * 2^128.
class Montgomery {
 public:
  explicit Montgomery(Uint128 modulus) : modulus_(modulus), inverse_(modulus) {
    // Each of Newton's steps doubles the count of right bits.
    while (modulus_ * inverse_ != 1) inverse_ *= 2 - modulus_ * inverse_;
  }

  [[nodiscard]] Uint128 one() const { return -modulus_ % modulus_; }

  [[nodiscard]] Uint128 difference(Uint128 left, Uint128 right) const {
    return left - right + (left < right ? modulus_ : 0);
  }

  [[nodiscard]] Uint128 product(Uint128 left, Uint128 right) const {
    return difference(upper_half(left, right), upper_half(left * right * inverse_, modulus_));
  }

  [[nodiscard]] Uint128 power(Uint128 base, Uint128 exponent) const {
    Uint128 result = one();
    for (; exponent != 0; exponent >>= 1, base = product(base, base)) {
      if ((exponent & 1) != 0) result = product(result, base);
    }
    return result;
  }

 private:
  /// The upper 128 bits of a 256-bit product.
  static Uint128 upper_half(Uint128 left, Uint128 right) {
    constexpr Uint128 low = UINT64_MAX;
    const Uint128 first = (left >> 64) * (right & low) + ((left & low) * (right & low) >> 64);
    const Uint128 second = (left & low) * (right >> 64) + (first & low);
    return (left >> 64) * (right >> 64) + (first >> 64) + (second >> 64);
  }

  Uint128 modulus_;
  Uint128 inverse_;
};

/// Smaller primes are found by trial division.
constexpr unsigned trial_limit = 1000;

/// Miller and Rabin's test, for a number with no factor below trial_limit.
bool is_prime(Uint128 number) {
  constexpr Uint128 bases = 24;
  const Montgomery ring(number);
  const Uint128 minus_one = number - ring.one();
  Uint128 odd_part = number - 1;
  int twos = 0;
  for (; (odd_part & 1) == 0; odd_part >>= 1) ++twos;
  for (Uint128 base = 1; base <= bases; ++base) {
    Uint128 value = ring.power(base, odd_part);
    if (value == ring.one()) continue;
    for (int left = twos - 1; left > 0 && value != minus_one; --left)
      value = ring.product(value, value);
    if (value != minus_one) return false;
  }
  return true;
}

/// A proper divisor of a composite number, by Pollard's rho with Brent's search for a cycle.
Uint128 proper_divisor(Uint128 number) {
  // A gcd costs as much as hundreds of products, so one gcd serves a run of steps.
  constexpr std::uint64_t steps_per_gcd = 1024;
  const Montgomery ring(number);
  for (Uint128 constant = 1;; ++constant) {
    Uint128 current = 0;
    Uint128 saved = 0;
    Uint128 differences = 1;
    Uint128 divisor = 1;
    for (std::uint64_t step = 1; divisor == 1; ++step) {
      current = ring.difference(ring.product(current, current), constant);
      differences = ring.product(differences, ring.difference(current, saved));
      // Small primes all show within the first run, so there each step gets its own gcd.
      if (step < steps_per_gcd || step % steps_per_gcd == 0)
        divisor = common_divisor(number, differences);
      if (std::has_single_bit(step)) saved = current;
    }
    if (divisor != number) return divisor;
  }
}

/// Adds the primes of a number that has no factor below trial_limit.
void add_large_primes(Uint128 number, std::vector<Uint128>& primes) {
  if (number == 1) return;
  if (is_prime(number)) return primes.push_back(number);
  const Uint128 divisor = proper_divisor(number);
  add_large_primes(divisor, primes);
  add_large_primes(number / divisor, primes);
}

}  // namespace

Uint128 common_divisor(Uint128 left, Uint128 right) {
  while (right != 0) left = std::exchange(right, left % right);
  return left;
}

std::vector<Uint128> mersenne_factors(int exponent) {
  std::vector<Uint128> primes;
  // 2^part - 1 divides the number if part divides its exponent. Taking those first leaves no
  // cofactor with two primes above 2^43.
  for (int part = 2; part <= exponent; ++part) {
    if (exponent % part != 0) continue;
    Uint128 rest = (Uint128{1} << part) - 1;
    for (const Uint128 prime : primes) {
      while (rest % prime == 0) rest /= prime;
    }
    for (unsigned trial = 3; trial < trial_limit && trial <= rest; trial += 2) {
      if (rest % trial == 0) primes.push_back(trial);
      while (rest % trial == 0) rest /= trial;
    }
    add_large_primes(rest, primes);
  }
  std::sort(primes.begin(), primes.end());
  return primes;
}

}  // namespace burstcode
