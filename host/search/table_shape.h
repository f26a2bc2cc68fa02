// Which cells a table has, and which of its rows are the best.
#pragma once

#include <vector>

#include "burstcode/search.h"

namespace burstcode {

/// Throws InputError for ranges that are reversed, or past the limits.
void validate_table(Range bursts, Range guards);

/// Sorts the rows, and marks the best of each burst and guard that has all its rows.
void arrange(Table& table);

}  // namespace burstcode
