// `search`: the smallest generator for one cell and degree, or all of them.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"
#include "commands/steps.h"
#include "formats/partial.h"
#include "formats/write/code_writer.h"

namespace burstcode {

std::string verdict_of(const SearchQuery& query, const SearchResult& result, bool all) {
  const Cell& cell = query.cell;
  const std::int64_t data_bits = cell.length - query.check_bits;
  std::string verdict;
  if (!result.complete) {
    verdict = fmt::format("The {} before its end.", stopped_mark);
  } else if (!result.code) {
    verdict = fmt::format("No {}[{},{}] code corrects burst {} with wrap {}: {}.",
                          query.cyclic_only ? "cyclic " : "", cell.length, data_bits, cell.burst,
                          cell.wrap, result.reason);
  } else if (all) {
    verdict = fmt::format("That is every generator: {} in all.", result.count);
  }
  return verdict;
}

void write_codes(std::ostream& out, const std::vector<Code>& codes, const std::string& verdict,
                 Format format) {
  CodeWriter writer(out, format);
  for (const Code& code : codes) writer.add({code, true});
  writer.finish(true, verdict);
}

namespace commands {
namespace {

Ending run_search(Call& call) {
  const SearchQuery query = read_search_query(call);
  CodeWriter writer(call.output(), call.format());
  const auto print = [&](const Code& code) {
    call.client().hide_progress();
    writer.add({.code = code, .best = true});
  };
  const bool all = call.has("--all");
  const SearchOptions options = start_searching(call);
  const SearchResult result = all ? search_all(query, print, options) : search(query, options);
  if (!all && result.code) print(*result.code);
  const std::string verdict = verdict_of(query, result, all);
  call.client().hide_progress();
  writer.finish(result.complete, verdict);
  note_verdict(call, verdict);
  return end_search(call, result.complete, result.code ? Ending::done : Ending::no);
}

}  // namespace

SearchQuery read_search_query(const Call& call) {
  const Sizes given = read_sizes(call);
  if (!given.length || !given.check_bits) {
    throw InputError(fmt::format("search takes two of {}, {} and {}", argument("--n"),
                                 argument("--k"), argument("--check-bits")));
  }
  const int burst = call.number("--burst", {1, max_length});
  return {.cell = {.length = *given.length,
                   .burst = burst,
                   .wrap = call.number("--wrap", {1, burst}, 1)},
          .check_bits = *given.check_bits,
          .cyclic_only = call.has("--cyclic")};
}

Command search_command() {
  return {.name = "search",
          .summary = "Find the smallest generator for one block length, message length and burst",
          .options = join({block_options(),
                           {check_bits_option, required(burst_option), wrap_option,
                            flag("--all", "List every generator, reversals included"),
                            flag("--cyclic", "Keep only divisors of x^n + 1"), table_format},
                           searching_options()}),
          .examples = {"search --n 27 --k 20 --burst 3 --wrap 2",
                       "search --n 15 --k 9 --burst 3 --all --cyclic"},
          .run = run_search};
}

}  // namespace commands
}  // namespace burstcode
