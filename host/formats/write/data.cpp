#include "formats/write/data.h"

#include "burstcode/report.h"

#include <algorithm>

namespace burstcode {

std::string csv_field(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_boolean()) return value.get<bool>() ? "true" : "false";
  if (value.type() == Json::value_t::number_integer)
    return std::to_string(value.get<std::int64_t>());
  std::string text = value.is_string() ? value.get<std::string>() : dump(value);
  if (value.is_primitive() && !value.is_string()) return text;
  // A spreadsheet would take these for the start of a formula.
  if (!text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string::npos)
    text.insert(0, "'");
  // A listing has millions of fields, and find_first_of makes a call for each character.
  const auto needs_quotes = [](char one) {
    return one == ',' || one == '"' || one == '\n' || one == '\r';
  };
  if (std::ranges::none_of(text, needs_quotes)) return text;
  std::string quoted = "\"";
  for (const char one : text) quoted.append(one == '"' ? 2 : 1, one);
  quoted += '"';
  return quoted;
}

void write(std::ostream& out, Format format, const Json& report, const Json& items,
           const std::vector<const char*>& columns) {
  if (format == Format::json) {
    out << dump(report, JsonWriter::lines) << '\n';
    return;
  }
  const auto line = [&](auto field) {
    for (const char* const& column : columns)
      out << (&column == columns.data() ? "" : ",") << field(column);
    out << '\n';
  };
  line([](const char* column) { return column; });
  for (const Json& item : items) {
    line([&](const char* column) {
      return csv_field(item.contains(column) ? item[column] : report.value(column, Json()));
    });
  }
}

}  // namespace burstcode
