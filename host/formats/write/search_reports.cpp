// The verdicts of `search` and `best`.
#include <fmt/format.h>

#include "burstcode/report.h"
#include "formats/write/code_writer.h"

namespace burstcode {

std::string verdict_of(const SearchQuery& query, const SearchResult& result, bool all) {
  const Cell& cell = query.cell;
  const std::int64_t data_bits = cell.length - query.check_bits;
  std::string verdict;
  if (!result.complete) {
    verdict = "The search was stopped before its end.";
  } else if (!result.code) {
    verdict = fmt::format("No {}[{},{}] code corrects burst {} with wrap {}: {}.",
                          query.cyclic_only ? "cyclic " : "", cell.length, data_bits, cell.burst,
                          cell.wrap, result.reason);
  } else if (all) {
    verdict = fmt::format("That is every generator: {} in all.", result.count);
  }
  return verdict;
}

std::string verdict_of(const Best& best) {
  const auto& [result, better] = best;
  const std::int64_t burst = result.bursts.first;
  std::string verdict;
  if (!result.complete) {
    verdict = "The search was stopped: wraps that have no row are not settled.";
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

void write_codes(std::ostream& out, const std::vector<Code>& codes, const std::string& verdict,
                 Format format) {
  CodeWriter writer(out, format);
  for (const Code& code : codes) writer.add({code, true});
  writer.finish(true, verdict);
}

void write_best(std::ostream& out, const Best& best, Format format) {
  CodeWriter writer(out, format);
  for (const Row& row : best.table.rows) writer.add(row);
  writer.finish(best.table.complete, verdict_of(best),
                {{"better", best.better ? json_of({*best.better, true}, std::nullopt) : "null"}});
}

}  // namespace burstcode
