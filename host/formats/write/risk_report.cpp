// A count stands beside its share, since "none" and "very few" are different promises.
#include "formats/write/risk_report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/system/text.h"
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

std::string risks_in_words(const Risks& risks, double garbled) {
  std::string pairs = "; there was no time to count two-bit errors";
  if (!risks.scattered.empty()) {
    const Scattered& row = risks.scattered.front();
    pairs = row.miscorrected == 0 ? ", and no two-bit error"
                                  : fmt::format(", and {} of two-bit errors: {} of {}",
                                                share(share_of(row.miscorrected, row)),
                                                row.miscorrected, row.patterns);
  }
  return fmt::format("It miscorrects {} of garbled blocks{}.\nIts Hamming distance is {}",
                     share(garbled), pairs, text_of(risks.distance));
}

std::string limit_in_words(double max_miscorrection) {
  return max_miscorrection < 1e-4 ? fmt::format("{}", max_miscorrection)
                                  : fmt::format("{:.15g}%", 100 * max_miscorrection);
}

std::string export_in_words(const Model& model, const Cell& cell) {
  return fmt::format(
      "For a link that sends each byte from its {}, this writes the source:\n"
      "`export(POLY = {}, n = {}, burst = {}{}, language = c)`",
      model.reflect_in ? "lowest bit" : "top bit (a UART needs `reflect`)", model_line(model),
      cell.length, cell.burst, cell.wrap > 1 ? fmt::format(", wrap = {}", cell.wrap) : "");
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
  if (ranking.ranked == 0) return "There was no time to compare this generator with any other.";
  return fmt::format("This generator is the {} of {} that {} ranked{}. {}", quality, ranking.ranked,
                     ranking.ranked == 1 ? "was" : "were", by,
                     ranking.is_flawless ? "None of those goes wrong, so no other can rank higher."
                     : ranking.is_cut_short ? "The ranking was cut short, so others may be better."
                                            : "Others of its size may be better.");
}

}  // namespace burstcode
