// Frames as text: hexadecimal bytes, one frame to a line.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace burstcode {

/// Cuts text into lines as it arrives, in constant memory, whatever their line ends and encoding.
class LineCutter {
 public:
  /// It hears of each line that is neither empty nor a comment, with its number from 1.
  using Each = std::function<void(std::uint64_t, std::string_view)>;

  explicit LineCutter(Each each) : each_(std::move(each)) {}

  /// Throws InputError as soon as a line is past max_hex_line_bytes, since it may never end.
  void add(std::string_view text);
  void finish() { end_line(held_); }

 private:
  void end_line(std::string_view line);

  Each each_;
  std::string held_;
  std::string narrowed_;
  std::uint64_t lines_ = 0;
  bool started_ = false;
  bool wide_ = false;
  bool after_return_ = false;
};

/// Whether the start of a file is text, of which at least half the lines are frames in hex.
bool looks_like_hex_lines(std::string_view start);

}  // namespace burstcode
