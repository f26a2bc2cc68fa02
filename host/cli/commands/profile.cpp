// `profile`: a polynomial's longest block for every burst, its factors and its period.
#include <fmt/format.h>

#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending run_profile(Call& call) {
  const Polynomial generator = read_generator(call);
  const std::int64_t limit = call.has("--max-n")
                                 ? call.bits("--max-n", {degree(generator) + 1, max_profile_length})
                                 : default_profile_length;
  const int effort = call.number("--effort", {1, max_effort}, 1);
  const std::atomic<bool>* stop = call.catch_stop();
  const auto on_fraction = [&call](double fraction) { call.client().on_fraction(fraction); };
  Profile report = profile(generator, limit, on_fraction, stop);
  report.distances = distance_profile(generator, limit, effort, on_fraction, stop);
  report.complete = report.complete && !call.stopped();
  if (call.format() == Format::text) {
    call.output() << call.spell(text_of(report));
  } else {
    write_data(call.output(), report, call.format());
  }
  if (report.complete) return {};
  call.note(Severity::warning,
            report.reach.empty() || report.reach.front().exact
                ? "stopped, so some lengths may be only lower bounds"
                : fmt::format("stopped at a block of {} bits", report.reach.front().length));
  return stopped_ending();
}

}  // namespace

Command profile_command() {
  return {
      .name = "profile",
      .summary = "Tell a polynomial's longest block for every burst and distance, and its factors",
      .options = join({polynomial_options(),
                       {{"--max-n", "N", "Where the walk stops (default: 16777216)"},
                        effort_option,
                        report_format}}),
      .examples = {"profile '(x^23+1)(x^17+x^3+1)'",
                   "profile 0xEDB88320 --notation reversed --max-n 100000"},
      .run = run_profile};
}

}  // namespace burstcode::commands
