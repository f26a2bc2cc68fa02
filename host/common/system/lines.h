// Cuts users' text into lines as it arrives, in constant memory. The text is UTF-8. Its bytes are
// passed on as they are, so an older code page does no harm where it is only in notes.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace burstcode {

inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20;

/// Whether it starts with the mark of UTF-16 or UTF-32, and then with ASCII letters in that form.
bool is_wide_text(std::string_view start);

class LineCutter {
 public:
  /// It hears of every line, with its number from 1, and without its end or a byte-order mark.
  using Each = std::function<void(std::uint64_t, std::string_view)>;

  explicit LineCutter(Each each) : each_(std::move(each)) {}

  /// Throws InputError if the first line shows another encoding, and as soon as a line is past
  /// max_line_bytes, since it may never end.
  void add(std::string_view text);
  void finish();

 private:
  void end_line(std::string_view line);

  Each each_;
  std::string held_;
  std::uint64_t lines_ = 0;
  bool after_return_ = false;
};

}  // namespace burstcode
