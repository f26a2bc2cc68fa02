// Distances and scattered errors, by a list of every pattern.
#pragma once

#include <map>

#include "support/oracles.h"

namespace burstcode {

inline void PrintTo(const Scattered& row, std::ostream* out) {
  *out << row.errors << " bits: " << static_cast<double>(row.patterns) << ", "
       << static_cast<double>(row.miscorrected) << ", " << static_cast<double>(row.undetected);
}

namespace test {

using Columns = std::vector<Polynomial>;

inline Columns columns_by_division(const Code& code) {
  Columns columns = {1};
  while (std::ssize(columns) < code.cell.length) {
    const Polynomial next = columns.back() << 1;
    columns.push_back(next >> code.check_bits() != 0 ? next ^ code.generator : next);
  }
  return columns;
}

template <class Each>
void for_each_error(const Columns& columns, int errors, const Each& each, Pattern& pattern,
                    Polynomial sum = 0) {
  if (errors == 0) return each(sum);
  for (std::int64_t place = pattern.empty() ? 0 : pattern.back() + 1; place < std::ssize(columns);
       ++place) {
    pattern.push_back(place);
    for_each_error(columns, errors - 1, each, pattern, sum ^ columns[place]);
    pattern.pop_back();
  }
}

/// The columns are those of the places, in the order of sending.
inline Scattered scattered_by_definition(const Columns& columns, const Cell& cell, int errors) {
  std::map<Polynomial, Pattern> corrected;
  for (const Pattern& burst : cell.burst == 0 ? std::vector<Pattern>() : patterns_of(cell)) {
    Polynomial sum = 0;
    for (const std::int64_t place : burst) sum ^= columns[place];
    corrected[sum] = burst;
  }
  Scattered row{errors};
  Pattern pattern;
  for_each_error(
      columns, errors,
      [&](Polynomial sum) {
        const auto taken_for = corrected.find(sum);
        if (taken_for != corrected.end() && taken_for->second == pattern) return;
        ++row.patterns;
        row.miscorrected += taken_for != corrected.end() ? 1 : 0;
        row.undetected += sum == 0 ? 1 : 0;
      },
      pattern);
  return row;
}

inline Scattered scattered_by_definition(const Code& code, int errors) {
  return scattered_by_definition(columns_by_division(code), code.cell, errors);
}

/// The fewest columns with sum zero, found from the lightest way to reach each syndrome.
inline int distance_by_syndromes(const Columns& columns, int bits) {
  constexpr int unreached = 200;
  std::vector<std::uint8_t> lightest(std::size_t{1} << bits, unreached);
  lightest[0] = 0;
  int distance = unreached;
  for (const Polynomial column : columns) {
    distance = std::min(distance, lightest[column] + 1);
    for (std::size_t sum = 0; sum < lightest.size(); ++sum)
      lightest[sum] = std::min<int>(lightest[sum], lightest[sum ^ column] + 1);
  }
  return distance;
}

inline int distance_by_syndromes(const Code& code) {
  return distance_by_syndromes(columns_by_division(code), code.check_bits());
}

}  // namespace test
}  // namespace burstcode
