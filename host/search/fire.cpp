// Fire's theorem: (x^c + 1) * p corrects b bits and detects d, if c >= b + d - 1 and p is
// irreducible of degree b or more and no divisor of x^c + 1. A primitive p gives the longest block.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "burstcode/design.h"
#include "burstcode/errors.h"
#include "math/factoring.h"

namespace burstcode {

std::optional<FireCode> fire_code(std::int64_t bits, bool bits_are_data, int burst, int detect) {
  if (bits < 1 || bits > max_length || burst < 1 || burst > max_degree / 2 || detect < 0 ||
      detect > max_degree)
    throw InputError(fmt::format("no Fire code is sought for {} bits, burst {} and detection {}",
                                 bits, burst, detect));
  const int least_cycle = burst + std::max(burst, detect) - 1;
  for (int check_bits = least_cycle + burst; bits_are_data || check_bits < bits; ++check_bits) {
    for (int degree = burst; degree <= std::min(check_bits - least_cycle, 63); ++degree) {
      const std::uint64_t cycle = check_bits - degree;
      const std::uint64_t order = (std::uint64_t{1} << degree) - 1;
      const Uint128 period = Uint128{order / std::gcd(order, cycle)} * cycle;
      if (cycle % order != 0 &&
          period >= static_cast<Uint128>(bits) + (bits_are_data ? check_bits : 0))
        return FireCode{static_cast<int>(cycle), smallest_primitive(degree), burst};
    }
  }
  return std::nullopt;
}

}  // namespace burstcode
