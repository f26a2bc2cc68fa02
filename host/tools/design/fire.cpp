// Fire's theorem: (x^c + 1) * p corrects b bits and detects d, if c >= b + d - 1 and p is
// irreducible of degree b or more and no divisor of x^c + 1. A primitive p gives the longest block.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "burstcode/design.h"
#include "burstcode/errors.h"
#include "common/math/factoring.h"
#include "tools/design/run.h"

namespace burstcode {
namespace {

/// A generator of exactly so many check bits that the theorem covers for the cell.
std::optional<Code> fire_code_for(const Cell& cell, int check_bits, int detect) {
  if (check_bits < 3 * cell.burst - 1 || check_bits >= cell.length || cell.length > max_length)
    return std::nullopt;
  const std::optional<FireCode> fire = fire_code(cell.length, false, cell.burst, detect);
  if (!fire || fire->cycle + degree(fire->factor) > check_bits) return std::nullopt;
  Polynomial generator = (fire->factor << fire->cycle) ^ fire->factor;
  // A multiple of a generator has only some of its codewords, so it corrects and detects as much.
  while (degree(generator) < check_bits) generator ^= generator << 1;
  return Code{generator, cell};
}

}  // namespace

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

std::optional<Code> best_fire_code(const DesignSteps& steps) {
  const DesignQuery& query = steps.query();
  const auto allowed = [&](const Cell& cell, int check_bits) {
    const std::optional<Code> code = fire_code_for(cell, check_bits, query.conditions.detect);
    return code && !steps.is_excluded(cell, check_bits) ? code : std::nullopt;
  };
  const auto at = [&](Step step) { return allowed(steps.cell_at(step), step.check_bits); };
  const int burst = query.burst.value_or(max_search_burst);
  std::optional<Code> code;
  if (!query.check_bits) {
    for (int degree = 1; degree <= max_degree && !code; ++degree) code = at({burst, degree});
  } else if (!query.burst) {
    for (int shorter = burst; shorter >= query.wrap && !code; --shorter)
      code = at({shorter, *query.check_bits});
  } else {
    code = at({burst, *query.check_bits});
    for (std::int64_t more = query.length || query.data_bits ? 0 : max_length / 2; code && more > 0;
         more /= 2) {
      const Cell cell{std::min(code->cell.length + more, max_length), burst, query.wrap};
      if (const auto longer = allowed(cell, *query.check_bits)) code = longer;
    }
  }
  return code;
}

}  // namespace burstcode
