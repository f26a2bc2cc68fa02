// A million lines pass through here, so nothing is allocated for each.
#include "formats/read/hex_lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "burstcode/errors.h"
#include "system/text.h"

namespace burstcode {
namespace {

constexpr std::uint8_t separator = 16;
constexpr std::uint8_t stray = 17;

constexpr std::array<std::uint8_t, 256> kinds = [] {
  std::array<std::uint8_t, 256> table{};
  table.fill(stray);
  for (std::uint8_t digit = 0; digit < 16; ++digit) {
    table[static_cast<unsigned char>("0123456789abcdef"[digit])] = digit;
    table[static_cast<unsigned char>("0123456789ABCDEF"[digit])] = digit;
  }
  // Mode S receivers print a frame between * and ;.
  for (const unsigned char mark : std::string_view(" \t\r\n:-,_*;\"'[]{}")) table[mark] = separator;
  return table;
}();

std::uint8_t kind_of(char letter) {
  return kinds[static_cast<unsigned char>(letter)];
}

}  // namespace

void read_hex(std::string_view text, std::vector<std::uint8_t>& bytes) {
  if (text.size() > max_hex_line_bytes)
    throw InputError(
        fmt::format("the line is longer than the limit of {} MiB", max_hex_line_bytes >> 20));
  bytes.clear();
  for (std::size_t at = 0; at < text.size();) {
    if (kind_of(text[at]) == separator) {
      ++at;
      continue;
    }
    const std::string_view start = text.substr(at, 2);
    const bool marked = start == "0x" || start == "0X" || start == "\\x";
    const std::size_t first = marked ? at + 2 : at;
    for (at = first; at + 1 < text.size() && (kind_of(text[at]) | kind_of(text[at + 1])) < 16;
         at += 2)
      bytes.push_back(static_cast<std::uint8_t>((kind_of(text[at]) << 4) | kind_of(text[at + 1])));
    const bool half = at < text.size() && kind_of(text[at]) < 16;
    if (half && marked && at == first) {
      bytes.push_back(kind_of(text[at++]));
    } else if (half && text.substr(at, 2) != "0x" &&
               (at + 1 == text.size() || kind_of(text[at + 1]) == separator)) {
      throw InputError(fmt::format(
          "there is half a byte at column {}; a byte is two hexadecimal digits", at + 1));
    } else if (at == first) {
      const std::size_t wrong = half ? at + 1 : at;
      throw InputError(fmt::format("{} at column {} is not hexadecimal",
                                   quoted_text(text.substr(wrong, 8)), wrong + 1));
    }
  }
}

void LineCutter::add(std::string_view text) {
  if (!started_ && (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))) {
    wide_ = true;
    text.remove_prefix(2);
  }
  started_ = true;
  if (wide_) {
    // In UTF-16, as Windows shells write it, ASCII is itself and a zero byte.
    narrowed_ = text;
    std::erase(narrowed_, '\0');
    text = narrowed_;
  }
  while (!text.empty()) {
    if (std::exchange(after_return_, false) && text.front() == '\n') {
      text.remove_prefix(1);
      continue;
    }
    const std::string_view line(text.begin(), std::ranges::find_if(text, [](char letter) {
                                  return letter == '\n' || letter == '\r';
                                }));
    const bool ended = line.size() < text.size();
    if (!ended || !held_.empty()) held_ += line.substr(0, max_hex_line_bytes + 1 - held_.size());
    if (!ended) return;
    after_return_ = text[line.size()] == '\r';
    end_line(held_.empty() ? line : held_);
    text.remove_prefix(line.size() + 1);
  }
}

void LineCutter::end_line(std::string_view line) {
  ++lines_;
  const bool plain = !line.empty() && kind_of(line.front()) < 16 && kind_of(line.back()) < 16;
  if (!plain && line.size() <= max_hex_line_bytes) line = trimmed(line);
  if (!line.empty() && line.front() != '#') each_(lines_, line);
  held_.clear();
}

}  // namespace burstcode
