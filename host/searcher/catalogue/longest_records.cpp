// The catalogue of longest blocks.
#include "searcher/catalogue/longest_records.h"

#include <fmt/format.h>

#include <array>
#include <map>

#include "burstcode/catalogue.h"
#include "burstcode/errors.h"
#include "common/system/csv.h"
#include "common/system/embedded.h"
#include "common/system/limits.h"

namespace burstcode {
namespace {

/// By distance, check bits and burst. Every code has distance 3, which is stored as 0.
using Records = std::map<std::array<int, 3>, std::vector<Code>>;

int stored_distance(int distance) {
  return distance > 3 ? distance : 0;
}

/// Each row ends with a length and a generator. Only distance.csv has a column more before those.
Records read_records(const char* text) {
  Records records;
  read_csv(text, [&records](std::size_t line, const Fields& fields) {
    if (line == 1) return true;
    const Cell cell{.length = std::stoi(fields.rbegin()[1]), .burst = std::stoi(fields.at(1))};
    std::vector<Code>& codes =
        records[{fields.size() > 4 ? std::stoi(fields[2]) : 0, std::stoi(fields[0]), cell.burst}];
    if (cell.length > 0) codes.push_back({std::stoull(fields.back(), nullptr, 16), cell});
    return true;
  });
  return records;
}

/// Each file is read only when it is first wanted.
const Records& records_for(int distance) {
  if (stored_distance(distance) == 0) {
    static const Records plain = read_records(burstcode_longest_catalogue);
    return plain;
  }
  static const Records with_distance = read_records(burstcode_distance_catalogue);
  return with_distance;
}

[[noreturn]] void refuse(int check_bits, int burst, int distance) {
  int least = check_bits / 2 + 1;
  while (has_longest_records(check_bits, least - 1, distance)) --least;
  const auto& [most_distance, most_check_bits, most_burst] = records_for(distance).rbegin()->first;
  const std::string held =
      stored_distance(distance) > most_distance ? fmt::format("distances up to {}", most_distance)
      : least > check_bits / 2
          ? fmt::format("up to {} check bits", most_check_bits)
          : fmt::format("bursts from {} up for {} check bits", least, check_bits);
  // A proof tries every generator, which is out of reach past this degree.
  const bool provable = check_bits <= (distance > 3 ? 32 : 45);
  throw InputError(fmt::format(
      "the catalogue of longest blocks{} has {}. To {}, use\n  `design(check_bits = {}, "
      "burst = {}{}, max_miscorrection = 1, prefer = smallest{})`",
      distance > 3 ? " with a distance" : "", held,
      provable ? "compute this one" : "get a long block with no proof", check_bits, burst,
      distance > 3 ? fmt::format(", distance = {}", distance) : "", provable ? ", prove" : ""));
}

}  // namespace

bool has_longest_records(int check_bits, int burst, int distance) {
  return records_for(distance).contains({stored_distance(distance), check_bits, burst});
}

std::span<const Code> longest_records(int check_bits, int burst, int distance) {
  if (!has_longest_records(check_bits, burst, distance)) return {};
  return records_for(distance).at({stored_distance(distance), check_bits, burst});
}

LongestBlocks lookup_longest(Range check_bits, std::optional<Range> bursts) {
  return lookup_longest_at_distance(check_bits, 0, bursts);
}

LongestBlocks lookup_longest_at_distance(Range check_bits, int distance,
                                         std::optional<Range> bursts) {
  require_range("`check_bits`", check_bits, 1, max_degree);
  require_range("`distance`", distance, 0, max_degree + 1);
  const Range wanted = bursts.value_or(Range{1, max_degree});
  require_range("`burst`", wanted, 1, max_degree);
  LongestBlocks result{.codes = {}, .distance = distance};
  for (auto degree = static_cast<int>(check_bits.first); degree <= check_bits.last; ++degree) {
    for (auto burst = static_cast<int>(wanted.first); burst <= wanted.last && 2 * burst <= degree;
         ++burst) {
      const std::span<const Code> records = longest_records(degree, burst, distance);
      if (!records.empty()) result.codes.push_back(records.back());
      if (has_longest_records(degree, burst, distance) || distance > degree + 1) continue;
      // With no bursts named, only a degree that is missing altogether is an error.
      if (bursts || (burst == degree / 2 && (burst > 1 || check_bits.last < 4)))
        refuse(degree, burst, distance);
      result.lacking[degree] = burst;
    }
  }
  return result;
}

}  // namespace burstcode
