// A wrap, detection and being cyclic only add conditions. So where the catalogues have no code
// without them, there is none with them.
#include "search/catalogue_answers.h"

#include <algorithm>

#include "burstcode/catalogue.h"
#include "search/longest_records.h"

namespace burstcode {

const std::vector<Row>& CatalogueAnswers::rows_of(int burst) {
  const auto [place, is_new] = rows_.try_emplace(burst);
  if (is_new) {
    const std::vector<std::int64_t> extent = catalogue_extent();
    if (burst <= std::ssize(extent))
      place->second = lookup({burst, burst}, {1, extent[burst - 1]}).rows;
  }
  return place->second;
}

std::optional<Code> CatalogueAnswers::longest(int check_bits, int burst) {
  if (const auto records = longest_records(check_bits, burst); !records.empty())
    return records.back();
  // A table shows it too, if it goes on to a length that needs more check bits.
  std::optional<Code> last;
  for (const Row& row : rows_of(burst)) {
    if (row.code.cell.wrap != 1) continue;
    if (row.code.check_bits() > check_bits) return last;
    if (row.code.check_bits() == check_bits) last = row.code;
  }
  return std::nullopt;
}

std::optional<Polynomial> CatalogueAnswers::smallest(const PassSpec& spec, Goal cell) {
  const bool plain = spec.detect == 0 && !spec.cyclic_only;
  if (const auto records = longest_records(spec.degree, spec.burst); !records.empty()) {
    const auto reaching = std::ranges::find_if(
        records, [&](const Code& record) { return record.cell.length >= cell.length; });
    if (reaching == records.end()) return 0;
    if (plain && cell.wrap == 1) return reaching->generator;
  }
  const std::vector<Row>& rows = rows_of(spec.burst);
  const Cell wanted{.length = cell.length, .burst = spec.burst, .wrap = cell.wrap};
  const auto row = std::ranges::find(rows, wanted, [](const Row& one) { return one.code.cell; });
  if (row == rows.end()) return std::nullopt;
  if (spec.degree < row->code.check_bits()) return 0;
  if (plain && spec.degree == row->code.check_bits()) return row->code.generator;
  return std::nullopt;
}

std::optional<std::vector<Finding>> CatalogueAnswers::of(const PassSpec& spec) {
  std::vector<Finding> findings;
  if (spec.aim == Aim::every) return std::nullopt;
  if (spec.aim == Aim::longest) {
    const Goal shortest = spec.cells.front();
    const std::optional<Code> code = longest(spec.degree, spec.burst);
    if (code && code->cell.length < shortest.length) return findings;
    if (!code || shortest.wrap > 1 || spec.detect != 0 || spec.cyclic_only) return std::nullopt;
    findings.push_back({code->generator, {static_cast<int>(code->cell.length), 1}});
    return findings;
  }
  for (const Goal cell : spec.cells) {
    const std::optional<Polynomial> generator = smallest(spec, cell);
    if (!generator) return std::nullopt;
    if (*generator != 0) findings.push_back({*generator, cell});
  }
  return findings;
}

}  // namespace burstcode
