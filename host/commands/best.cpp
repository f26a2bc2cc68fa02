// `best`: the optimal code for each wrap, at one burst and guard.
#include <fmt/format.h>

#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"
#include "commands/shared/tables.h"
#include "commands/steps.h"
#include "formats/partial.h"
#include "formats/write/code_writer.h"

namespace burstcode {

std::string verdict_of(const Best& best) {
  const auto& [result, better] = best;
  const std::int64_t burst = result.bursts.first;
  std::string verdict;
  if (!result.complete) {
    verdict = fmt::format("The {}: wraps that have no row are not settled.", stopped_mark);
  } else if (result.rows.empty()) {
    verdict = fmt::format(
        "There is no such code: by Reiger's bound, bursts of {} bits need a longer guard than "
        "that.",
        burst);
  } else if (better) {
    verdict = fmt::format("The {} code {} needs a guard of only {}, and has a higher rate, {:.4f}.",
                          size_of(*better), to_hex(better->generator), better->cell.guard(),
                          better->rate());
  }
  return verdict;
}

void write_best(std::ostream& out, const Best& best, Format format) {
  CodeWriter writer(out, format);
  for (const Row& row : best.table.rows) writer.add(row);
  writer.finish(best.table.complete, verdict_of(best),
                {{"better", best.better ? json_of({*best.better, true}, std::nullopt) : "null"}});
}

namespace commands {
namespace {

Ending run_best(Call& call) {
  const Best result = find_best(call, start_searching(call));
  write_best(call.output(), result, call.format());
  note_verdict(call, verdict_of(result));
  return end_search(call, result.table.complete,
                    result.table.rows.empty() ? Ending::no : Ending::done);
}

}  // namespace

Best find_best(const Call& call, const SearchOptions& options) {
  const int burst = call.number("--burst", any_table_burst);
  return best(burst, call.bits("--guard", any_guard), options);
}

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

}  // namespace commands
}  // namespace burstcode
