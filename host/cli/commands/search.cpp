// `search`: the preferred generator for one cell and degree, or all of them.

#include "burstcode/errors.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/searching.h"
#include "cli/commands/shared/sizes.h"
#include "formats/write/code_writer.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending print_search(const Call& call, const SearchQuery& query, const SearchOptions& options) {
  // Every row says whether it is cyclic, and no claim here rests on the others being left out.
  Conditions recorded = query.conditions;
  recorded.cyclic = false;
  const bool all = call.has("--all");
  CodeWriter writer(
      call.output(), call.format(),
      {.conditions = recorded, .has_wrap = query.cell.wrap > 1, .shows_miscorrection = !all});
  const auto print = [&](const Code& code) {
    call.client().hide_progress();
    writer.add({.code = code, .best = true});
  };
  const SearchResult result = all ? search_all(query, print, options) : search(query, options);
  if (!all && result.code) print(*result.code);
  const std::string verdict = verdict_of(query, result, all);
  call.client().hide_progress();
  writer.finish(result.complete, verdict, result.ranking);
  note_verdict(call, verdict);
  if (result.out_of_time) {
    call.error("no code was found within `--time-limit`");
    return {.status = Ending::failed, .whole = false};
  }
  return end_search(call, result.complete, result.code ? Ending::done : Ending::no);
}

SearchQuery read_search_query(const Call& call) {
  const Sizes given = read_sizes(call);
  if (!given.length || !given.check_bits) {
    throw InputError("search takes two of `--n`, `--k` and `--check-bits`");
  }
  const Conditions conditions = read_conditions(call);
  if (!call.has("--burst") && !implies_burst(conditions))
    throw InputError("`--burst` is required, unless a `--distance` of 3 or more is given");
  const int burst = call.number("--burst", {1, max_length}, 1);
  return {.cell = {.length = *given.length,
                   .burst = burst,
                   .wrap = call.number("--wrap", {1, burst}, 1)},
          .check_bits = *given.check_bits,
          .conditions = conditions,
          .prefer = read_preference(call),
          .time_limit = read_time_limit(call),
          .effort = call.number("--effort", {1, max_effort}, 1)};
}

Ending run_search(Call& call) {
  const SearchQuery query = read_search_query(call);
  const auto job = [&](const SearchOptions& options) {
    return call.has("--all") ? search_all(query, {}, options) : search(query, options);
  };
  return run_searching(call, "search", job, [&](const SearchOptions& options) {
    return print_search(call, query, options);
  });
}

}  // namespace

Command search_command() {
  return {.name = "search",
          .summary = "Find a generator for one block length, message length and burst",
          .options = join({block_options(),
                           {check_bits_option, burst_option, wrap_option,
                            flag("--all", "List every generator, reversals included"),
                            prefer_option, ranking_effort_option, time_limit_option, table_format},
                           condition_options(),
                           searching_options()}),
          .examples = {"search --n 27 --k 20 --burst 3 --wrap 2",
                       "search --n 15 --k 9 --burst 3 --all --cyclic",
                       "search --n 255 --check-bits 18 --burst 5 --detect 10",
                       "search --n 60 --k 44 --burst 7 --prefer sparsest"},
          .run = run_search};
}

}  // namespace burstcode::commands
