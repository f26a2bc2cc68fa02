// Factors of polynomials and of 2^n - 1, against trial division and against known counts.
#include "common/math/factoring.h"

#include <algorithm>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

bool divides(Polynomial divisor, Polynomial dividend) {
  while (degree(dividend) >= degree(divisor))
    dividend ^= divisor << (degree(dividend) - degree(divisor));
  return dividend == 0;
}

bool is_irreducible_by_trial(Polynomial polynomial) {
  for (Polynomial divisor = 2; 2 * degree(divisor) <= degree(polynomial); ++divisor) {
    if (divides(divisor, polynomial)) return false;
  }
  return true;
}

TEST(Factoring, FindsEveryPrimeOfEveryMersenneNumber) {
  // How many distinct primes divide 2^n - 1, from n = 1 on, as SymPy's factorint counts them.
  const std::size_t counts[max_degree] = {
      0,  1, 1, 2,  1, 2,  1, 3,  2, 3,  2, 4,  1, 3, 3, 4,  1, 4,  1, 5,  3, 4,  2, 6,  3, 3,
      3,  6, 3, 6,  1, 5,  4, 3,  4, 8,  2, 3,  4, 7, 2, 6,  3, 7,  6, 4,  3, 9,  2, 7,  5, 7,
      3,  6, 6, 8,  4, 6,  2, 11, 1, 3,  6, 7,  3, 8, 2, 7,  4, 9,  3, 12, 3, 5,  7, 7,  4, 7,
      3,  9, 6, 5,  2, 12, 3, 5,  6, 10, 1, 11, 5, 9, 3, 6,  5, 12, 2, 5,  8, 12, 2, 10, 2, 10,
      10, 6, 1, 12, 2, 11, 6, 11, 5, 8,  6, 9,  9, 6, 6, 15, 4, 3,  5, 8,  5, 11, 1};
  for (int exponent = 1; exponent <= max_degree; ++exponent) {
    const std::vector<Uint128> primes = mersenne_factors(exponent);
    EXPECT_EQ(primes.size(), counts[exponent - 1]) << exponent;
    Uint128 rest = (Uint128{1} << exponent) - 1;
    for (const Uint128 prime : primes) {
      ASSERT_TRUE(prime > 1 && rest % prime == 0) << exponent;
      while (rest % prime == 0) rest /= prime;
    }
    EXPECT_TRUE(rest == 1) << exponent;
  }
}

TEST(Factoring, TakesApartAProductOfKnownFactors) {
  std::mt19937_64 random(5);
  for (int turn = 0; turn < 600; ++turn) {
    // Few degrees make repeated factors, and factors of equal degree, common.
    const int least_degree = 1 + turn % 16;
    std::vector<Polynomial> factors;
    Polynomial whole = 1;
    while (degree(whole) + least_degree + 2 <= max_degree) {
      const Polynomial top = Polynomial{1} << (least_degree + random() % 3);
      const Polynomial factor = top | (random() % top);
      if (!is_irreducible_by_trial(factor)) continue;
      factors.push_back(factor);
      whole = product(whole, factor);
    }
    std::sort(factors.begin(), factors.end());
    ASSERT_TRUE(irreducible_factors(whole) == factors) << to_hex(whole);
  }
}

TEST(Factoring, TellsTwoLargeFactorsApart) {
  // This trinomial is primitive, and so is its reversal.
  const Polynomial trinomial = (Polynomial{1} << 63) | 3;
  EXPECT_TRUE(smallest_primitive(63) == trinomial);
  EXPECT_TRUE(irreducible_factors(product(trinomial, reversed(trinomial))) ==
              (std::vector{trinomial, reversed(trinomial)}));
}

TEST(Factoring, ListsExactlyTheCyclicGenerators) {
  for (int degree = 1; degree <= 9; ++degree) {
    for (int length = degree + 1; length <= 130; ++length) {
      std::vector<std::uint64_t> expected;
      for (std::uint64_t generator = (1U << degree) | 1; generator >> degree == 1; generator += 2) {
        if (power_of_x(length, generator) == 1) expected.push_back(generator);
      }
      ASSERT_EQ(cyclic_generators(length, degree), expected) << length << " " << degree;
    }
  }
  // 2 has order 60 modulo 61, so x^61 + 1 is x + 1 times one irreducible polynomial.
  EXPECT_EQ(cyclic_generators(61, 60), std::vector{(std::uint64_t{1} << 61) - 1});
}

}  // namespace
}  // namespace burstcode::test
