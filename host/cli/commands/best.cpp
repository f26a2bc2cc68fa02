// `best`: the optimal code for each wrap, at one burst and guard.

#include "cli/commands/all.h"
#include "cli/commands/shared/searching.h"
#include "cli/commands/shared/sizes.h"

namespace burstcode::commands {
namespace {

Ending run_best(Call& call) {
  const int burst = call.number("--burst", any_table_burst);
  const std::int64_t guard = call.bits("--guard", any_guard);
  const auto job = [&](const SearchOptions& options) { return best(burst, guard, options); };
  return run_searching(call, "best", job, [&](const SearchOptions& options) {
    const Best result = job(options);
    write_best(call.output(), result, call.format());
    note_verdict(call, verdict_of(result));
    return end_search(call, result.table.complete,
                      result.table.rows.empty() ? Ending::no : Ending::done);
  });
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
