// What a polynomial corrects at one length, and what each choice of burst risks.
#include <algorithm>

#include "burstcode/analysis.h"
#include "burstcode/errors.h"
#include "common/verifier/span_scan.h"
#include "searcher/lattice/math/reach.h"

namespace burstcode {
namespace {

void require_agreement(bool agreed) {
  if (!agreed)
    throw RunError("the walk and the verifier disagree; please report this polynomial and length");
}

/// The walk proposes the burst. Elimination confirms it, refutes the next, and finds the wrap.
void find_largest(CheckReport& report, ScanProgress& progress) {
  const Polynomial generator = report.generator;
  const std::int64_t length = report.length;
  const std::vector<std::int64_t> reaches = reaches_of(generator, length, progress);
  const auto burst = static_cast<int>(std::count(reaches.begin() + 1, reaches.end(), length));
  if (burst + 1 < std::ssize(reaches))
    require_agreement(collides_at({generator, {length, burst + 1, 1}}, reaches[burst + 1] - burst));
  report.burst = burst;
  if (burst == 0) return;
  const int wrap = widest_wrap({generator, {length, burst, report.cyclic ? 1 : burst}}, progress);
  require_agreement(wrap > 0);
  report.wrap = report.cyclic ? burst : wrap;
}

}  // namespace

Safety safety_with(const Code& code, int span) {
  return {code.cell, correctable_patterns(code.cell),
          miscorrection_of(code.cell, code.check_bits()), span};
}

Safety safety_of(const Code& code) {
  validate(code);
  return safety_with(code, detection_span(code));
}

CheckReport check(Polynomial generator, std::int64_t length, std::optional<Claim> claim,
                  const OnFraction& on_fraction) {
  const Claim asked = claim.value_or(Claim{});
  const Code code{generator, {length, asked.burst, asked.wrap}};
  validate(code);
  const double likely_passes = 2 + code.check_bits() / 14.0;
  ScanProgress progress(on_fraction, likely_passes * static_cast<double>(length));
  CheckReport report;
  report.generator = generator;
  report.length = length;
  report.cyclic = code.cyclic();
  find_largest(report, progress);
  report.claim = claim;
  if (claim && (asked.burst > report.burst || asked.wrap > report.wrap))
    report.collision = find_collision(code);
  const bool claim_holds = claim && !report.collision;
  const Claim top = claim_holds ? asked : Claim{report.burst, 1};
  const std::vector<int> spans = detection_spans(generator, length, top.burst, progress);
  for (int burst = top.burst; burst >= 1; --burst) {
    const Code row{generator, {length, burst, std::min(top.wrap, burst)}};
    const int span = row.cell.wrap > 1 ? detection_span(row, spans[burst]) : spans[burst];
    if (claim_holds && burst == top.burst && top.wrap == 1)
      require_agreement(detection_span(row, span) == span);
    report.trade.push_back(safety_with(row, span));
  }
  return report;
}

}  // namespace burstcode
