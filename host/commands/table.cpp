// `table`: computes the optimal codes for ranges of bursts and guards.
#include "commands/shared/searching.h"

namespace burstcode::commands {
namespace {

Ending run_table(Call& call) {
  return print_table(call, [&call](Range bursts, Range guards) {
    return table(bursts, guards, start_searching(call));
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
                       "table --burst 11 --guard 17..100 --format csv --checkpoint 11.checkpoint"},
          .run = run_table};
}

}  // namespace burstcode::commands
