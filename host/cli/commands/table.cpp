// `table`: computes the optimal codes for ranges of bursts and guards.
#include "cli/commands/shared/searching.h"

namespace burstcode::commands {
namespace {

Ending run_table(Call& call) {
  const Range bursts = call.range("--burst", any_table_burst);
  const Range guards = call.range("--guard", any_guard);
  const auto compute = [&](const SearchOptions& options) { return table(bursts, guards, options); };
  return run_searching(call, "table", compute, [&](const SearchOptions& options) {
    return print_table(call, [&](Range, Range) { return compute(options); });
  });
}

}  // namespace

Command table_command() {
  return {.name = "table",
          .summary = "Compute the optimal codes for ranges of bursts and guards",
          .options = join({{required(bursts_option), required(guards_option),
                            plot_option("Also draw the best rates, as SVG"), table_format},
                           searching_options()}),
          .examples = {"table --burst 5..10 --guard 17..100",
                       "table --burst 11 --guard 17..100 --format csv --checkpoint 11.checkpoint",
                       "table --burst 18 --guard 17..100 --dry-run"},
          .run = run_table};
}

}  // namespace burstcode::commands
