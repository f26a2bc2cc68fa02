// `lookup`: prints a table of guards, or the longest blocks, from the catalogue.

#include "burstcode/catalogue.h"
#include "burstcode/errors.h"
#include "cli/commands/shared/searching.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending print_longest(const Call& call) {
  std::optional<Range> bursts;
  if (call.has("--burst")) bursts = call.range("--burst", {1, max_search_burst});
  const Range check_bits = call.range("--check-bits", {1, max_degree});
  SideFile plot = plot_file(call);
  const LongestBlocks blocks = lookup_longest_at_distance(
      check_bits, call.number("--distance", {1, max_degree + 1}), bursts);
  write_longest(call.output(), blocks, call.format());
  call.output().flush();
  note_verdict(call, blocks.codes.empty() ? verdict_of(blocks) : lacking_in(blocks));
  if (!plot.fill(true, [&](std::ostream& out) { write_plot(out, blocks); }))
    return {Ending::failed};
  return {blocks.codes.empty() ? Ending::no : Ending::done};
}

Ending run_lookup(Call& call) {
  call.allow_only_one_of({"--guard", "--check-bits"});
  if (call.has("--check-bits")) return print_longest(call);
  if (call.has("--distance")) throw InputError("`--distance` needs `--check-bits`");
  if (!call.has("--burst") || !call.has("--guard")) {
    throw InputError("lookup takes `--burst` and `--guard`, or `--check-bits`");
  }
  return print_table(call, lookup);
}

}  // namespace

Command lookup_command() {
  return {.name = "lookup",
          .summary = "Print a table of guards, or the longest blocks, at once from the catalogue",
          .options = {bursts_option,
                      guards_option,
                      {"--check-bits", "RANGE",
                       "In place of --guard: the longest block for each of these and each burst"},
                      {"--distance", "D",
                       "With --check-bits: only codes with a Hamming distance of at least D"},
                      plot_option("Also draw the best rates or the longest blocks, as SVG"),
                      table_format},
          .examples = {"lookup --burst 16 --guard 90..100",
                       "lookup --burst 5..10 --guard 17..1000 --plot rates.svg",
                       "lookup --check-bits 32", "lookup --check-bits 16 --distance 6",
                       "lookup --check-bits 8..40 --plot longest.svg"},
          .run = run_lookup};
}

}  // namespace burstcode::commands
