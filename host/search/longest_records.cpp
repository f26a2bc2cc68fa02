// The catalogue of longest blocks.
#include "search/longest_records.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "burstcode/catalogue.h"
#include "burstcode/errors.h"
#include "system/argument_names.h"
#include "system/embedded.h"
#include "system/text.h"

namespace burstcode {
namespace {

/// By check bits and burst.
using Records = std::map<std::pair<int, int>, std::vector<Code>>;

Records read_records() {
  enum Column { check_bits, burst, length, generator };
  Records records;
  const std::string_view all = burstcode_longest_catalogue;
  for (const std::string_view row : split(trimmed(all.substr(all.find('\n'))), '\n')) {
    const std::vector<std::string_view> fields = split(row, ',');
    const auto number = [&fields](Column column) {
      return std::stoi(std::string(fields.at(column)));
    };
    records[{number(check_bits), number(burst)}].push_back(
        {std::stoull(std::string(fields.at(generator)), nullptr, 16),
         {.length = number(length), .burst = number(burst), .wrap = 1}});
  }
  return records;
}

const Records& all_records() {
  static const Records records = read_records();
  return records;
}

[[noreturn]] void refuse(int check_bits, int burst) {
  int least = check_bits / 2 + 1;
  while (!longest_records(check_bits, least - 1).empty()) --least;
  const std::string held =
      least > check_bits / 2
          ? fmt::format("up to {} check bits", all_records().rbegin()->first.first)
          : fmt::format("bursts from {} up for {} check bits", least, check_bits);
  const std::string how =
      current_caller() == Caller::command_line
          ? fmt::format("run\n  burstcode design --check-bits {} --burst {}", check_bits, burst)
          : "call " + command_name("design");
  throw InputError(fmt::format(
      "the catalogue of longest blocks has {}. To compute burst {} with {} check bits, {}", held,
      burst, check_bits, how));
}

void validate_span(const char* name, Range range) {
  if (range.first >= 1 && range.first <= range.last && range.last <= max_degree) return;
  throw InputError(fmt::format("{} must be an ascending range within 1..{}, not {}..{}",
                               argument(name), max_degree, range.first, range.last));
}

}  // namespace

std::span<const Code> longest_records(int check_bits, int burst) {
  const auto found = all_records().find({check_bits, burst});
  return found == all_records().end() ? std::span<const Code>() : found->second;
}

LongestBlocks lookup_longest(Range check_bits, std::optional<Range> bursts) {
  validate_span("--check-bits", check_bits);
  const Range wanted = bursts.value_or(Range{1, max_degree});
  validate_span("--burst", wanted);
  LongestBlocks result;
  for (auto degree = static_cast<int>(check_bits.first); degree <= check_bits.last; ++degree) {
    for (auto burst = static_cast<int>(wanted.first); burst <= wanted.last && 2 * burst <= degree;
         ++burst) {
      const std::span<const Code> records = longest_records(degree, burst);
      if (!records.empty()) result.codes.push_back(records.back());
      // With no bursts named, only a degree that is missing altogether is an error.
      if (records.empty() && (bursts || burst == degree / 2)) refuse(degree, burst);
    }
  }
  return result;
}

}  // namespace burstcode
