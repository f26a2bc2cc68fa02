// The risks of scattered errors in a model's frames. The order of sending cannot change how many
// errors there are of a weight, or which are undetected. It does change which are bursts.
#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/frame.h"
#include "common/distance/scattered.h"
#include "tools/codec/frames/columns.h"

namespace burstcode {
namespace {

/// The longest burst that always leaves a syndrome. In the data that is the degree, so only bursts
/// near the check bits need a test.
int detected_span(const Wire& wire) {
  int span = wire.check_bits();
  const std::int64_t first =
      wire.has_parity() ? 0 : std::max<std::int64_t>(wire.check_start() - span, 0);
  for (std::int64_t start = first; start < wire.check_start() + wire.check_bits(); ++start) {
    Solver solver;
    solver.add(wire, {start, std::min(start + span, wire.length) - 1});
    if (!solver.zero_sums().empty()) span = degree(solver.zero_sums().front());
  }
  return span;
}

}  // namespace

Risks risks_on_wire(const Model& model, const Cell& cell, const RiskOptions& options,
                    const OnFraction& on_fraction) {
  validate(model);
  const Wire wire{model, cell.length};
  if (wire.is_straight()) return risks_of({model.generator, cell}, options, on_fraction);
  const Sending sending{wire.data_start(), wire.data_start() + wire.data_bits(),
                        [&wire](std::int64_t place) { return wire.exponent(place); },
                        wire.has_parity()};
  Risks risks = risks_as_sent({{model.generator, cell}, sending}, options, on_fraction);
  Places& places = risks.distance.lightest_places;
  for (const std::int64_t exponent : risks.distance.lightest)
    places.push_back(wire.place(exponent));
  if (wire.has_parity() && places.size() % 2 != 0) places.push_back(wire.length - 1);
  std::ranges::sort(places);
  return risks;
}

CheckReport check_risks(const Model& model, std::int64_t length, std::optional<Claim> claim,
                        const RiskOptions& options, const OnFraction& on_fraction) {
  const bool only_detects = claim && claim->burst == 0;
  if (only_detects && claim->wrap != 1) throw InputError("`burst = 0` takes no `wrap`");
  const auto from = [&on_fraction](double start, double share) -> OnFraction {
    if (!on_fraction) return {};
    return [=](double fraction) { on_fraction(start + share * fraction); };
  };
  const double first_share = options.errors > 2 || options.effort > 1 ? 0.1 : 0.6;
  CheckReport report =
      check_frames(model, length, only_detects ? std::nullopt : claim, from(0, first_share));
  if (only_detects) {
    report.claim = claim;
    report.trade = {{.cell = {length, 0, 1}, .detection_span = detected_span({model, length})}};
  }
  const Cell cell = report.trade.empty() ? Cell{length, 0, 1} : report.trade.front().cell;
  report.risks = risks_on_wire(model, cell, options, from(first_share, 1 - first_share));
  return report;
}

}  // namespace burstcode
