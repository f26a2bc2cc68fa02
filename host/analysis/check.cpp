// What a polynomial corrects at one length, and what each choice of burst risks.
#include <algorithm>

#include "burstcode/analysis.h"
#include "burstcode/errors.h"
#include "core/reach.h"
#include "core/span_scan.h"

namespace burstcode {
namespace {

int largest_burst(Polynomial generator, std::int64_t length) {
  const std::vector<std::int64_t> reaches = reaches_of(generator, 1, length);
  const auto burst = static_cast<int>(std::count(reaches.begin() + 1, reaches.end(), length));
  if ((burst > 0 && !holds({generator, {length, burst, 1}})) ||
      holds({generator, {length, burst + 1, 1}})) {
    throw RunError("the walk and the verifier disagree; please report this polynomial and length");
  }
  return burst;
}

/// From the top, since a failure shows early and a success takes the whole block.
int largest_wrap(Polynomial generator, std::int64_t length, int burst) {
  int wrap = burst;
  while (wrap > 1 && !holds({generator, {length, burst, wrap}})) --wrap;
  return wrap;
}

/// A burst is mistaken for a correctable one when the columns under the two are dependent.
int detection_span(const Code& code) {
  const Cell& cell = code.cell;
  // The generator itself is a correctable burst beside a longer one.
  int span = code.check_bits() - cell.burst;
  std::vector<Window> windows = {{0, cell.burst}};
  for (int tail = 0; tail < cell.wrap; ++tail) windows.push_back(window_of(cell, tail));
  for (const Window window : windows) {
    if (span == cell.burst) break;
    if (const auto found = dependent_span(code, window, span, Seek::narrowest))
      span = found->width - 1;
  }
  return span;
}

Safety safety_of(const Code& code) {
  const Uint128 correctable = correctable_patterns(code.cell);
  const Uint128 syndromes = (Uint128{1} << code.check_bits()) - 1;
  return {code.cell, correctable, static_cast<double>(correctable) / static_cast<double>(syndromes),
          detection_span(code)};
}

}  // namespace

CheckReport check(Polynomial generator, std::int64_t length, std::optional<Claim> claim) {
  const Claim asked = claim.value_or(Claim{});
  const Code code{generator, {length, asked.burst, asked.wrap}};
  validate(code);
  CheckReport report;
  report.generator = generator;
  report.length = length;
  report.cyclic = code.cyclic();
  report.burst = largest_burst(generator, length);
  report.wrap = report.cyclic ? report.burst : largest_wrap(generator, length, report.burst);
  report.claim = claim;
  if (claim) report.collision = find_collision(code);
  const Claim top = claim && !report.collision ? asked : Claim{report.burst, 1};
  for (int burst = top.burst; burst >= 1; --burst) {
    report.trade.push_back(safety_of({generator, {length, burst, std::min(top.wrap, burst)}}));
  }
  return report;
}

}  // namespace burstcode
