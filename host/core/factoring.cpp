// The only file that calls FLINT.
#include "core/factoring.h"

#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>
#include <utility>

#include "burstcode/errors.h"

namespace burstcode {
namespace {

constexpr std::uint64_t max_factored_length = 4096;
constexpr std::size_t max_divisors = std::size_t{1} << 20;

/// The factors of degree up to max_degree of the polynomial with these exponents.
std::vector<Polynomial> factors_of_terms(const std::vector<std::int64_t>& exponents) {
  nmod_poly_t polynomial;
  nmod_poly_init(polynomial, 2);
  for (const std::int64_t exponent : exponents) nmod_poly_set_coeff_ui(polynomial, exponent, 1);
  nmod_poly_factor_t found;
  nmod_poly_factor_init(found);
  nmod_poly_factor(found, polynomial);
  std::vector<Polynomial> factors;
  for (slong index = 0; index < found->num; ++index) {
    const slong top = nmod_poly_degree(found->p + index);
    if (top > max_degree) continue;
    Polynomial factor = 0;
    for (slong bit = 0; bit <= top; ++bit) {
      factor |= Polynomial{nmod_poly_get_coeff_ui(found->p + index, bit)} << bit;
    }
    factors.insert(factors.end(), found->exp[index], factor);
  }
  nmod_poly_factor_clear(found);
  nmod_poly_clear(polynomial);
  std::sort(factors.begin(), factors.end());
  return factors;
}

/// By elliptic curves alone: FLINT's quadratic sieve writes a file in the working directory.
std::vector<Uint128> prime_factors(Uint128 number) {
  fmpz_t value;
  fmpz_init(value);
  fmpz_set_uiui(value, static_cast<ulong>(number >> 64), static_cast<ulong>(number));
  fmpz_factor_t found;
  fmpz_factor_init(found);
  const bool complete = fmpz_factor_smooth(found, value, 70, 1) != 0;
  std::vector<Uint128> primes;
  for (slong index = 0; index < found->num; ++index) {
    Uint128 prime = 0;
    for (int bit = 0; bit <= max_degree; ++bit) {
      prime |= static_cast<Uint128>(fmpz_tstbit(found->p + index, bit)) << bit;
    }
    primes.push_back(prime);
  }
  fmpz_factor_clear(found);
  fmpz_clear(value);
  flint_cleanup();
  if (!complete) throw RunError("FLINT could not factor the order of a field");
  return primes;
}

/// The primes of 2^exponent - 1. Those of its algebraic factors go first, and leave little.
std::vector<Uint128> mersenne_primes(int exponent) {
  std::vector<Uint128> primes;
  for (int part = 2; part <= exponent; ++part) {
    if (exponent % part != 0) continue;
    Uint128 rest = (Uint128{1} << part) - 1;
    for (const Uint128 prime : primes) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) continue;
    for (const Uint128 prime : prime_factors(rest)) primes.push_back(prime);
  }
  return primes;
}

Uint128 order_of_irreducible(Polynomial factor) {
  Uint128 order = (Uint128{1} << degree(factor)) - 1;
  for (const Uint128 prime : mersenne_primes(degree(factor))) {
    while (order % prime == 0 && power_of_x(order / prime, factor) == 1) order /= prime;
  }
  return order;
}

Uint128 common_divisor(Uint128 left, Uint128 right) {
  while (right != 0) left = std::exchange(right, left % right);
  return left;
}

}  // namespace

std::vector<Polynomial> irreducible_factors(Polynomial polynomial) {
  std::vector<std::int64_t> exponents;
  for (int bit = 0; bit <= degree(polynomial); ++bit) {
    if (((polynomial >> bit) & 1) != 0) exponents.push_back(bit);
  }
  return factors_of_terms(exponents);
}

Uint128 period_of(const std::vector<Polynomial>& factors) {
  Uint128 period = 1;
  std::size_t most_repeats = 1;
  for (const Polynomial factor : std::set(factors.begin(), factors.end())) {
    const Uint128 order = order_of_irreducible(factor);
    period = period / common_divisor(period, order) * order;
    most_repeats =
        std::max<std::size_t>(most_repeats, std::count(factors.begin(), factors.end(), factor));
  }
  return period * std::bit_ceil(most_repeats);
}

std::optional<std::vector<std::uint64_t>> cyclic_generators(std::int64_t length, int degree) {
  // x^length + 1 is (x^odd + 1)^repeats. Its factors of degree d all divide x^(2^d - 1) + 1.
  const std::int64_t repeats = length & -length;
  std::set<std::uint64_t> periods;
  for (int part = 1; part <= degree; ++part) {
    periods.insert(std::gcd<std::uint64_t>(length / repeats, (std::uint64_t{1} << part) - 1));
  }
  if (*periods.rbegin() > max_factored_length) return std::nullopt;
  std::set<Polynomial> factors;
  for (const std::uint64_t period : periods) {
    for (const Polynomial factor : factors_of_terms({0, static_cast<std::int64_t>(period)})) {
      factors.insert(factor);
    }
  }

  std::vector<std::uint64_t> divisors = {1};
  for (const Polynomial factor : factors) {
    for (std::size_t index = 0, count = divisors.size(); index < count; ++index) {
      Polynomial divisor = divisors[index];
      for (std::int64_t used = 0; used < repeats; ++used) {
        if (burstcode::degree(divisor) + burstcode::degree(factor) > degree) break;
        divisor = product(divisor, factor);
        divisors.push_back(static_cast<std::uint64_t>(divisor));
      }
      if (divisors.size() > max_divisors) return std::nullopt;
    }
  }
  std::erase_if(divisors, [degree](std::uint64_t divisor) { return divisor >> degree == 0; });
  std::sort(divisors.begin(), divisors.end());
  return divisors;
}

}  // namespace burstcode
