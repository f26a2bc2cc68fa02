// `verify`: checks every row of a file of codes.
#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/searching.h"
#include "common/system/text.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending print_report(const Call& call, const VerifyReport& report) {
  write_report(call.output(), report, call.format());
  note_verdict(call, verdict_of(report));
  // A row that cannot be read is bad input, and not a proved "no".
  const auto unreadable = std::ranges::find_if(
      report.file.rows, [](const ClaimedCode& row) { return !row.unreadable.empty(); });
  if (report.verification.complete && unreadable != report.file.rows.end()) {
    call.error(
        fmt::format("{}, {}: {}", call.text("FILE"), unreadable->place, unreadable->unreadable));
    return {Ending::bad_input};
  }
  return end_search(call, report.verification.complete,
                    report.verification.failures.empty() ? Ending::done : Ending::no);
}

Ending run_verify(Call& call) {
  for (const char* option : {"--checkpoint", "--dry-run"}) {
    if (call.has(option) && !call.has("--optimal"))
      throw InputError(marked(option) + " needs `--optimal`");
  }
  VerifyReport report{.file = {}, .verification = {}, .optimal = call.has("--optimal")};
  call.read_file([&report](std::istream& input) { report.file = read_codes(input); });
  const auto job = [&](const SearchOptions& options) {
    report.verification = verify_rows(report.file.rows, report.optimal, options);
  };
  return run_searching(call, "verify", job, [&](const SearchOptions& options) {
    job(options);
    for (RowFailure& failure : report.verification.failures)
      failure.reason = call.spell(failure.reason);
    return print_report(call, report);
  });
}

}  // namespace

Command verify_command() {
  return {.name = "verify",
          .summary = "Check every row of a CSV or JSON file of codes",
          .options = join(
              {{required({"FILE", "FILE", "The file, or - for standard input",
                          Option::Kind::input_file}),
                flag("--optimal", "Also prove that no code has fewer check bits"), report_format},
               searching_options()}),
          .examples = {"verify codes.csv", "verify codes.csv --optimal"},
          .run = run_verify};
}

}  // namespace burstcode::commands
