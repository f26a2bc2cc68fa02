// Which cells a table has, and which of its rows are the best.
#pragma once

#include "burstcode/search.h"

namespace burstcode {

/// Throws InputError for ranges that are reversed, or past the limits.
void validate_table(Range bursts, Range guards);

inline bool has_higher_rate(const Code& code, const Code& other) {
  return code.data_bits() * other.cell.length > other.data_bits() * code.cell.length;
}

/// Sorts the rows, and marks the best of each burst and guard that has all its rows.
void arrange(Table& table);

}  // namespace burstcode
