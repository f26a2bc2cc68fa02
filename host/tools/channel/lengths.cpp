// The lengths of a trace's bursts and gaps, beside those that its fitted channel would give.
#include "tools/channel/fit.h"

#include <algorithm>
#include <cmath>

#include "tools/channel/transitions.h"

namespace burstcode {
namespace {

/// Each length up to 8 has a bin, and after that each bin is a quarter longer than the last.
class Histogram {
 public:
  void add(std::int64_t length) {
    while (bins.empty() || bins.back().last < length) widen();
    ++std::ranges::lower_bound(bins, length, {}, &LengthBin::last)->observed;
    ++count;
  }

  void widen() {
    const std::int64_t first = bins.empty() ? 1 : bins.back().last + 1;
    bins.push_back({first, first + (first <= 8 ? 0 : first / 4 - 1)});
  }

  std::vector<LengthBin> bins;
  double count = 0;
};

/// The channel is all but sure to have left its bad state after so many clean bits.
int parting_gap_of(const Channel& channel) {
  const double stays_hidden = (1 - channel.error_bad) * (1 - channel.to_good);
  return static_cast<int>(
      std::clamp(std::log(1e-3) / std::log(std::min(stays_hidden, 0.999)), 8.0, 1024.0));
}

void predict_gaps(Histogram& gaps, const BitMatrices& bits, Chances after_error) {
  const auto share_over = [&](std::int64_t length) {
    return bits.clean.repeated(length).after(after_error).total();
  };
  for (LengthBin& bin : gaps.bins)
    bin.predicted = gaps.count * std::max(share_over(bin.first - 1) - share_over(bin.last), 0.0);
}

void predict_bursts(Histogram& bursts, const BitMatrices& bits, Chances steady, int parting_gap) {
  const Transitions parting = bits.clean.repeated(parting_gap);
  const Chances opened = (parting * bits.wrong).after(steady);
  if (opened.total() == 0) return;
  std::vector<Transitions> to_next_error(parting_gap);
  for (int gap = 0; gap < parting_gap; ++gap)
    to_next_error[gap] = bits.clean.repeated(gap) * bits.wrong;
  // Element j is for an error that is j bits after the first of its burst.
  std::vector<Chances> errors = {opened / opened.total()};
  constexpr std::int64_t most_steps = 1 << 26;
  for (LengthBin& bin : bursts.bins) {
    if (bin.last * parting_gap > most_steps) break;
    double share = 0;
    for (std::int64_t length = bin.first; length <= bin.last; ++length) {
      share += parting.after(errors.back()).total();
      Chances next;
      for (std::int64_t gap = 0; gap < std::min<std::int64_t>(parting_gap, length); ++gap)
        next = next + to_next_error[gap].after(errors[length - 1 - gap]);
      // Numbers near the least that a double holds are very slow to multiply.
      errors.push_back(next.total() < 1e-100 ? Chances{} : next);
    }
    bin.predicted = bursts.count * share;
  }
}

}  // namespace

void add_lengths(TraceReport& report, const Trace& trace) {
  const Channel& channel = report.fit.channel;
  report.parting_gap = parting_gap_of(channel);
  if (trace.errors() == 0) return;
  Histogram bursts;
  Histogram gaps;
  std::int64_t first = -1;
  std::int64_t last = -1;
  trace.for_each([&](std::int64_t place) {
    if (last >= 0) gaps.add(place - last);
    if (last >= 0 && place - last > report.parting_gap) bursts.add(last + 1 - first);
    if (last < 0 || place - last > report.parting_gap) first = place;
    last = place;
  });
  bursts.add(last + 1 - first);
  // The fitted channel may go on where the trace's bursts stop.
  for (int more = 0; more < 4; ++more) bursts.widen();

  const BitMatrices bits(channel);
  const Chances after_error = bits.wrong.after(steady_state(channel)) / channel.bit_error_rate();
  predict_gaps(gaps, bits, after_error);
  predict_bursts(bursts, bits, steady_state(channel), report.parting_gap);
  report.bursts = bursts.bins;
  report.gaps = gaps.bins;
}

}  // namespace burstcode
