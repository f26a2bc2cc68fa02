// `lookup`: prints a table from the catalogue.
#include "burstcode/catalogue.h"
#include "commands/shared/tables.h"

namespace burstcode::commands {
namespace {

Ending run_lookup(Call& call) {
  return print_table(call, lookup);
}

}  // namespace

Command lookup_command() {
  return {.name = "lookup",
          .summary = "Print a table at once, from the catalogue",
          .options = {required(bursts_option), required(guards_option), rates_plot_option,
                      table_format},
          .examples = {"lookup --burst 16 --guard 90..100",
                       "lookup --burst 5..10 --guard 17..1000 --plot rates.svg"},
          .run = run_lookup};
}

}  // namespace burstcode::commands
