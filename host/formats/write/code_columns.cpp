// A new column goes after the others, since programs may count the fields of CSV.
#include <fmt/format.h>

#include <algorithm>

#include "burstcode/report.h"
#include "common/conditions.h"
#include "formats/write/code_writer.h"
#include "formats/write/reports.h"

namespace burstcode {

std::vector<DataColumn> data_columns(const ColumnChoice& choice) {
  std::vector<DataColumn> columns = {
      {"burst", [](const Row& row) { return row.code.cell.burst; }},
      {"guard", [](const Row& row) { return row.code.cell.guard(); }},
      {"wrap", [](const Row& row) { return row.code.cell.wrap; }},
      {"n", [](const Row& row) { return row.code.cell.length; }},
      {"k", [](const Row& row) { return row.code.data_bits(); }},
      {"generator", [](const Row& row) { return to_hex(row.code.generator); }},
      {"cyclic", [](const Row& row) { return row.code.cyclic(); }},
      {"best", [](const Row& row) { return row.best; }}};
  if (choice.optimal)
    columns.push_back({"optimal", [is = *choice.optimal](const Row&) { return is; }});
  for (const auto& [condition, value] : asked_in(choice.conditions))
    columns.push_back({condition->column, [is = condition->is_flag() ? Json(true) : Json(value)](
                                              const Row&) { return is; }});
  if (choice.max_miscorrection < 1)
    columns.push_back(
        {"max_miscorrection", [is = choice.max_miscorrection](const Row&) { return is; }});
  if (choice.shows_miscorrection) {
    columns.push_back({"miscorrection", [](const Row& row) {
                         return miscorrection_of(row.code.cell, row.code.check_bits());
                       }});
  }
  return columns;
}

std::vector<TextColumn> detail_columns(const ColumnChoice& choice) {
  std::vector<TextColumn> columns = {
      {"rate", [](const Code& code) { return fmt::format("{:.4f}", code.rate()); }},
      {"Gallager",
       [](const Code& code) { return fmt::format("{:.1f}%", 100 * code.gallager_efficiency()); }},
      {"cyclic", [](const Code& code) { return code.cyclic() ? "yes" : "no"; }},
      {"generator", [](const Code& code) { return to_hex(code.generator); }},
      {"polynomial", [](const Code& code) { return to_terms(code.generator); },
       TextColumn::formula}};
  if (!choice.has_wrap) columns.erase(columns.begin() + 1);
  for (const auto& [condition, value] : asked_in(choice.conditions))
    columns.push_back(
        {condition->column,
         [is = condition->is_flag() ? "yes" : std::to_string(value)](const Code&) { return is; }});
  if (choice.max_miscorrection < 1) {
    columns.push_back({"max_miscorrection", [is = limit_in_words(choice.max_miscorrection)](
                                                const Code&) { return is; }});
  }
  return columns;
}

std::vector<TextColumn> text_columns(const ColumnChoice& choice) {
  std::vector<TextColumn> columns;
  if (choice.shows_check_bits)
    columns.push_back(
        {"check bits", [](const Code& code) { return std::to_string(code.check_bits()); }});
  columns.push_back({"burst", [](const Code& code) { return std::to_string(code.cell.burst); }});
  if (choice.has_wrap) {
    columns.push_back(
        {"guard", [](const Code& code) { return std::to_string(code.cell.guard()); }});
    columns.push_back({"wrap", [](const Code& code) { return std::to_string(code.cell.wrap); }});
  }
  columns.push_back({choice.has_wrap ? "[n,k] " : "[n,k]", size_of, TextColumn::size});
  std::ranges::move(detail_columns(choice), std::back_inserter(columns));
  return columns;
}

Json object_of(const Row& row, const ColumnChoice& choice) {
  Json object;
  for (const DataColumn& column : data_columns(choice)) object[column.name] = column.value(row);
  return object;
}

}  // namespace burstcode
