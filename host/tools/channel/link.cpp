// A link's reports on itself, on a cell and on a code.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "tools/channel/blocks.h"
#include "tools/channel/failures.h"
#include "tools/channel/fit.h"
#include "tools/channel/reed_solomon_rating.h"
#include "tools/channel/silent.h"

namespace burstcode {
namespace {

void add_comparison(TraceReport& report, const Comparison& comparison) {
  std::erase_if(report.comparisons,
                [&](const Comparison& other) { return other.burst == comparison.burst; });
  report.comparisons.push_back(comparison);
  std::ranges::sort(report.comparisons, {}, &Comparison::burst);
  report.fits = std::ranges::none_of(report.comparisons, &Comparison::differs);
}

/// A burst that crosses from one byte to the next leaves the late bits of one wrong, and the early
/// bits of the other. In the wrong order it is the other way round.
bool seems_mirrored(const Trace& trace) {
  struct Byte {
    std::int64_t index = -2;
    int middle = 0;  ///< The places of its first and last wrong bits, added.
  };
  Byte before;
  Byte now;
  std::int64_t first = 0;
  std::int64_t closer = 0;
  std::int64_t further = 0;
  trace.for_each([&](std::int64_t place) {
    if (place / 8 != now.index) {
      if (before.index + 1 == now.index && before.middle != now.middle)
        ++(before.middle < now.middle ? closer : further);
      before = std::exchange(now, {place / 8});
      first = place % 8;
    }
    now.middle = static_cast<int>(first + place % 8);
  });
  return closer > 3 * further + 16;
}

}  // namespace

void require_grounds(const TraceReport& trace, const Tally& tally, double most_failure) {
  if (trace.fits && !trace.is_short) return;
  // A long trace whose failures are just under the limit has shown as much as a fit would.
  const Tally counted{tally.blocks, trace.is_short ? tally.failed : 0};
  if (tally.blocks > 0 && counted.rate().high <= most_failure) return;
  throw InputError(fmt::format(
      "the trace is too short to show a failure as low as {:g}, and {}. Capture more, or allow a "
      "higher `most_failure`",
      most_failure,
      trace.is_short ? fmt::format("its {} wrong bits are too few for a sound fit", trace.errors)
                     : "the link is not a Gilbert-Elliott channel, so no fit can stand in for it"));
}

Link::Link(const Channel& channel, OnFraction on_fraction)
    : channel_(channel), on_fraction_(std::move(on_fraction)) {
  validate(channel);
}

Link::Link(Trace trace, const KnownChances& known, OnFraction on_fraction)
    : trace_(std::move(trace)),
      fit_(fit_channel(*trace_, known, on_fraction)),
      on_fraction_(std::move(on_fraction)) {
  channel_ = fit_.channel;
}

ChannelReport Link::describe(std::int64_t block_bits) const {
  require_range("the block", block_bits, 1, max_length);
  ChannelReport report;
  report.channel = channel_;
  if (!trace_) return report;
  TraceReport& trace = report.trace.emplace(
      TraceReport{trace_->bits(), trace_->errors(), fit_, std::min(block_bits, trace_->bits())});
  for (const Comparison& comparison : compare_bursts(channel_, *trace_, block_bits))
    add_comparison(trace, comparison);
  add_lengths(trace, *trace_);
  trace.seems_mirrored = seems_mirrored(*trace_);
  const double bursts = static_cast<double>(trace.bits) * channel_.to_bad * channel_.to_good /
                        (channel_.to_bad + channel_.to_good);
  trace.is_short = trace.errors < 100 || (fit_.has_bursts && bursts < 30);
  return report;
}

ChannelReport Link::judge_cell(const Cell& cell) const {
  const double chance = failure_or_any_error(channel_, cell);
  ChannelReport report = describe(cell.length);
  report.cell = cell;
  report.failure = chance;
  report.uncoded_failure = uncoded_failure(channel_, cell.length);
  if (!report.trace) return report;
  report.measured = tally_of(*trace_, cell);
  add_comparison(*report.trace, compare(channel_, cell, *report.measured));
  return report;
}

ChannelReport Link::judge_code(const Code& code, int effort) const {
  Receiver receiver(code);
  ChannelReport report = judge_cell(code.cell);
  report.code = code;
  report.silent = silent_chance(channel_, receiver, effort, on_fraction_);
  if (trace_) report.replay = receiver.replay(*trace_, on_fraction_);
  report.reed_solomon =
      best_reed_solomon(channel_, trace_ ? &*trace_ : nullptr, report.trace && !report.trace->fits,
                        code.data_bits(), code.check_bits());
  return report;
}

ChannelReport Link::choose_codes(double most_failure, int count) const {
  ChannelReport report = burstcode::choose_codes(channel_, most_failure, count);
  if (!trace_) return report;
  TraceReport& trace = (report.trace = describe().trace).value();
  const bool agrees = std::ranges::none_of(report.codes, [&](const RatedCode& rated) {
    const Cell& cell = rated.row.code.cell;
    return cell.length <= trace.bits && compare(channel_, cell, tally_of(*trace_, cell)).differs;
  });
  if (!trace.fits || !agrees || trace.errors == 0) {
    throw InputError(
        "the fitted channel does not stand for this trace, so it cannot choose from the catalogue. "
        "Give the size of a frame with `data_bits`, and the trace itself will decide");
  }
  for (const RatedCode& rated : report.codes) {
    const Cell& cell = rated.row.code.cell;
    require_grounds(trace, cell.length <= trace.bits ? tally_of(*trace_, cell) : Tally{},
                    most_failure);
  }
  return report;
}

}  // namespace burstcode
