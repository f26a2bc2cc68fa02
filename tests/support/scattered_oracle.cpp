#include "support/scattered_oracle.h"

#include <algorithm>
#include <map>

namespace burstcode::test {
namespace {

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

}  // namespace

Scattered scattered_by_definition(const Columns& columns, const Cell& cell, int errors) {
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

Scattered scattered_by_definition(const Code& code, int errors) {
  return scattered_by_definition(columns_by_division(code), code.cell, errors);
}

int distance_by_syndromes(const Columns& columns, int bits) {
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

int distance_by_syndromes(const Code& code) {
  return distance_by_syndromes(columns_by_division(code), code.check_bits());
}

std::int64_t plain_distance_reach(Polynomial generator, int distance, std::int64_t limit) {
  const Columns columns = columns_by_division({generator, {limit, 1, 1}});
  std::vector<bool> one(std::size_t{1} << degree(generator));
  std::vector<bool> two(one.size());
  for (std::int64_t top = 1; top < limit; ++top) {
    const Polynomial ends = columns[top] ^ 1;
    if (ends == 0 || one[ends] || (distance > 4 && two[ends])) return top;
    for (std::int64_t inner = 1; inner < top && distance > 5; ++inner) {
      if (two[ends ^ columns[inner]]) return top;
    }
    for (std::int64_t inner = 1; inner < top && distance > 4; ++inner)
      two[columns[inner] ^ columns[top]] = true;
    one[columns[top]] = true;
  }
  return limit;
}

}  // namespace burstcode::test
