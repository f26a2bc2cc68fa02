// A channel from its figures, and the failure of one cell on it.
#include "burstcode/channel.h"

#include <fmt/format.h>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "tools/channel/failures.h"

namespace burstcode {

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

Channel channel_from(const ChannelFigures& figures) {
  const auto& [to_bad, to_good, mean_burst, rate, error_bad, error_good] = figures;
  if (to_good && mean_burst)
    throw InputError("`mean_burst` is 1 over `to_good`, so give only one of them");
  if (int{to_bad.has_value()} + int{to_good || mean_burst} + int{rate.has_value()} != 2) {
    throw InputError(
        "give the channel by exactly two of `to_bad`, `bit_error_rate`, and `to_good` or "
        "`mean_burst`");
  }
  if (mean_burst && !(*mean_burst >= 1))
    throw InputError(fmt::format("`mean_burst` must be 1 bit or more, not {}", *mean_burst));
  Channel channel{to_bad.value_or(1), mean_burst ? 1 / *mean_burst : to_good.value_or(1), error_bad,
                  error_good};
  validate(channel);
  if (!rate) return channel;

  require_probability("`bit_error_rate`", *rate);
  if (error_bad <= error_good)
    throw InputError("with `bit_error_rate`, `error_bad` must be more than `error_good`");
  // The chance that is sought is 1 so far, which gives one end of the rates that can be had.
  const double end = channel.bit_error_rate();
  double& sought = to_bad ? channel.to_good : channel.to_bad;
  sought = to_bad ? *to_bad * (error_bad - *rate) / (*rate - error_good)
                  : channel.to_good * (*rate - error_good) / (error_bad - *rate);
  if (channel.to_bad + channel.to_good == 0)
    throw InputError("a channel that never leaves a state has no `bit_error_rate` to choose");
  if (!(sought >= 0 && sought <= 1)) {
    throw InputError(fmt::format(
        "with these bursts and chances of an error, `bit_error_rate` must be from {:.6g} to "
        "{:.6g}, not {}",
        to_bad ? end : error_good, to_bad ? error_bad : end, *rate));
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
  return Failures(channel, cell.burst, cell.wrap, {cell.length, cell.length})
      .at(cell.length, cell.wrap);
}

double uncoded_failure(const Channel& channel, std::int64_t bits) {
  validate(channel);
  require_range("the bits", bits, 0, max_length);
  return Failures(channel, 1, 1, {bits, bits}).any_error(bits);
}

}  // namespace burstcode
