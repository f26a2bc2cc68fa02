// `best`: the optimal code for each wrap, at one burst and guard.

#include "cli/commands/all.h"
#include "cli/commands/shared/searching.h"
#include "cli/commands/shared/sizes.h"

namespace burstcode::commands {
namespace {

Best find_best(const Call& call, const SearchOptions& options) {
  const int burst = call.number("--burst", any_table_burst);
  return best(burst, call.bits("--guard", any_guard), options);
}

Ending print_best(const Call& call, const SearchOptions& options) {
  const Best result = find_best(call, options);
  write_best(call.output(), result, call.format());
  note_verdict(call, verdict_of(result));
  return end_search(call, result.table.complete,
                    result.table.rows.empty() ? Ending::no : Ending::done);
}

Ending run_best(Call& call) {
  return run_searching(
      call, "best", [&](const SearchOptions& options) { find_best(call, options); },
      [&](const SearchOptions& options) { return print_best(call, options); });
}

}  // namespace

Command best_command() {
  return {.name = "best",
          .summary = "Find the optimal code for each wrap, at one burst and guard",
          .options =
              join({{required(burst_option),
                     required({"--guard", "G", "The clean bits between two bursts"}), table_format},
                    searching_options()}),
          .examples = {"best --burst 3 --guard 25"},
          .run = run_best};
}

}  // namespace burstcode::commands
