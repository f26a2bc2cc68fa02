// The parsing of JSON is done by nlohmann-json.
#include "formats/read/records.h"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"
#include "common/system/lines.h"
#include "common/system/text.h"

namespace burstcode {

std::string read_text(std::istream& input) {
  std::string text;
  LineCutter cutter([&text](std::uint64_t /*number*/, std::string_view line) {
    text.append(line).push_back('\n');
  });
  std::array<char, 1 << 16> buffer;
  for (std::size_t bytes = 0; input.read(buffer.data(), buffer.size()).gcount() > 0;) {
    const std::string_view piece(buffer.data(), input.gcount());
    if (bytes == 0 && (piece.starts_with("PK\x03\x04") || piece.starts_with("\xD0\xCF\x11\xE0")))
      throw InputError("this is a workbook or an archive; save the sheet as CSV");
    if ((bytes += piece.size()) > max_code_file_bytes) {
      throw InputError(
          fmt::format("the file is larger than the limit of {} MiB", max_code_file_bytes >> 20));
    }
    cutter.add(piece);
  }
  if (input.bad()) throw RunError("the file could not be read");
  cutter.finish();
  return text;
}

bool read_json(std::string_view text,
               const std::function<void(const Fields&, const Fields&)>& each) {
  using nlohmann::json;
  // Each row is handed over and dropped as soon as it is whole, so the file is never one tree.
  const bool bare_list = trimmed(text).starts_with('[');
  const int row_depth = bare_list ? 1 : 2;
  bool in_codes = bare_list;
  std::string top_key;
  bool complete = true;
  Fields keys;
  Fields values;
  const auto on_event = [&](int depth, json::parse_event_t event, json& parsed) {
    using Event = json::parse_event_t;
    if (depth > max_json_depth)
      throw InputError(fmt::format("the JSON nests past the limit of {}", max_json_depth));
    if (!bare_list && depth == 1 && event == Event::key) {
      top_key = simplified(parsed.get<std::string>());
      in_codes = top_key == "codes";
    }
    if (depth == 1 && event == Event::value && top_key == "complete") complete = parsed != false;
    if (!in_codes || depth < row_depth) return event != Event::value;
    if (depth == row_depth && event == Event::object_end) {
      each(keys, values);
      keys.clear();
      values.clear();
      return false;
    }
    if (depth == row_depth && event != Event::object_start)
      throw InputError("each code must be a JSON object");
    if (depth == row_depth + 1 && event == Event::key) {
      if (keys.size() > max_code_line_bytes / 16) throw InputError("a row has too many keys");
      keys.push_back(parsed.get<std::string>());
      values.emplace_back("a list or an object");
    } else if (depth == row_depth + 1 && event == Event::value) {
      values.back() = parsed.is_string() ? std::string(trimmed(parsed.get<std::string>()))
                      : parsed.is_null()
                          ? ""
                          : (parsed.is_number_unsigned() ? "0d" : "") + parsed.dump();
    }
    return event != Event::value;
  };
  try {
    [[maybe_unused]] const json rest = json::parse(text, on_event, true, true);
  } catch (const json::exception& error) {
    const std::string_view what = error.what();
    throw InputError("the JSON is malformed: " + quoted_text(what.substr(what.find(']') + 2)));
  }
  return complete;
}

}  // namespace burstcode
