// A count stands beside its share, since "none" and "very few" are different promises.
#include "formats/write/risk_report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "formats/write/grid.h"
#include "formats/write/reports.h"

namespace burstcode {
namespace {

double share_of(Uint128 count, const Scattered& row) {
  return count == 0 ? 0 : static_cast<double>(count) / static_cast<double>(row.patterns);
}

std::string with_share(Uint128 count, const Scattered& row) {
  return count == 0 ? "0" : fmt::format("{} ({})", count, share(share_of(count, row)));
}

std::string text_of(const Distance& distance) {
  return fmt::format("{}{}", distance.exact ? "" : "at least ", distance.weight);
}

}  // namespace

Json keys_of(const Risks& risks) {
  const Distance& distance = risks.distance;
  Json keys = {{"distance", distance.weight},
               {"distance_exact", distance.exact},
               {"lightest", distance.exact ? Json(distance.lightest) : Json()}};
  if (!distance.lightest_places.empty()) keys["lightest_places"] = distance.lightest_places;
  Json& rows = keys["scattered"] = Json::array();
  for (const Scattered& row : risks.scattered) {
    rows.push_back({{"errors", row.errors},
                    {"patterns", whole_number(row.patterns)},
                    {"miscorrected", whole_number(row.miscorrected)},
                    {"undetected", whole_number(row.undetected)}});
  }
  return keys;
}

void write_risks(std::ostream& out, const Risks& risks) {
  const Distance& distance = risks.distance;
  out << "\nThe Hamming distance is " << text_of(distance);
  if (!distance.lightest_places.empty()) {
    out << fmt::format(": errors at bits {} leave no syndrome",
                       fmt::join(distance.lightest_places, ", "));
  } else if (distance.exact) {
    out << fmt::format(
        ": x^{} + 1 is a codeword",
        fmt::join(distance.lightest.rbegin(), distance.lightest.rend() - 1, " + x^"));
  }
  out << (risks.cell.burst == 0
              ? ".\nScattered errors, for a decoder that only detects:\n"
              : fmt::format(".\nScattered errors, for a decoder that corrects {}:\n",
                            burst_and_wrap(risks.cell.burst, risks.cell.wrap)));
  Grid grid(out, Format::text, {"wrong bits", "patterns", "miscorrected", "undetected"}, false);
  for (const Scattered& row : risks.scattered) {
    grid.add({std::to_string(row.errors), fmt::format("{}", row.patterns),
              with_share(row.miscorrected, row), with_share(row.undetected, row)});
  }
  grid.finish();
}

std::string risks_in_words(const Risks& risks) {
  const std::string distance = "Its Hamming distance is " + text_of(risks.distance);
  if (risks.scattered.empty()) return distance + "; the time limit left two-bit errors uncounted.";
  const Scattered& pairs = risks.scattered.front();
  if (pairs.miscorrected == 0) return distance + ", and it miscorrects no two-bit error.";
  return fmt::format("{}, and it miscorrects {} of two-bit errors: {} of {}.", distance,
                     share(share_of(pairs.miscorrected, pairs)), pairs.miscorrected,
                     pairs.patterns);
}

std::string warning_of(const Code& code, const Scattered& pairs,
                       const std::optional<Ranking>& ranking) {
  // A random generator stays well within this factor, unless its count is tiny.
  constexpr double much_worse = 3;
  const double garbled =
      std::ldexp(static_cast<double>(correctable_patterns(code.cell)), -code.check_bits());
  const double times = share_of(pairs.miscorrected, pairs) / garbled;
  if (times < much_worse) return "";
  const bool is_ranked = ranking && ranking->prefer == Prefer::safest;
  return fmt::format(
      "{} miscorrects {} of two-bit errors, which is {} times its share of garbled blocks. {}",
      to_hex(code.generator), share(share_of(pairs.miscorrected, pairs)),
      fmt::format(fmt::runtime(times < 1e7 ? "{:.0f}" : "{:.1e}"), times),
      !is_ranked ? "`prefer = safest` seeks a safer generator of the same size"
      : ranking->all_ranked
          ? "None of this size does better; `detect_errors = 2` finds the size that miscorrects "
            "none"
          : "A longer `time_limit` ranks more generators, and more check bits leave more to rank");
}

std::string ranking_in_words(const Ranking& ranking) {
  const char* quality = ranking.prefer == Prefer::safest ? "safest" : "sparsest";
  const char* by = ranking.prefer != Prefer::safest ? ""
                   : ranking.by_three_bits          ? ", by errors of two bits and then three"
                                                    : ", by errors of two bits";
  if (ranking.all_ranked && ranking.prefer == Prefer::sparsest)
    return "No generator of this size has fewer terms.";
  if (ranking.all_ranked)
    return fmt::format("Every generator of this size was ranked, {} in all, and this is the {}{}.",
                       ranking.ranked, quality, by);
  return fmt::format("This generator is the {} of {} that {} ranked{}. {}", quality, ranking.ranked,
                     ranking.ranked == 1 ? "was" : "were", by,
                     ranking.is_flawless ? "None of those goes wrong, so no other can rank higher."
                                         : "Others of its size may be better.");
}

}  // namespace burstcode
