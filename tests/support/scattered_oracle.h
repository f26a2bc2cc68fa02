// Distances and scattered errors, by a list of every pattern.
#pragma once

#include "support/oracles.h"

namespace burstcode {

inline void PrintTo(const Scattered& row, std::ostream* out) {
  *out << row.errors << " bits: " << static_cast<double>(row.patterns) << ", "
       << static_cast<double>(row.miscorrected) << ", " << static_cast<double>(row.undetected);
}

namespace test {

/// The columns are those of the places, in the order of sending.
Scattered scattered_by_definition(const Columns& columns, const Cell& cell, int errors);
Scattered scattered_by_definition(const Code& code, int errors);

/// The fewest columns with sum zero, found from the lightest way to reach each syndrome.
int distance_by_syndromes(const Columns& columns, int bits);
int distance_by_syndromes(const Code& code);

/// The longest block, up to `limit`, with a distance of 4, 5 or 6. It keeps plain sets of the
/// syndromes of one and two bits, and so shares nothing with the search that made the catalogue.
std::int64_t plain_distance_reach(Polynomial generator, int distance, std::int64_t limit);

}  // namespace test
}  // namespace burstcode
