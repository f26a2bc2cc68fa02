// `lookup`: prints a table of guards, or the longest blocks, from the catalogue.
#include <fmt/format.h>

#include "burstcode/catalogue.h"
#include "burstcode/errors.h"
#include "commands/shared/searching.h"
#include "commands/shared/tables.h"
#include "formats/write/code_writer.h"

namespace burstcode {

std::string verdict_of(const LongestBlocks& blocks) {
  return blocks.codes.empty()
             ? "There is no such code: by Reiger's bound, a burst needs twice as many check bits."
             : "Each block is proved the longest, with no wrap, and each generator the smallest.\n"
               "A burst of more than half the check bits has no code, and so no row.";
}

void write_longest(std::ostream& out, const LongestBlocks& blocks, Format format) {
  CodeWriter writer(out, format, {.shows_check_bits = true});
  for (const Code& code : blocks.codes) writer.add({code, true});
  writer.finish(true, verdict_of(blocks));
}

namespace commands {
namespace {

Ending print_longest(const Call& call) {
  std::optional<Range> bursts;
  if (call.has("--burst")) bursts = call.range("--burst", {1, max_search_burst});
  const Range check_bits = call.range("--check-bits", {1, max_degree});
  PlotFile plot(call);
  const LongestBlocks blocks = lookup_longest(check_bits, bursts);
  write_longest(call.output(), blocks, call.format());
  call.output().flush();
  if (blocks.codes.empty()) note_verdict(call, verdict_of(blocks));
  if (!plot.draw(true, [&](std::ostream& out) { write_plot(out, blocks); }))
    return {Ending::failed};
  return {blocks.codes.empty() ? Ending::no : Ending::done};
}

Ending run_lookup(Call& call) {
  call.allow_only_one_of({"--guard", "--check-bits"});
  if (call.has("--check-bits")) return print_longest(call);
  if (!call.has("--burst") || !call.has("--guard")) {
    throw InputError(fmt::format("lookup takes {} and {}, or {}", argument("--burst"),
                                 argument("--guard"), argument("--check-bits")));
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
                      plot_option("Also draw the best rates or the longest blocks, as SVG"),
                      table_format},
          .examples = {"lookup --burst 16 --guard 90..100",
                       "lookup --burst 5..10 --guard 17..1000 --plot rates.svg",
                       "lookup --check-bits 32", "lookup --check-bits 8..40 --plot longest.svg"},
          .run = run_lookup};
}

}  // namespace commands
}  // namespace burstcode
