// The usual code for long bursts. A burst of b bits touches up to ceil((b - 1) / m) + 1 symbols of
// m bits, and each must fall to another code. A code has 2 check symbols, and at most 2^m - 1 in
// all.
#include <fmt/format.h>

#include <algorithm>

#include "common/system/limits.h"
#include "tools/design/steps.h"

namespace burstcode {

std::optional<ReedSolomon> reed_solomon(std::int64_t bits, bool bits_are_data, std::int64_t burst) {
  constexpr int widest_symbol = 32;
  require_range("the bits", bits, 1, max_length);
  require_range("`burst`", burst, 1, max_length);
  const auto rounded_up = [](std::int64_t count, std::int64_t each) {
    return (count + each - 1) / each;
  };
  std::optional<ReedSolomon> best;
  for (int symbol = 2; symbol <= widest_symbol; ++symbol) {
    const std::int64_t room = (std::int64_t{1} << symbol) - (bits_are_data ? 3 : 1);
    const std::int64_t depth =
        std::max(rounded_up(burst - 1, symbol) + 1, rounded_up(rounded_up(bits, symbol), room));
    const std::int64_t check_bits = 2 * depth * symbol;
    if ((bits_are_data || check_bits < bits) && (!best || check_bits < best->check_bits))
      best = {symbol, depth, check_bits};
  }
  return best;
}

std::string reed_solomon_hint(const DesignQuery& query) {
  const std::int64_t bits = query.data_bits.value_or(query.length.value_or(0));
  if (!query.burst || *query.burst > max_length || bits < 1 || bits > max_length) return "";
  const auto code = reed_solomon(bits, query.data_bits.has_value(), *query.burst);
  if (!code) return "";
  return fmt::format(
      ". For so long a burst, take an interleaved Reed-Solomon code: {} codes with symbols of {} "
      "bits need {} check bits",
      code->depth, code->symbol_bits, code->check_bits);
}

void require_burst(const DesignQuery& query) {
  if (query.burst > max_search_burst)
    throw InputError(fmt::format("`burst` must be from 1 to {}, not {}{}", max_search_burst,
                                 query.burst.value_or(0), reed_solomon_hint(query)));
  if (query.burst) require_range("`burst`", *query.burst, 1, max_search_burst);
}

}  // namespace burstcode
