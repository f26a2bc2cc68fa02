// Frames as text: hexadecimal bytes, one frame to a line.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace burstcode {

inline constexpr std::size_t max_hex_line_bytes = std::size_t{16} << 20;

/// Bytes may have 0x before them, and spaces or punctuation between. Throws InputError.
void read_hex(std::string_view text, std::vector<std::uint8_t>& bytes);

/// Cuts text into lines as it arrives, in constant memory, whatever their line ends and encoding.
class LineCutter {
 public:
  /// It hears of each line that is neither empty nor a comment, with its number from 1. A line past
  /// the limit comes cut short, but still too long for read_hex.
  using Each = std::function<void(std::uint64_t, std::string_view)>;

  explicit LineCutter(Each each) : each_(std::move(each)) {}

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

}  // namespace burstcode
