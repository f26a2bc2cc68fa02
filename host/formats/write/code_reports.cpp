// What `search`, `best` and `lookup` say of their codes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "common/conditions.h"
#include "common/system/text.h"
#include "common/table_shape.h"
#include "formats/write/code_writer.h"
#include "formats/write/reports.h"

namespace burstcode {

std::string verdict_of(const SearchQuery& query, const SearchResult& result, bool all) {
  const Cell& cell = query.cell;
  const std::int64_t data_bits = cell.length - query.check_bits;
  Conditions others = query.conditions;
  const bool cyclic = std::exchange(others.cyclic, false);
  std::string verdict;
  if (result.out_of_time) {
    verdict = "No code was found within the time limit, and none is ruled out.";
  } else if (!result.complete) {
    verdict = fmt::format("The {} before its end.", stopped_mark);
  } else if (!result.code) {
    const std::string demands = demands_of(others);
    verdict = fmt::format("No {}[{},{}] code corrects {}{}: {}.", cyclic ? "cyclic " : "",
                          cell.length, data_bits, burst_and_wrap(cell.burst, cell.wrap),
                          demands.empty() ? "" : " and can " + demands, result.reason);
  } else if (all) {
    verdict = fmt::format("That is every generator: {} in all.", result.count);
  }
  if (all || !result.code) return verdict;
  verdict += fmt::format("{}It miscorrects {} of garbled blocks.", verdict.empty() ? "" : "\n",
                         share(miscorrection_of(cell, query.check_bits)));
  if (result.ranking) verdict += "\n" + ranking_in_words(*result.ranking);
  return verdict;
}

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
  writer.finish(best.table.complete, verdict_of(best), {},
                {{"better", best.better ? object_of({*best.better, true}) : Json()}});
}

std::string lacking_in(const LongestBlocks& blocks) {
  std::vector<std::string> parts;
  for (const auto& [check_bits, burst] : blocks.lacking)
    parts.push_back(
        fmt::format("{}{} with {} check bits", burst > 1 ? "1 to " : "", burst, check_bits));
  return parts.empty()
             ? ""
             : fmt::format("These bursts {} codes too, but are outside the catalogue: {}.",
                           blocks.distance > 3 ? "may have" : "have", fmt::join(parts, "; "));
}

std::string verdict_of(const LongestBlocks& blocks) {
  if (blocks.distance > 3) {
    const std::string lacking = blocks.lacking.empty() ? "" : "\n" + lacking_in(blocks);
    if (blocks.codes.empty())
      return fmt::format("No code{} has distance {}.{}",
                         lacking.empty() ? " of these" : " for the catalogue's bursts",
                         blocks.distance, lacking);
    return fmt::format(
        "Each block is proved the longest with distance {} and no wrap, and each generator the "
        "smallest.\nA burst with no such code has no row.{}",
        blocks.distance, lacking);
  }
  if (blocks.codes.empty())
    return "There is no such code: by Reiger's bound, a burst needs twice as many check bits.";
  return "Each block is proved the longest, with no wrap, and each generator the smallest.\n"
         "A burst of more than half the check bits has no code, and so no row." +
         (blocks.lacking.empty() ? "" : "\n" + lacking_in(blocks));
}

void write_longest(std::ostream& out, const LongestBlocks& blocks, Format format) {
  CodeWriter writer(
      out, format,
      {.conditions = {.distance = blocks.distance}, .shows_check_bits = true, .has_wrap = false});
  for (const Code& code : blocks.codes) writer.add({code, true});
  writer.finish(true, verdict_of(blocks));
}

std::string beaten_guards_in(const Table& table) {
  const Code* leader = nullptr;
  std::string example;
  int beaten = 0;
  for (const Row& row : table.rows) {
    if (!row.best) continue;
    if (leader == nullptr || leader->cell.burst != row.code.cell.burst ||
        !has_higher_rate(*leader, row.code)) {
      leader = &row.code;
    } else if (beaten++ == 0) {
      example = fmt::format("{} beats {} at burst {} and guard {}", size_of(*leader),
                            size_of(row.code), row.code.cell.burst, row.code.cell.guard());
    }
  }
  if (beaten == 0) return "";
  return fmt::format(
      "at {} of these guards, the code of a shorter guard also serves, with a higher rate: {}",
      beaten, example);
}

}  // namespace burstcode
