// A million lines pass through here, so nothing is allocated for each.
#include "formats/read/hex_lines.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "burstcode/errors.h"
#include "formats/read/hex.h"
#include "system/text.h"

namespace burstcode {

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
    if (held_.size() + line.size() > max_hex_line_bytes) refuse_long_line();
    if (!ended || !held_.empty()) held_ += line;
    if (!ended) return;
    after_return_ = text[line.size()] == '\r';
    end_line(held_.empty() ? line : held_);
    text.remove_prefix(line.size() + 1);
  }
}

void LineCutter::end_line(std::string_view line) {
  ++lines_;
  const bool plain = !line.empty() && is_hex_digit(line.front()) && is_hex_digit(line.back());
  if (!plain) line = trimmed(line);
  if (!line.empty() && line.front() != '#') each_(lines_, line);
  held_.clear();
}

bool looks_like_hex_lines(std::string_view start) {
  std::size_t good = 0;
  std::size_t bad = 0;
  bool binary = false;
  std::vector<std::uint8_t> bytes;
  LineCutter cutter([&](std::uint64_t /*line*/, std::string_view text) {
    binary = binary || std::ranges::any_of(text, [](unsigned char letter) {
               return letter < ' ' && letter != '\t';
             });
    if (binary) return;
    try {
      read_hex(text, bytes);
      ++(bytes.empty() ? bad : good);
    } catch (const InputError&) {
      ++bad;
    }
  });
  cutter.add(start);
  cutter.finish();
  return !binary && good > 0 && good >= bad;
}

}  // namespace burstcode
