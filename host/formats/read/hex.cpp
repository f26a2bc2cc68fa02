// Row numbers, counts of bits, offsets and times are hexadecimal digits too, so the shape of a line
// has to tell them from its data. A million lines pass through here, and nothing is allocated for
// each.
#include "formats/read/frame_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "burstcode/errors.h"
#include "common/system/text.h"

namespace burstcode {
namespace {

constexpr std::uint8_t between_bytes = 16;
constexpr std::uint8_t stray = 17;

constexpr std::array<std::uint8_t, 256> kinds = [] {
  std::array<std::uint8_t, 256> table{};
  table.fill(stray);
  for (std::uint8_t digit = 0; digit < 16; ++digit) {
    table[static_cast<unsigned char>("0123456789abcdef"[digit])] = digit;
    table[static_cast<unsigned char>("0123456789ABCDEF"[digit])] = digit;
  }
  // Mode S receivers print a frame between * and ;.
  for (const unsigned char mark : std::string_view(" \t\r\n:.-,_*;\"'[]{}"))
    table[mark] = between_bytes;
  return table;
}();

std::uint8_t kind_of(char letter) {
  return kinds[static_cast<unsigned char>(letter)];
}

/// How the groups of digits in a line look, and what lies between them.
class Shape {
 public:
  void add_mark(char mark) {
    if (mark == '[' || mark == '{') ++depth_;
    if (mark == ']' || mark == '}') depth_ = std::max(depth_ - 1, 0);
    starts_with_label_ |= groups_ == 1 && first_bytes_ > 1 && joined_ && mark == ' ';
    joined_ = joined_ || mark == ':' || mark == '.' || mark == '-';
  }

  void add_group(std::size_t bytes) {
    (depth_ > 0 ? inside_ : outside_) = true;
    if (groups_ == 0) first_bytes_ = bytes;
    if (groups_ > 0) most_later_bytes_ = std::max(most_later_bytes_, bytes);
    if (groups_ > 0 && joined_) ++joins_;
    joined_ = false;
    ++groups_;
  }

  void require_only_data() const {
    const char* doubt = nullptr;
    if (inside_ && outside_) {
      doubt = "only some of the digits are in brackets, so those may be a number or a count";
    } else if ((joins_ > 0 && joins_ < groups_ - 1) || starts_with_label_) {
      doubt = "by the marks between its digits, the first may be an offset or a time";
    } else if (groups_ > 2 && first_bytes_ > most_later_bytes_) {
      doubt = "the first group of digits is the longest, so it may be an offset or a time";
    }
    if (doubt != nullptr)
      throw InputError(std::string(doubt) +
                       "; give the data alone, with nothing between its bytes");
  }

 private:
  int depth_ = 0;
  bool inside_ = false;
  bool outside_ = false;
  bool joined_ = false;  ///< Whether a colon, a dot or a hyphen has come since the last group.
  bool starts_with_label_ = false;  ///< As "0010: " is.
  std::size_t joins_ = 0;
  std::size_t groups_ = 0;
  std::size_t first_bytes_ = 0;
  std::size_t most_later_bytes_ = 0;
};

/// Reads the line from `at` on.
HexReading read_groups(std::string_view text, std::size_t at, bool may_end_in_half,
                       std::vector<std::uint8_t>& bytes) {
  Shape shape;
  HexReading reading;
  while (at < text.size()) {
    if (kind_of(text[at]) == between_bytes) {
      shape.add_mark(text[at++]);
      continue;
    }
    const std::size_t before = bytes.size();
    const std::string_view start = text.substr(at, 2);
    const bool marked = start == "0x" || start == "0X" || start == "\\x";
    const std::size_t first = marked ? at + 2 : at;
    for (at = first; at + 1 < text.size() && (kind_of(text[at]) | kind_of(text[at + 1])) < 16;
         at += 2)
      bytes.push_back(static_cast<std::uint8_t>((kind_of(text[at]) << 4) | kind_of(text[at + 1])));
    const bool half = at < text.size() && kind_of(text[at]) < 16;
    const bool is_short_byte = half && marked && at == first;
    if (half && may_end_in_half && at + 1 == text.size() && !is_short_byte) {
      reading.ends_in_half = true;
      bytes.push_back(static_cast<std::uint8_t>(kind_of(text[at++]) << 4));
    } else if (is_short_byte) {
      bytes.push_back(kind_of(text[at++]));
    } else if (half && text.substr(at, 2) != "0x" &&
               (at + 1 == text.size() || kind_of(text[at + 1]) == between_bytes)) {
      throw InputError(fmt::format(
          "there is half a byte at column {}; a byte is two hexadecimal digits", at + 1));
    } else if (at == first) {
      const std::size_t wrong = half ? at + 1 : at;
      throw InputError(fmt::format("{} at column {} is not hexadecimal",
                                   quoted_text(text.substr(wrong, 8)), wrong + 1));
    }
    shape.add_group(bytes.size() - before);
  }
  shape.require_only_data();
  return reading;
}

/// Reads a decimal number between two marks, after any spaces, and moves `at` past it. Otherwise it
/// returns -1.
std::int64_t enclosed_number(std::string_view text, std::size_t& at, char open, char close) {
  const std::size_t start = text.find_first_not_of(" \t", at);
  if (start == std::string_view::npos || text[start] != open) return -1;
  const std::string_view rest =
      text.substr(std::min(text.find_first_not_of(' ', start + 1), text.size()));
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  if (error != std::errc() || end == rest.data() + rest.size() || *end != close) return -1;
  at = end + 1 - text.data();
  return number;
}

/// The bytes of a row start at `at`. After a colon, rtl_433 may give them again as bits.
HexReading read_rtl_433_row(std::string_view text, std::size_t at, std::int64_t bits,
                            std::vector<std::uint8_t>& bytes) {
  const std::size_t colon = text.find(" : ", at);
  if (colon != std::string_view::npos &&
      text.find_first_not_of("01 ", colon + 2) == std::string_view::npos)
    text = text.substr(0, colon);
  read_groups(text.substr(0, text.find_last_not_of(' ') + 1), at, true, bytes);
  if (std::ssize(bytes) != (bits + 7) / 8)
    throw InputError(
        fmt::format("{{{}}} counts the bits, but {} bytes follow it", bits, bytes.size()));
  return {bits};
}

/// Refuses a list of decimal bytes, with a sign or not, as programs print an array.
void refuse_if_decimal(std::string_view text) {
  constexpr std::string_view between = " \t,;[]{}()";
  std::vector<std::uint8_t> bytes;
  for (std::size_t at = 0; (at = text.find_first_not_of(between, at)) != std::string_view::npos;) {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data() + at, text.data() + text.size(), value);
    const std::size_t next = end - text.data();
    // No program pads a decimal byte with zeros.
    if (error != std::errc() || value < -128 || value > 255 || (text[at] == '0' && next > at + 1))
      return;
    bytes.push_back(static_cast<std::uint8_t>(value));
    at = next;
  }
  if (bytes.size() < 2) return;
  constexpr std::size_t most_shown = 64;
  throw InputError(fmt::format(
      "it looks like decimal bytes, but they are given in hexadecimal{}. If it is hexadecimal "
      "already, leave out the commas and brackets",
      bytes.size() > most_shown ? ""
                                : fmt::format(": that would be {:02X}", fmt::join(bytes, ""))));
}

}  // namespace

HexReading read_hex(std::string_view text, std::vector<std::uint8_t>& bytes, bool may_end_in_half) {
  bytes.clear();
  std::size_t at = 0;
  enclosed_number(text, at, '[', ']');
  const std::int64_t bits = enclosed_number(text, at, '{', '}');
  // With no bare digits after it, a number in braces is a byte, as in C.
  const std::size_t next = text.find_first_not_of(' ', at);
  if (bits >= 0 && next != std::string_view::npos && kind_of(text[next]) < 16)
    return read_rtl_433_row(text, at, bits, bytes);
  if (text.size() >= 10 && text.starts_with("0b") &&
      text.find_first_not_of("01 _", 2) == std::string_view::npos) {
    throw InputError(
        "it has two readings: if it is bits, give them with `bits`; if it is bytes that start with "
        "0B, write 0x before them");
  }
  if (text.starts_with('[') || text.starts_with('{') || text.find(',') != std::string_view::npos ||
      text.find(';') != std::string_view::npos)
    refuse_if_decimal(text);
  try {
    return read_groups(text, 0, may_end_in_half, bytes);
  } catch (const InputError&) {
    refuse_if_decimal(text);
    throw;
  }
}

}  // namespace burstcode
