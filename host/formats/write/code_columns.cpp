// A new column is one line in one of these two lists.
#include "formats/write/code_columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/report.h"

namespace burstcode {
namespace {

constexpr DataColumn all_data_columns[] = {
    {"burst", [](const Row& row) { return fmt::to_string(row.code.cell.burst); }},
    {"guard", [](const Row& row) { return fmt::to_string(row.code.cell.guard()); }},
    {"wrap", [](const Row& row) { return fmt::to_string(row.code.cell.wrap); }},
    {"n", [](const Row& row) { return fmt::to_string(row.code.cell.length); }},
    {"k", [](const Row& row) { return fmt::to_string(row.code.data_bits()); }},
    {.name = "generator",
     .value = [](const Row& row) { return to_hex(row.code.generator); },
     .quoted_in_json = true},
    {"cyclic", [](const Row& row) { return std::string(row.code.cyclic() ? "true" : "false"); }},
    {"best", [](const Row& row) { return std::string(row.best ? "true" : "false"); }}};

constexpr DetailColumn all_detail_columns[] = {
    {"rate", [](const Code& code) { return fmt::format("{:.4f}", code.rate()); }},
    {"Gallager",
     [](const Code& code) { return fmt::format("{:.1f}%", 100 * code.gallager_efficiency()); }},
    {"cyclic", [](const Code& code) { return std::string(code.cyclic() ? "yes" : "no"); }},
    {"generator", [](const Code& code) { return to_hex(code.generator); }},
    {.heading = "polynomial",
     .value = [](const Code& code) { return to_terms(code.generator); },
     .is_formula = true}};

}  // namespace

std::span<const DataColumn> data_columns() {
  return all_data_columns;
}

std::span<const DetailColumn> detail_columns() {
  return all_detail_columns;
}

std::vector<const char*> code_column_names() {
  std::vector<const char*> names;
  for (const DataColumn& column : data_columns()) names.push_back(column.name);
  return names;
}

bool is_code_column(const std::string& name) {
  return name == "optimal" || std::ranges::count(data_columns(), name, &DataColumn::name) > 0 ||
         std::ranges::count(detail_columns(), name, &DetailColumn::heading) > 0;
}

std::string json_of(const Row& row, std::optional<bool> optimal) {
  // It goes straight to text, since a tree of JSON values is too slow for millions of rows.
  std::string text;
  for (const DataColumn& column : data_columns()) {
    const std::string_view quote = column.quoted_in_json ? "\"" : "";
    text.append(text.empty() ? "{\"" : ",\"").append(column.name).append("\":");
    text.append(quote).append(column.value(row)).append(quote);
  }
  if (optimal) text += fmt::format(",\"optimal\":{}", *optimal);
  text += '}';
  return text;
}

}  // namespace burstcode
