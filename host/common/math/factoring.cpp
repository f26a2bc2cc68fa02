// Factors by distinct degrees, and splits equal degrees by the trace map. FLINT and NTL can do
// this, but as distributions build them they load gf2x, whose licence is the GPL.
#include "common/math/factoring.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>
#include <utility>

#include "common/math/residue.h"

namespace burstcode {
namespace {

constexpr std::uint64_t max_factored_length = 4096;
constexpr std::size_t max_divisors = std::size_t{1} << 20;

constexpr Polynomial just_x = 2;

struct Division {
  Polynomial quotient;
  Polynomial remainder;
};

Division long_division(Polynomial dividend, Polynomial divisor) {
  Polynomial quotient = 0;
  for (int shift = 0; (shift = degree(dividend) - degree(divisor)) >= 0;) {
    quotient |= Polynomial{1} << shift;
    dividend ^= divisor << shift;
  }
  return {quotient, dividend};
}

Polynomial common_factor(Polynomial left, Polynomial right) {
  while (right != 0) left = std::exchange(right, long_division(left, right).remainder);
  return left;
}

/// The factors of a product of distinct irreducible polynomials that all have `factor_degree`.
std::vector<Polynomial> equal_degree_factors(Polynomial whole, int factor_degree) {
  if (whole == 1) return {};
  if (degree(whole) == factor_degree) return {whole};
  // The trace of a residue is 0 or 1 modulo each factor, and some power of x tells any two apart.
  const Modulus<Polynomial> ring(whole);
  for (Polynomial power = just_x;; power = ring.times_x(power)) {
    Polynomial trace = power;
    for (int term = 1; term < factor_degree; ++term) trace = ring.product(trace, trace) ^ power;
    const Polynomial part = common_factor(whole, trace);
    if (part == 1 || part == whole) continue;
    std::vector<Polynomial> factors = equal_degree_factors(part, factor_degree);
    for (const Polynomial factor :
         equal_degree_factors(long_division(whole, part).quotient, factor_degree))
      factors.push_back(factor);
    return factors;
  }
}

Uint128 order_of_irreducible(Polynomial factor) {
  Uint128 order = (Uint128{1} << degree(factor)) - 1;
  for (const Uint128 prime : mersenne_factors(degree(factor))) {
    while (order % prime == 0 && power_of_x(order / prime, factor) == 1) order /= prime;
  }
  return order;
}

/// The product of x + c over the conjugates c of an element, which has binary coefficients.
Polynomial minimal_polynomial(const Modulus<std::uint64_t>& field, std::uint64_t element) {
  std::vector<std::uint64_t> coefficients = {1};  // The highest first.
  std::uint64_t conjugate = element;
  do {
    coefficients.push_back(0);
    for (std::size_t at = coefficients.size() - 1; at > 0; --at)
      coefficients[at] ^= field.product(coefficients[at - 1], conjugate);
    conjugate = field.product(conjugate, conjugate);
  } while (conjugate != element);
  Polynomial minimal = 0;
  for (const std::uint64_t coefficient : coefficients) minimal = (minimal << 1) | coefficient;
  return minimal;
}

/// The irreducible factors of x^period + 1, for a period that divides 2^m - 1 with m up to 63.
/// They are the minimal polynomials of its roots, which all lie in GF(2^m).
std::vector<Polynomial> cyclotomic_factors(std::uint64_t period) {
  int field_degree = 1;
  while (((std::uint64_t{1} << field_degree) - 1) % period != 0) ++field_degree;
  const Modulus<std::uint64_t> field(smallest_primitive(field_degree));
  const std::uint64_t first_root =
      field.power_of_x(((std::uint64_t{1} << field_degree) - 1) / period);
  std::vector<Polynomial> factors;
  std::vector<bool> taken(period);
  std::uint64_t root = 1;
  for (std::uint64_t index = 0; index < period; ++index, root = field.product(root, first_root)) {
    if (!taken[index]) factors.push_back(minimal_polynomial(field, root));
    for (std::uint64_t conjugate = index; !taken[conjugate]; conjugate = 2 * conjugate % period)
      taken[conjugate] = true;
  }
  return factors;
}

}  // namespace

std::vector<Polynomial> irreducible_factors(Polynomial polynomial) {
  std::vector<Polynomial> factors;
  const Modulus<Polynomial> ring(polynomial);
  Polynomial rest = polynomial;
  Polynomial power = just_x;
  // x^(2^d) + x is the product of the irreducible polynomials whose degree divides d. Those of a
  // lower degree than d have left `rest` by then.
  for (int factor_degree = 1; 2 * factor_degree <= degree(rest); ++factor_degree) {
    power = ring.product(power, power);
    for (const Polynomial factor :
         equal_degree_factors(common_factor(rest, power ^ just_x), factor_degree)) {
      for (Division step{}; (step = long_division(rest, factor)).remainder == 0;
           rest = step.quotient)
        factors.push_back(factor);
    }
  }
  if (degree(rest) > 0) factors.push_back(rest);
  std::sort(factors.begin(), factors.end());
  return factors;
}

Polynomial smallest_primitive(int degree) {
  const Polynomial top = Polynomial{1} << degree;
  Polynomial factor = top | 1;
  // x^(2^degree - 1) = 1 is a quick first test.
  while (power_of_x(top - 1, factor) != 1 || period_of(irreducible_factors(factor)) != top - 1)
    factor += 2;
  return factor;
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
    for (const Polynomial factor : cyclotomic_factors(period)) factors.insert(factor);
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
