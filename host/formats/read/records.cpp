// The parsing itself is done by iconv and nlohmann-json.
#include "formats/read/records.h"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <nlohmann/json.hpp>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"
#include "system/text.h"

namespace burstcode {
namespace {

using namespace std::string_view_literals;

std::string read_bytes(std::istream& input) {
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (input.read(buffer.data(), buffer.size()).gcount() > 0) {
    bytes.append(buffer.data(), input.gcount());
    if (bytes.size() > max_code_file_bytes) {
      throw InputError(
          fmt::format("the file is larger than the limit of {} MiB", max_code_file_bytes >> 20));
    }
  }
  if (input.bad()) throw RunError("the file could not be read");
  return bytes;
}

const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0))
    return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0))
    return "UTF-16BE";
  return "UTF-8";
}

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw RunError(fmt::format("this system cannot convert {}", encoding));
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::string read_text(std::istream& input) {
  std::string bytes = read_bytes(input);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("this is a workbook or an archive; save the sheet as CSV");
  }
  const char* encoding = encoding_of(bytes);
  std::optional<std::string> text = to_utf8(bytes, encoding);
  // Every field that matters is ASCII, so which legacy code page it is makes no difference.
  if (!text && encoding == "UTF-8"sv) text = to_utf8(bytes, "ISO-8859-1");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("the file is not text, or is damaged {}", encoding));
  }
  std::string_view rest = *text;
  while (rest.starts_with("\uFEFF")) rest.remove_prefix(3);
  // DOS programs end a file with Ctrl-Z.
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);
  bytes.clear();
  for (std::size_t at = 0; at < rest.size(); ++at) {
    if (rest.substr(at, 2) != "\r\n") bytes += rest[at] == '\r' ? '\n' : rest[at];
  }
  return bytes;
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
