// A million lines pass through here, so nothing is allocated for each.
#include "common/system/lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "burstcode/errors.h"

namespace burstcode {

bool is_wide_text(std::string_view start) {
  std::string letters(start.substr(0, 16));
  const bool has_zeros = std::erase(letters, '\0') >= 7 && letters.size() >= 5;
  return has_zeros && (letters.starts_with("\xFF\xFE") || letters.starts_with("\xFE\xFF")) &&
         std::all_of(letters.begin() + 2, letters.end(), [](char one) { return one >= '\t'; });
}

void LineCutter::add(std::string_view text) {
  while (!text.empty()) {
    if (std::exchange(after_return_, false) && text.front() == '\n') {
      text.remove_prefix(1);
      continue;
    }
    const std::string_view line(text.begin(), std::ranges::find_if(text, [](char letter) {
                                  return letter == '\n' || letter == '\r';
                                }));
    const bool ended = line.size() < text.size();
    if (held_.size() + line.size() > max_line_bytes) {
      throw InputError(
          fmt::format("a line is longer than the limit of {} MiB", max_line_bytes >> 20));
    }
    if (!ended || !held_.empty()) held_ += line;
    if (!ended) return;
    after_return_ = text[line.size()] == '\r';
    end_line(held_.empty() ? line : held_);
    text.remove_prefix(line.size() + 1);
  }
}

void LineCutter::finish() {
  // DOS programs end a file with Ctrl-Z.
  if (held_.ends_with('\x1A')) held_.pop_back();
  if (!held_.empty()) end_line(held_);
}

void LineCutter::end_line(std::string_view line) {
  if (++lines_ == 1 &&
      (line.find('\0') != std::string_view::npos || line.starts_with("\xFF\xFE"))) {
    throw InputError(
        "it is not UTF-8 text: it is binary, or has another encoding, such as UTF-16. Save it as "
        "UTF-8");
  }
  // Files that were joined have a mark each.
  while (line.starts_with("\uFEFF")) line.remove_prefix(3);
  each_(lines_, line);
  held_.clear();
}

}  // namespace burstcode
