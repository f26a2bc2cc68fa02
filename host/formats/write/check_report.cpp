// What `check` prints.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "common/system/text.h"
#include "formats/write/data.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"
#include "formats/write/risk_report.h"

namespace burstcode {
namespace {

int check_bits_of(const CheckReport& report) {
  return degree(report.generator) + (report.parity_bit ? 1 : 0);
}

Json json_of(const Safety& safety) {
  return {{"burst", safety.cell.burst},
          {"wrap", safety.cell.wrap},
          {"correctable", whole_number(safety.correctable)},
          {"miscorrection", safety.miscorrection},
          {"detection_span", safety.detection_span}};
}

/// A burst as its bits, highest power first, and where it lies. It may run round the block's end.
/// `places` are given if the bits are sent in another order than their exponents.
std::string picture(std::vector<std::int64_t> exponents, const std::vector<std::int64_t>* places,
                    std::int64_t length) {
  const std::string listed = fmt::format("x^{{{}}}", fmt::join(exponents, ", "));
  if (places != nullptr) {
    exponents.clear();
    for (const std::int64_t place : *places)
      exponents.insert(exponents.begin(), length - 1 - place);
  }
  if (exponents.empty()) return "no error at all";
  const auto gap = std::adjacent_find(
      exponents.begin(), exponents.end(),
      [&](std::int64_t low, std::int64_t high) { return 2 * (high - low) > length; });
  const bool wraps = gap != exponents.end();
  if (wraps) std::rotate(exponents.begin(), gap + 1, exponents.end());
  std::string bits((exponents.back() - exponents.front() + length) % length + 1, '0');
  for (const std::int64_t exponent : exponents)
    bits[(exponents.back() - exponent + length) % length] = '1';
  return fmt::format("{} from bit {} of the block{}: {}", bits, length - 1 - exponents.back(),
                     wraps ? ", round its end" : "", listed);
}

void write_claim(std::ostream& out, const CheckReport& report, Claim claim) {
  if (claim.burst == 0) {
    out << fmt::format("\nA decoder that only detects finds every single burst of up to {} bits.\n",
                       report.trade.front().detection_span);
    return;
  }
  out << fmt::format("\nB{} {}", burst_and_wrap(claim.burst, claim.wrap).substr(1),
                     report.collision ? "FAILS" : "holds");
  if (report.collision) {
    const auto& places = report.collision_places;
    out << ". These two errors have the same syndrome (bit 0 is sent first):\n  "
        << picture(report.collision->first, places ? &places->first : nullptr, report.length)
        << "\n  "
        << picture(report.collision->second, places ? &places->second : nullptr, report.length)
        << '\n';
    return;
  }
  const Safety& safety = report.trade.front();
  out << fmt::format(
      ". It uses {} syndromes, so {} of garbled blocks are miscorrected.\n"
      "No single burst of up to {} bits is ever taken for another.\n",
      safety.correctable, share(safety.miscorrection), safety.detection_span);
}

}  // namespace

void write_data(std::ostream& out, const CheckReport& report, Format format) {
  Json object = {{"generator", to_hex(report.generator)},
                 {"n", report.length},
                 {"k", report.length - check_bits_of(report)},
                 {"cyclic", report.cyclic},
                 {"burst", report.burst},
                 {"wrap", report.wrap}};
  if (report.claim) {
    object["claimed_burst"] = report.claim->burst;
    object["claimed_wrap"] = report.claim->wrap;
    object["holds"] = !report.collision;
  }
  if (report.collision) {
    object["collision"] = Json::array({report.collision->first, report.collision->second});
    if (const auto& places = report.collision_places)
      object["collision_places"] = Json::array({places->first, places->second});
  } else if (report.claim) {
    const Json safety = json_of(report.trade.front());
    for (const char* key : {"correctable", "miscorrection", "detection_span"})
      object[key] = safety[key];
  }
  object["trade"] = Json::array();
  for (const Safety& safety : report.trade) object["trade"].push_back(json_of(safety));
  if (report.risks) object.update(keys_of(*report.risks));
  write(out, format, object, Json::array({object}),
        {"generator", "n", "k", "cyclic", "burst", "wrap", "claimed_burst", "claimed_wrap", "holds",
         "correctable", "miscorrection", "detection_span", "collision", "distance",
         "distance_exact", "lightest", "scattered"});
}

void write_text(std::ostream& out, const CheckReport& report) {
  const int check_bits = check_bits_of(report);
  write_generator(out, report.generator);
  write_field(out, "code",
              fmt::format("[{},{}], {} check bits, {}", report.length, report.length - check_bits,
                          check_bits, report.cyclic ? "cyclic" : "not cyclic"));
  write_field(out, "burst",
              report.burst > 0
                  ? fmt::format("{} at most", report.burst)
                  : "0: the block is longer than the period, so single errors collide");
  const bool has_wrap = report.claim && report.claim->wrap > 1;
  if (report.burst > 0 && (has_wrap || (report.wrap > 1 && !report.claim))) {
    write_field(out, "wrap",
                fmt::format("{} at that burst, for a guard of {} bits in a stream", report.wrap,
                            report.length - report.wrap));
  }
  if (report.claim) write_claim(out, report, *report.claim);
  if (report.risks) write_risks(out, *report.risks);
  if (report.trade.empty() || report.trade.front().cell.burst == 0) return;
  out << "\nA decoder that corrects less miscorrects less:\n";
  const auto shown = [has_wrap](Grid::Cells cells) {
    if (!has_wrap) cells.erase(cells.begin() + 1);
    return cells;
  };
  Grid grid(out, Format::text,
            shown({"burst", "wrap", "correctable", "miscorrection", "detection span"}), false);
  for (const Safety& safety : report.trade) {
    grid.add(shown({std::to_string(safety.cell.burst), std::to_string(safety.cell.wrap),
                    fmt::format("{}", safety.correctable), share(safety.miscorrection),
                    std::to_string(safety.detection_span)}));
  }
  grid.finish();
}

}  // namespace burstcode
