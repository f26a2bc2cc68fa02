#include "common/system/json.h"

#include <fmt/format.h>

#include <algorithm>

namespace burstcode {

Json whole_number(Uint128 value) {
  if (value >> 64 == 0) return static_cast<std::uint64_t>(value);
  const std::string digits = fmt::format("{}", value);
  return Json::binary({digits.begin(), digits.end()});
}

bool is_utf8(const std::string& text) {
  // The two differ only in what they make of bytes that are not UTF-8.
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace) ==
         Json(text).dump(-1, ' ', false, Json::error_handler_t::ignore);
}

void JsonWriter::break_line(Layout layout) {
  if (layout == lines) text_.append("\n").append(2 * levels_.size(), ' ');
}

void JsonWriter::start_item() {
  if (std::exchange(after_key_, false) || levels_.empty()) return;
  if (!std::exchange(levels_.back().is_empty, false)) text_ += ',';
  break_line(levels_.back().layout);
}

void JsonWriter::open(char bracket, Layout layout) {
  start_item();
  text_ += bracket;
  levels_.push_back({bracket == '{' ? '}' : ']', layout});
}

void JsonWriter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.is_empty) break_line(level.layout);
  text_ += level.closing;
}

void JsonWriter::add_string(std::string_view text) {
  const bool is_plain = std::ranges::all_of(text, [](char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  });
  if (is_plain) {
    text_.append(1, '"').append(text).push_back('"');
  } else {
    text_ += Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
  }
}

JsonWriter& JsonWriter::key(std::string_view name) {
  start_item();
  add_string(name);
  text_ += ':';
  if (levels_.back().layout == lines) text_ += ' ';
  after_key_ = true;
  return *this;
}

void JsonWriter::value(const Json& value, Layout layout) {
  if (value.is_structured()) {
    open(value.is_object() ? '{' : '[', layout);
    for (auto item = value.begin(); item != value.end(); ++item)
      (value.is_object() ? key(item.key()) : *this).value(*item, layout);
    return close();
  }
  start_item();
  if (value.is_string()) {
    add_string(value.get_ref<const std::string&>());
  } else if (value.is_binary()) {
    text_.append(value.get_binary().begin(), value.get_binary().end());
  } else if (value.is_boolean()) {
    text_ += value.get<bool>() ? "true" : "false";
  } else if (value.is_number_unsigned()) {
    text_ += fmt::format_int(value.get<std::uint64_t>()).c_str();
  } else if (value.is_number_integer()) {
    text_ += fmt::format_int(value.get<std::int64_t>()).c_str();
  } else {
    text_ += value.dump();
  }
}

std::string dump(const Json& value, JsonWriter::Layout layout) {
  JsonWriter writer;
  writer.value(value, layout);
  return writer.take();
}

}  // namespace burstcode
