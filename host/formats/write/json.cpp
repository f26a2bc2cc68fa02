// What nlohmann-json and libcsv leave to do.
#include "formats/write/json.h"

#include <csv.h>
#include <fmt/format.h>

#include "burstcode/report.h"

namespace burstcode {

/// JSON has integers of any size, but the library stops at 64 bits. A larger one travels as a
/// marked string, and dump() takes the quotes off. No user's text has the mark, a control
/// character.
Json whole_number(Uint128 value) {
  if (value >> 64 == 0) return static_cast<std::uint64_t>(value);
  return fmt::format("\x01{}", value);
}

std::string dump(const Json& value, int indent) {
  constexpr std::string_view mark = "\"\\u0001";
  std::string text = value.dump(indent, ' ', false, Json::error_handler_t::replace);
  for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos; ++at) {
    if (at == 0 || text[at - 1] != '\\') text.erase(at, mark.size()).erase(text.find('"', at), 1);
  }
  return text;
}

std::string json_of(const std::string& text) {
  return dump(text);
}

std::string csv_field(const Json& value) {
  if (value.is_null()) return "";
  std::string text = dump(value);
  if (text.starts_with('"')) {
    text = value.get<std::string>();
    // A spreadsheet would take these for the start of a formula.
    if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  }
  if (text.find_first_of(",\"\n\r") == std::string::npos) return text;
  std::string quoted(2 * text.size() + 2, '\0');
  quoted.resize(csv_write(quoted.data(), quoted.size(), text.data(), text.size()));
  return quoted;
}

void write(std::ostream& out, Format format, const Json& report, const Json& items,
           const std::vector<const char*>& columns) {
  if (format == Format::json) {
    out << dump(report, 2) << '\n';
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
