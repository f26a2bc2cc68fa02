// The catalogue's codes on a channel.
#include <algorithm>
#include <cmath>
#include <optional>

#include "burstcode/catalogue.h"
#include "common/system/limits.h"
#include "common/table_shape.h"
#include "searcher/catalogue/longest_records.h"
#include "tools/channel/failures.h"

namespace burstcode {
namespace {

std::vector<Code> longest_blocks() {
  std::vector<Code> codes;
  for (int check_bits = 2; check_bits <= max_degree; ++check_bits) {
    for (int burst = 1; 2 * burst <= check_bits; ++burst) {
      const std::span<const Code> records = longest_records(check_bits, burst);
      if (!records.empty()) codes.push_back(records.back());
    }
  }
  return codes;
}

RatedCode rated_on(const Channel& channel, const Code& code) {
  return {{code}, failure(channel, code.cell), uncoded_failure(channel, code.data_bits())};
}

bool is_preferred(const RatedCode& left, const RatedCode& right) {
  if (has_higher_rate(left.row.code, right.row.code)) return true;
  return !has_higher_rate(right.row.code, left.row.code) && left.failure < right.failure;
}

/// A code with no wrap still holds in any shorter block, and fails less there. This gives the
/// greatest length at which it meets the limit, which leaves no data bit if there is none.
std::int64_t length_to_meet(const Channel& channel, const Code& code, double most_failure) {
  std::int64_t length = code.check_bits();
  for (std::int64_t stride = max_length; stride > 0; stride /= 2) {
    const Cell longer{length + stride, code.cell.burst, 1};
    if (longer.length <= code.cell.length && failure(channel, longer) <= most_failure)
      length = longer.length;
  }
  return length;
}

/// As everywhere in the catalogue, it takes the smallest generator for the length.
Code cut_to(Code code, std::int64_t length) {
  code.cell.length = length;
  const std::span<const Code> records = longest_records(code.check_bits(), code.cell.burst);
  code.generator = std::ranges::find_if(records, [&](const Code& record) {
                     return record.cell.length >= length;
                   })->generator;
  return code;
}

/// The next rate down is nearly always the same code with a bit less of data, which is no choice.
bool differs_from_all(const Code& code, const std::vector<RatedCode>& chosen) {
  return std::ranges::all_of(chosen, [&](const RatedCode& earlier) {
    const Code& other = earlier.row.code;
    return has_higher_rate(other, code) &&
           (code.cell.burst != other.cell.burst || code.check_bits() != other.check_bits());
  });
}

}  // namespace

std::vector<RatedCode> rate_catalogue(const Channel& channel) {
  validate(channel);
  std::vector<RatedCode> codes;
  const std::vector<std::int64_t> extent = catalogue_extent();
  for (int burst = 1; const std::int64_t last_guard : extent) {
    const Failures failures(channel, burst, burst, {1, last_guard + burst});
    for (const Row& row : lookup({burst, burst}, {1, last_guard}).rows) {
      const Cell& cell = row.code.cell;
      codes.push_back(
          {row, failures.at(cell.length, cell.wrap), failures.any_error(row.code.data_bits())});
    }
    ++burst;
  }
  for (const Code& code : longest_blocks()) {
    const bool is_in_tables =
        code.cell.burst <= std::ssize(extent) && code.cell.guard() <= extent[code.cell.burst - 1];
    if (!is_in_tables) codes.push_back(rated_on(channel, code));
  }
  std::ranges::stable_sort(codes, is_preferred);
  return codes;
}

ChannelReport choose_codes(const Channel& channel, double most_failure, int count) {
  require_probability("`most_failure`", most_failure);
  ChannelReport report;
  report.channel = channel;
  report.most_failure = most_failure;
  // What a lower rate can buy is a shorter block. Five choices or more cover the same lengths.
  const auto percent = static_cast<int>(100 * std::exp2(-5.0 / std::max(count, 5)));
  report.percent_of_length = percent;
  const std::vector<RatedCode> all = rate_catalogue(channel);
  std::vector<Code> serving = longest_blocks();
  for (Code& code : serving) code.cell.length = length_to_meet(channel, code, most_failure);

  for (std::int64_t longest = max_length; std::ssize(report.codes) < count;) {
    std::optional<RatedCode> best;
    const auto whole = std::ranges::find_if(all, [&](const RatedCode& rated) {
      const Code& code = rated.row.code;
      return rated.failure <= most_failure && code.cell.length <= longest &&
             differs_from_all(code, report.codes);
    });
    if (whole != all.end()) best = *whole;
    for (const Code& code : serving) {
      Code cut = cut_to(code, std::min(code.cell.length, longest));
      // If that is the rate of the choice before, the next below it has one bit less.
      if (!report.codes.empty() && !has_higher_rate(report.codes.back().row.code, cut))
        cut = cut_to(code, cut.cell.length - 1);
      if (cut.data_bits() < 1 || !differs_from_all(cut, report.codes) ||
          (best && has_higher_rate(best->row.code, cut)))
        continue;
      const RatedCode rated = rated_on(channel, cut);
      if (!best || is_preferred(rated, *best)) best = rated;
    }
    if (!best) break;
    report.codes.push_back(*best);
    longest = best->row.code.cell.length * percent / 100;
  }
  if (report.codes.empty())
    report.nearest = *std::ranges::min_element(all, {}, &RatedCode::failure);
  return report;
}

}  // namespace burstcode
