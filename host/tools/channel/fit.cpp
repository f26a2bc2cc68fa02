// Climbs the likelihood by Newton's method, with Fisher's information for the curvature. It may
// have several peaks, so a part of the trace is climbed from several starts, and the whole from the
// best.
#include <algorithm>
#include <cmath>
#include <utility>

#include "burstcode/errors.h"
#include "common/math/scan_progress.h"
#include "common/system/limits.h"
#include "tools/channel/blocks.h"
#include "tools/channel/fit.h"

namespace burstcode {
namespace {

// A chance of exactly 1 could make a trace impossible, and its likelihood would then have no slope.
constexpr double nearly_certain = -1e-9;
constexpr Parameters least_parameters = {-46, -46, -46, 0};
constexpr Parameters most_parameters = {nearly_certain, nearly_certain, nearly_certain, 0.999};

using Held = std::array<bool, 4>;

struct Point {
  Parameters parameters;
  Likelihood likelihood;
};

Parameters within_limits(Parameters parameters) {
  for (int at = 0; at < 4; ++at)
    parameters[at] = std::clamp(parameters[at], least_parameters[at], most_parameters[at]);
  return parameters;
}

/// Solves for the parameters that are not held, with the diagonal raised by the share `damping`.
Parameters solve(Information matrix, Parameters right, const Held& held, double damping) {
  for (int at = 0; at < 4; ++at) {
    matrix[at][at] = matrix[at][at] * (1 + damping) + 1e-200;
    if (!held[at]) continue;
    for (int other = 0; other < 4; ++other) matrix[at][other] = matrix[other][at] = 0;
    matrix[at][at] = 1;
    right[at] = 0;
  }
  for (int pivot = 0; pivot < 4; ++pivot) {
    for (int row = 0; row < 4; ++row) {
      const double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
      for (int column = 0; column < 4; ++column)
        matrix[row][column] -= factor * matrix[pivot][column];
      right[row] -= factor * right[pivot];
    }
  }
  for (int at = 0; at < 4; ++at) right[at] /= matrix[at][at];
  return right;
}

double inner(const Parameters& left, const Parameters& right) {
  double sum = 0;
  for (int at = 0; at < 4; ++at) sum += left[at] * right[at];
  return sum;
}

/// A parameter that the step would take past its limit goes only to that limit, and the step is
/// found again for the others.
Parameters step_from(const Point& point, const Information& curvature, Held held, double damping) {
  Parameters fixed{};
  for (;;) {
    Parameters slope = point.likelihood.slope;
    for (int at = 0; at < 4; ++at) slope[at] -= inner(curvature[at], fixed);
    Parameters step = solve(curvature, slope, held, damping);
    int first_stopped = -1;
    double least_share = 1;
    for (int at = 0; at < 4; ++at) {
      const double room =
          (step[at] < 0 ? least_parameters : most_parameters)[at] - point.parameters[at];
      if (step[at] != 0 && room / step[at] < least_share) {
        least_share = room / step[at];
        first_stopped = at;
      }
    }
    if (first_stopped < 0) {
      for (int at = 0; at < 4; ++at) step[at] += fixed[at];
      return step;
    }
    fixed[first_stopped] = least_share * step[first_stopped];
    held[first_stopped] = true;
  }
}

/// The information is the curvature only if the trace does come from such a channel. So near the
/// peak it is corrected by what each step shows, as in the method of Broyden, Fletcher, Goldfarb
/// and Shanno.
void correct(Information& curvature, const Point& from, const Point& to) {
  Parameters step;
  Parameters fall;
  Parameters expected;
  for (int at = 0; at < 4; ++at) {
    step[at] = to.parameters[at] - from.parameters[at];
    fall[at] = from.likelihood.slope[at] - to.likelihood.slope[at];
  }
  for (int at = 0; at < 4; ++at) expected[at] = inner(curvature[at], step);
  if (!(inner(fall, step) > 0.01 * inner(expected, step) && inner(expected, step) > 0)) return;
  for (int row = 0; row < 4; ++row) {
    for (int column = 0; column < 4; ++column) {
      curvature[row][column] += fall[row] * fall[column] / inner(fall, step) -
                                expected[row] * expected[column] / inner(expected, step);
    }
  }
}

Point climb(const Trace& trace, const Parameters& start, const Held& held, ScanProgress& progress) {
  const auto point_at = [&](const Parameters& parameters) {
    progress.add(trace.errors());
    return Point{parameters, likelihood_of(trace, parameters)};
  };
  Point point = point_at(within_limits(start));
  Information curvature = point.likelihood.information;
  // A smaller gain than this would be lost in the rounding of the sum.
  const double enough = 1e-4 + 1e-9 * static_cast<double>(trace.errors());
  constexpr double least_damping = 1e-9;
  double damping = least_damping;
  for (int tries = 0; tries < 200 && damping < 1e9; ++tries) {
    const Parameters step = step_from(point, curvature, held, damping);
    const double promised = inner(step, point.likelihood.slope);
    if (promised >= 0 && promised < enough) break;
    const double longest = std::max({std::abs(step[0]), std::abs(step[1]), std::abs(step[2])});
    if (!(promised > 0 && longest < 3)) {
      damping *= 10;
      continue;
    }
    Parameters next = point.parameters;
    for (int at = 0; at < 4; ++at) next[at] += step[at];
    const Point tried = point_at(within_limits(next));
    const bool is_near = longest < 0.3 && std::isfinite(tried.likelihood.logarithm);
    if (is_near) correct(curvature, point, tried);
    if (tried.likelihood.logarithm > point.likelihood.logarithm) {
      if (!is_near) curvature = tried.likelihood.information;
      point = tried;
      damping = std::max(damping / 100, least_damping);
    } else {
      damping = std::max(10 * damping, 1e-3);
    }
  }
  return point;
}

/// Runs of gaps from all over the trace, joined end to end.
Trace part_of(const Trace& trace) {
  constexpr std::int64_t run = 500;
  const std::int64_t stride = trace.errors() / (64 * run) + 1;
  if (stride == 1) return trace;
  Trace part;
  std::int64_t index = 0;
  std::int64_t previous = -1;
  trace.for_each([&](std::int64_t place) {
    if (index++ / run % stride == 0) part.add(part.bits() + place - previous - 1);
    previous = place;
  });
  return part;
}

/// Takes each step of at most `reach` bits between two errors to lie within a burst.
Parameters start_for(const Trace& trace, std::int64_t reach) {
  double near_steps = 1;
  double near_bits = 2;
  std::int64_t previous = -reach - 1;
  trace.for_each([&](std::int64_t place) {
    const std::int64_t step = place - std::exchange(previous, place);
    near_steps += step <= reach ? 1 : 0;
    near_bits += step <= reach ? static_cast<double>(step) : 0;
  });
  const double bursts = static_cast<double>(trace.errors()) + 2 - near_steps;
  const double density = near_steps / near_bits;
  const double burst_rate = bursts / static_cast<double>(trace.bits() + 1);
  return {std::log(burst_rate), std::log(density * bursts / (bursts + near_steps)),
          std::log(0.9 * density), 0.1 * burst_rate};
}

Channel channel_at(const Parameters& parameters) {
  const auto chance = [&](int at) {
    return parameters[at] >= nearly_certain ? 1 : std::exp(parameters[at]);
  };
  return {chance(log_to_bad), chance(log_to_good), chance(log_error_bad),
          parameters[plain_error_good]};
}

/// Wald's intervals, on the scale of the parameters.
ChannelFit fit_at(const Point& peak, const Held& held, const KnownChances& known) {
  Channel channel = channel_at(peak.parameters);
  channel.error_bad = known.error_bad.value_or(channel.error_bad);
  const auto margin = [&](const Parameters& slope) {
    const double variance = inner(slope, solve(peak.likelihood.information, slope, held, 1e-12));
    return variance >= 0 ? 1.96 * std::sqrt(variance) : HUGE_VAL;
  };
  const auto by_factor = [&](double value, const Parameters& slope_of_log) {
    const double factor = std::exp(margin(slope_of_log));
    return Estimate{value, value / factor, std::min(value * factor, 1.0)};
  };
  const double rate = channel.bit_error_rate();
  const double bad = channel.to_bad / (channel.to_bad + channel.to_good);
  const double by_state = bad * (1 - bad) * (channel.error_bad - channel.error_good) / rate;
  const Estimate to_good = by_factor(channel.to_good, {0, 1, 0, 0});
  const double by_good = margin({0, 0, 0, 1});
  return {.channel = channel,
          .to_bad = by_factor(channel.to_bad, {1, 0, 0, 0}),
          .to_good = to_good,
          .error_bad = by_factor(channel.error_bad, {0, 0, 1, 0}),
          .error_good = {channel.error_good, std::max(channel.error_good - by_good, 0.0),
                         std::min(channel.error_good + by_good, 1.0)},
          .mean_burst = {1 / to_good.value, 1 / to_good.high,
                         std::min<double>(1 / to_good.low, max_trace_bits)},
          .bit_error_rate = by_factor(
              rate, {by_state, -by_state, bad * channel.error_bad / rate, (1 - bad) / rate}),
          .log_likelihood = peak.likelihood.logarithm,
          .has_bursts = true};
}

/// The channel stays good, so the trace says nothing of the bad state.
ChannelFit independent_errors(const Trace& trace, const KnownChances& known) {
  const Estimate rate = Tally{trace.bits(), trace.errors()}.rate();
  const double error_bad = known.error_bad.value_or(0.5);
  const double error = known.error_good.value_or(rate.value);
  const Estimate estimate = known.error_good ? Estimate{error, error, error} : rate;
  const auto wrong = static_cast<double>(trace.errors());
  const auto clean = static_cast<double>(trace.bits() - trace.errors());
  return {.channel = {0, 1, error_bad, error},
          .to_bad = {0, 0, 1},
          .to_good = {1, 0, 1},
          .error_bad = {error_bad, 0, 1},
          .error_good = estimate,
          .mean_burst = {1, 1, max_trace_bits},
          .bit_error_rate = {error, std::min(error, rate.low), std::max(error, rate.high)},
          .log_likelihood = (wrong > 0 ? wrong * std::log(error) : 0) +
                            (clean > 0 ? clean * std::log1p(-error) : 0)};
}

}  // namespace

ChannelFit fit_channel(const Trace& trace, const KnownChances& known,
                       const OnFraction& on_fraction) {
  require_range("the bits of the trace", trace.bits(), 1, max_trace_bits);
  require_probability("`error_bad`", known.error_bad.value_or(1));
  require_probability("`error_good`", known.error_good.value_or(0));
  if (known.error_bad.value_or(1) <= known.error_good.value_or(0))
    throw InputError("for a fit, `error_bad` must be more than `error_good`");
  const ChannelFit plain = independent_errors(trace, known);
  if (trace.errors() == 0) return plain;

  const Held held = {false, false, known.error_bad.has_value(), known.error_good.has_value()};
  const Trace part = part_of(trace);
  ScanProgress progress(on_fraction,
                        static_cast<double>(200 * part.errors() + 10 * trace.errors()));
  std::optional<Point> best;
  for (std::int64_t reach = 2; !best || reach < part.bits() / part.errors(); reach *= 8) {
    Parameters start = start_for(part, reach);
    if (known.error_bad) start[log_error_bad] = std::log(*known.error_bad);
    start[plain_error_good] = known.error_good.value_or(start[plain_error_good]);
    const Point peak = climb(part, start, held, progress);
    if (!best || !(best->likelihood.logarithm >= peak.likelihood.logarithm)) best = peak;
  }
  // The two states can change their names without changing the channel.
  Parameters start = best->parameters;
  const Channel found = channel_at(start);
  if (found.error_good > found.error_bad && !known.error_bad && !known.error_good)
    start = {start[log_to_good], start[log_to_bad], std::log(found.error_good), found.error_bad};
  const Point peak = climb(trace, start, held, progress);

  // Three more parameters gain a little on any trace, by chance alone.
  constexpr double telling_gain = 8;
  const bool has_bursts = peak.likelihood.logarithm > plain.log_likelihood + telling_gain;
  return has_bursts || known.error_good ? fit_at(peak, held, known) : plain;
}

}  // namespace burstcode
