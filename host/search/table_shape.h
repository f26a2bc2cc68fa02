// Which cells a table has, and which of its rows are the best.
#pragma once

#include <vector>

#include "burstcode/search.h"

namespace burstcode {

/// Throws InputError for ranges that are reversed, or past the limits.
void validate_table(Range bursts, Range guards);

inline bool has_higher_rate(const Code& code, const Code& other) {
  return code.data_bits() * other.cell.length > other.data_bits() * code.cell.length;
}

class Session;

/// Whether a code of a shorter guard is better if its rate is only equal.
enum class Ties { ignored, count };

/// As best(), as part of another job.
Best best_in(Session& session, int burst, std::int64_t guard, Method method, Ties ties);

/// Sorts the rows, and marks the best of each burst and guard that has all its rows.
void arrange(Table& table);

}  // namespace burstcode
