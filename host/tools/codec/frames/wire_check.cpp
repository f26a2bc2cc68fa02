// `check` for a model whose frames are not its codewords in order. The codeword of the data's
// length answers for bursts in the data, and a scan of the wire for all others.
#include <algorithm>
#include <cmath>

#include "burstcode/frame.h"
#include "tools/codec/frames/wire_scan.h"

namespace burstcode {
namespace {

class WireCheck {
 public:
  WireCheck(const Wire& wire, ScanProgress& progress) : wire_(wire), progress_(progress) {
    const int width = wire.model.width();
    if (wire.data_bits() > width && !wire.has_parity()) {
      data_ = check(wire.model.generator, wire.data_bits()).trade;
      return;
    }
    for (int burst = wire.check_bits() / 2; burst >= 1; --burst)
      data_.push_back({.cell = {.burst = burst}, .detection_span = wire.check_bits() - burst});
  }

  [[nodiscard]] int widest_wrap(int burst) const {
    int wrap = burst;
    while (wrap > 1 && collision_round_end(wire_, wrap, burst, progress_)) --wrap;
    return wrap;
  }

  /// The wire must correct the cell's bursts.
  [[nodiscard]] Safety safety(const Cell& cell) const {
    int span = data_[data_.size() - cell.burst].detection_span;
    while (span > cell.burst && (collision_over_check_bits(wire_, span, cell.burst, progress_) ||
                                 collision_over_check_bits(wire_, cell.burst, span, progress_) ||
                                 collision_round_end(wire_, cell.wrap, span, progress_)))
      --span;
    const Uint128 correctable = correctable_patterns(cell);
    return {cell, correctable, static_cast<double>(correctable) / wire_.syndromes(), span};
  }

 private:
  const Wire& wire_;
  ScanProgress& progress_;
  std::vector<Safety> data_;  ///< For bursts in the data alone, from the longest down to 1.
};

std::vector<std::int64_t> exponents_of(const Wire& wire, const std::vector<std::int64_t>& places) {
  std::vector<std::int64_t> exponents;
  for (const std::int64_t place : places) {
    if (wire.exponent(place) >= 0) exponents.push_back(wire.exponent(place));
  }
  std::ranges::sort(exponents);
  return exponents;
}

}  // namespace

CheckReport check_frames(const Model& model, std::int64_t length, std::optional<Claim> claim,
                         const OnFraction& on_fraction) {
  validate(model);
  const Wire wire{model, length};
  if (wire.is_straight()) return check(model.generator, length, claim, on_fraction);
  const Claim asked = claim.value_or(Claim{});
  const Code code{model.generator, {length, asked.burst, asked.wrap}};
  validate(code);
  const double likely_scans =
      std::pow(model.width(), 2) / (keeps_check_bits_in_order(model) ? 25 : 10);
  ScanProgress progress(on_fraction, likely_scans * static_cast<double>(length));
  const WireCheck checker(wire, progress);
  CheckReport report;
  report.generator = model.generator;
  report.length = length;
  report.cyclic = code.cyclic() && !wire.has_parity();
  report.parity_bit = wire.has_parity();
  report.burst = longest_burst_on(wire, progress);
  report.wrap = checker.widest_wrap(report.burst);
  report.claim = claim;
  if (asked.burst <= report.burst) {
    report.collision_places = collision_round_end(wire, asked.wrap, asked.burst, progress);
  } else if (claim) {
    report.collision_places = witness_against(wire, asked.burst, report.burst, progress);
  }
  if (const auto& places = report.collision_places)
    report.collision = {exponents_of(wire, places->first), exponents_of(wire, places->second)};
  const Claim top = claim && !report.collision ? asked : Claim{report.burst, 1};
  for (int burst = top.burst; burst >= 1; --burst)
    report.trade.push_back(checker.safety({length, burst, std::min(top.wrap, burst)}));
  return report;
}

}  // namespace burstcode
