// What a burst-correcting code promises, and the bounds that no code passes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "burstcode/polynomial.h"

namespace burstcode {

inline constexpr std::int64_t max_length = std::int64_t{1} << 24;

/// A demand on a code: in a block of `length` bits, correct any one burst of up to `burst` bits,
/// or any one of up to `wrap` bits that runs round the block's end. Wrap 1 means none does.
struct Cell {
  std::int64_t length = 0;
  int burst = 1;
  int wrap = 1;

  /// The clean bits that a stream needs between two bursts.
  [[nodiscard]] std::int64_t guard() const { return length - wrap; }

  bool operator==(const Cell&) const = default;
};

/// A generator, and the cell that it is meant to fill.
struct Code {
  Polynomial generator = 0;
  Cell cell;

  [[nodiscard]] int check_bits() const { return degree(generator); }
  [[nodiscard]] std::int64_t data_bits() const { return cell.length - check_bits(); }
  [[nodiscard]] double rate() const;

  /// Whether the generator divides x^length + 1.
  [[nodiscard]] bool cyclic() const;

  /// (1 + R) / (1 - R) over guard / burst. Gallager's bound says that it is at most 1.
  [[nodiscard]] double gallager_efficiency() const;

  bool operator==(const Code&) const = default;
};

/// Throws InputError unless 1 <= wrap <= burst and the length is within max_length.
void validate(const Cell& cell);

/// Also requires a generator with a constant term, and a degree from 1 to length - 1.
void validate(const Code& code);

/// The number of nonzero error patterns that a code for the cell corrects.
/// Needs burst <= 63 and length > 2 * burst, as every code has.
Uint128 correctable_patterns(const Cell& cell);

/// The share of garbled blocks that a code of this size turns into wrong data, whatever its
/// generator. It is 0 for burst 0, which only detects. Any other cell must be as above.
double miscorrection_of(const Cell& cell, int check_bits);

/// Says in a sentence which bound leaves no code with so few check bits, if one does.
std::optional<std::string> excluding_bound(const Cell& cell, int check_bits);

/// The fewest check bits that the bounds allow.
int least_check_bits(const Cell& cell);

}  // namespace burstcode
