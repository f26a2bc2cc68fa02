// `check`: what a polynomial corrects at one length, and at what risk.
#include <fmt/format.h>

#include "burstcode/frame.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "formats/write/reports.h"
#include "searcher/lattice/math/reach.h"
#include "tools/codec/frames/wire.h"

namespace burstcode::commands {
namespace {

Ending run_check(Call& call) {
  const Code asked = read_code(call, 0);
  const Model model = read_model_of_polynomial(call);
  std::optional<Claim> claim;
  if (call.has("--burst")) claim = Claim{.burst = asked.cell.burst, .wrap = asked.cell.wrap};
  const RiskOptions options{.errors = call.number("--errors", {2, max_counted_errors}, 2),
                            .effort = call.number("--effort", {1, max_effort}, 1)};
  CheckReport report =
      check_risks(model, asked.cell.length, claim, options, call.fraction_callback());
  if (!is_straight(model)) {
    // The order of the check bits may cost a burst that the codeword has, which users will expect.
    const int burst = longest_burst_of(model.generator, report.length);
    if (burst > report.burst) {
      call.note(Severity::warning,
                fmt::format("the codeword corrects burst {}, but {}", burst,
                            Framer(model).doubt(report.length, burst).value_or("")));
    }
  }
  if (has_mode_s_overlays(model))
    call.note(Severity::info,
              "these figures are for formats 17 and 18, and for others only if the address or the "
              "interrogator is known");
  write_report(call.output(), report, call.format());
  if (report.risks && !report.risks->distance.exact)
    call.remark(Severity::info,
                "the distance is only a lower bound; `--effort = 100` searches further");
  return {report.collision ? Ending::no : Ending::done};
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Tell what a polynomial corrects at one length, and at what risk",
          .options = join(
              {polynomial_options(),
               block_options(),
               {{"--burst", "B", "A burst length to prove or refute; 0 only detects"},
                wrap_option,
                {"--errors", "T", "Count what becomes of the errors of up to T bits (default: 2)"},
                effort_option},
               model_part_options(),
               {report_format}}),
          .examples = {"check CRC-32 --data-bytes 512", "check 0x1782F --n 88 --burst 6",
                       "check CRC-32 --n 12144 --burst 0 --errors 4"},
          .run = run_check};
}

}  // namespace burstcode::commands
