// One side of a capture, in any of its forms, as packed bytes in the order of sending.
#pragma once

#include <span>

#include "burstcode/trace.h"
#include "common/system/lines.h"

namespace burstcode {

class Capture {
 public:
  /// `name` is what messages call it.
  Capture(std::istream& input, const char* name, CaptureForm form, bool reflect);
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;

  /// The next bytes, of which there are fewer than `count` only at the end. Spare bits are 0.
  std::span<const std::uint8_t> take(std::size_t count);

  /// How many bits have been taken.
  [[nodiscard]] std::int64_t bits() const { return taken_bits_; }

  /// Whether all that has been read so far looks like text of bits or hex, or like a bit to a byte.
  [[nodiscard]] bool looks_unpacked() const {
    return read_bits_ > 0 && (starts_as_text_ || has_only_bits_);
  }

 private:
  void read_more();
  void add_line(std::uint64_t number, std::string_view line);
  void add_bytes(std::span<const std::uint8_t> bytes);
  void add_bit(unsigned bit);

  std::istream& input_;
  const char* name_;
  CaptureForm form_;
  bool reflect_;
  LineCutter lines_;
  std::string buffer_;
  std::vector<std::uint8_t> line_bytes_;
  std::vector<std::uint8_t> held_;
  std::size_t last_taken_ = 0;  ///< The bytes at the start of `held_` that the caller has.
  std::int64_t read_bits_ = 0;
  std::int64_t taken_bits_ = 0;
  bool has_ended_ = false;
  bool starts_as_text_ = false;
  bool has_only_bits_ = true;  ///< Every byte so far is 0 or 1.
};

}  // namespace burstcode
