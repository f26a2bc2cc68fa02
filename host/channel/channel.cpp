// The limits of a channel, and the catalogue's codes on it.
#include "burstcode/channel.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/catalogue.h"
#include "burstcode/errors.h"
#include "channel/failures.h"
#include "math/table_shape.h"
#include "system/limits.h"

namespace burstcode {
namespace {

void require_probability(const char* name, double value) {
  if (!(value >= 0 && value <= 1))
    throw InputError(fmt::format("{} must be a probability from 0 to 1, not {}", name, value));
}

}  // namespace

double Channel::bit_error_rate() const {
  return (to_bad * error_bad + to_good * error_good) / (to_bad + to_good);
}

void validate(const Channel& channel) {
  require_probability("`to_bad`", channel.to_bad);
  require_probability("`to_good`", channel.to_good);
  require_probability("`error_bad`", channel.error_bad);
  require_probability("`error_good`", channel.error_good);
  if (channel.to_bad + channel.to_good == 0)
    throw InputError(
        "with `to_bad` and `to_good` both 0 the channel never changes state, so it has no steady "
        "state");
}

Channel channel_from_bursts(double mean_burst, double bit_error_rate, double error_bad,
                            double error_good) {
  if (!(mean_burst >= 1))
    throw InputError(fmt::format("`mean_burst` must be 1 bit or more, not {}", mean_burst));
  Channel channel{0, 1 / mean_burst, error_bad, error_good};
  validate(channel);
  require_probability("`bit_error_rate`", bit_error_rate);
  channel.to_bad = channel.to_good * (bit_error_rate - error_good) / (error_bad - bit_error_rate);
  if (error_bad <= error_good)
    throw InputError("with `bit_error_rate`, `error_bad` must be more than `error_good`");
  if (!(channel.to_bad >= 0 && channel.to_bad <= 1)) {
    channel.to_bad = 1;
    throw InputError(
        fmt::format("with these bursts and chances of an error, `bit_error_rate` must be from {} "
                    "to {:.6g}, not {}",
                    error_good, channel.bit_error_rate(), bit_error_rate));
  }
  return channel;
}

double failure(const Channel& channel, const Cell& cell) {
  validate(channel);
  validate(cell);
  require_range("the burst", cell.burst, 1, max_channel_burst);
  if (cell.length < cell.burst + cell.wrap - 1) {
    throw InputError(fmt::format("a block of {} bits has no room for burst {} with wrap {}",
                                 cell.length, cell.burst, cell.wrap));
  }
  return Failures(channel, cell.burst, {cell.length, cell.length}).at(cell.length, cell.wrap);
}

double uncoded_failure(const Channel& channel, std::int64_t bits) {
  validate(channel);
  require_range("the bits", bits, 0, max_length);
  return Failures(channel, 1, {bits, bits}).any_error(bits);
}

std::vector<RatedCode> rate_catalogue(const Channel& channel) {
  validate(channel);
  std::vector<RatedCode> codes;
  for (int burst = 1; const std::int64_t last_guard : catalogue_extent()) {
    const Failures failures(channel, burst, {1, last_guard + burst});
    for (const Row& row : lookup({burst, burst}, {1, last_guard}).rows) {
      const Cell& cell = row.code.cell;
      codes.push_back(
          {row, failures.at(cell.length, cell.wrap), failures.any_error(row.code.data_bits())});
    }
    ++burst;
  }
  std::ranges::stable_sort(codes, [](const RatedCode& left, const RatedCode& right) {
    if (has_higher_rate(left.row.code, right.row.code)) return true;
    return !has_higher_rate(right.row.code, left.row.code) && left.failure < right.failure;
  });
  return codes;
}

ChannelReport judge_cell(const Channel& channel, const Cell& cell) {
  ChannelReport report;
  report.channel = channel;
  report.cell = cell;
  report.failure = failure(channel, cell);
  report.uncoded_failure = uncoded_failure(channel, cell.length);
  return report;
}

ChannelReport choose_codes(const Channel& channel, double most_failure, int count) {
  require_probability("`most_failure`", most_failure);
  ChannelReport report;
  report.channel = channel;
  report.most_failure = most_failure;
  const std::vector<RatedCode> all = rate_catalogue(channel);
  for (const RatedCode& code : all) {
    const bool new_rate =
        report.codes.empty() || has_higher_rate(report.codes.back().row.code, code.row.code);
    if (code.failure <= most_failure && new_rate && std::ssize(report.codes) < count)
      report.codes.push_back(code);
  }
  if (report.codes.empty())
    report.nearest = *std::ranges::min_element(all, {}, &RatedCode::failure);
  return report;
}

}  // namespace burstcode
