// The catalogues have no condition but a distance. Where they have no code, there is none with more
// conditions or a wrap either. Where they have one, it answers only a pass that asks for no more.
#include <algorithm>

#include "burstcode/catalogue.h"
#include "searcher/catalogue/longest_records.h"
#include "tools/design/steps.h"

namespace burstcode {

namespace {

/// The greatest distance for which the catalogue has the pass's size, among those that it asks for.
int listed_distance(const PassSpec& spec) {
  int distance = std::max(spec.conditions.distance, spec.conditions.detect_errors + 2);
  while (distance > 3 && !has_longest_records(spec.degree, spec.burst, distance)) --distance;
  return distance > 3 ? distance : 0;
}

}  // namespace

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

std::optional<Polynomial> CatalogueAnswers::smallest(const PassSpec& spec, Goal goal) {
  const bool plain = spec.conditions == Conditions{};
  if (const int distance = listed_distance(spec);
      has_longest_records(spec.degree, spec.burst, distance)) {
    const auto records = longest_records(spec.degree, spec.burst, distance);
    const auto reaching = std::ranges::find_if(
        records, [&](const Code& record) { return record.cell.length >= goal.length; });
    if (reaching == records.end()) return 0;
    if (spec.conditions == Conditions{.distance = distance} && goal.wrap == 1)
      return reaching->generator;
  }
  const std::vector<Row>& rows = rows_of(spec.burst);
  const Cell wanted{.length = goal.length, .burst = spec.burst, .wrap = goal.wrap};
  const auto row = std::ranges::find(rows, wanted, [](const Row& one) { return one.code.cell; });
  if (row == rows.end()) return std::nullopt;
  if (spec.degree < row->code.check_bits()) return 0;
  if (plain && spec.degree == row->code.check_bits()) return row->code.generator;
  return std::nullopt;
}

std::optional<std::vector<Finding>> CatalogueAnswers::of(const PassSpec& spec) {
  std::vector<Finding> findings;
  if (spec.aim == &Aim::longest) {
    const Goal shortest = spec.goals.front();
    const int distance = listed_distance(spec);
    const auto records = longest_records(spec.degree, spec.burst, distance);
    if (distance > 0 && records.empty()) return findings;
    const std::optional<Code> code =
        distance > 0 ? records.back() : longest(spec.degree, spec.burst);
    if (code && code->cell.length < shortest.length) return findings;
    if (!code || shortest.wrap > 1 || spec.conditions != Conditions{.distance = distance})
      return std::nullopt;
    const Goal goal{static_cast<int>(std::min<std::int64_t>(code->cell.length, spec.max_n)), 1};
    const std::optional<Polynomial> generator =
        goal.length == code->cell.length ? code->generator : smallest(spec, goal);
    if (!generator) return std::nullopt;
    findings.push_back({*generator, goal});
    return findings;
  }
  if (spec.aim != &Aim::smallest) return std::nullopt;
  for (const Goal goal : spec.goals) {
    const std::optional<Polynomial> generator = smallest(spec, goal);
    if (!generator) return std::nullopt;
    if (*generator != 0) findings.push_back({*generator, goal});
  }
  return findings;
}

}  // namespace burstcode
