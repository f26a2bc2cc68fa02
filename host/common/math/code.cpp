// Properties of codes, their limits, and the bounds of Reiger and Hamming.
#include "burstcode/code.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/limits.h"

namespace burstcode {

double Code::rate() const {
  return static_cast<double>(data_bits()) / static_cast<double>(cell.length);
}

bool Code::cyclic() const {
  return power_of_x(cell.length, generator) == 1;
}

double Code::gallager_efficiency() const {
  return (1 + rate()) / (1 - rate()) * cell.burst / static_cast<double>(cell.guard());
}

void validate(const Cell& cell) {
  require_range("the block length", cell.length, 2, max_length);
  require_range("the burst", cell.burst, 1, max_length);
  require_range("the wrap", cell.wrap, 1, cell.burst);
}

void validate(const Code& code) {
  validate(code.cell);
  if ((code.generator & 1) == 0) {
    throw InputError(fmt::format("the generator {} has no constant term", to_hex(code.generator)));
  }
  if (code.check_bits() < 1 || code.data_bits() < 1) {
    throw InputError(fmt::format("the generator {} has degree {}; a block of {} bits needs 1 to {}",
                                 to_hex(code.generator), code.check_bits(), code.cell.length,
                                 code.cell.length - 1));
  }
}

Uint128 correctable_patterns(const Cell& cell) {
  const Uint128 inside =
      (static_cast<Uint128>(cell.length - cell.burst + 2) << (cell.burst - 1)) - 1;
  if (cell.wrap == 1) return inside;
  return inside + (static_cast<Uint128>(cell.wrap - 2) << (cell.wrap - 1)) + 1;
}

double miscorrection_of(const Cell& cell, int check_bits) {
  if (cell.burst == 0) return 0;
  return static_cast<double>(correctable_patterns(cell)) /
         static_cast<double>((Uint128{1} << check_bits) - 1);
}

std::optional<std::string> excluding_bound(const Cell& cell, int check_bits) {
  if (check_bits < 2 * cell.burst) {
    return fmt::format("Reiger's bound: bursts of {} bits need at least {} check bits", cell.burst,
                       2 * cell.burst);
  }
  if (check_bits < least_check_bits(cell)) {
    return fmt::format("the counting bound: {} bursts cannot share {} nonzero syndromes",
                       correctable_patterns(cell), (Uint128{1} << check_bits) - 1);
  }
  return std::nullopt;
}

int least_check_bits(const Cell& cell) {
  if (cell.burst > max_degree / 2 || cell.length <= 2 * std::int64_t{cell.burst}) {
    return 2 * cell.burst;
  }
  return std::max(2 * cell.burst, degree(correctable_patterns(cell)) + 1);
}

}  // namespace burstcode
