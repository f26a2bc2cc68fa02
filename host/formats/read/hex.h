// One frame as text: hexadecimal bytes, as people and receivers write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace burstcode {

inline constexpr std::size_t max_hex_line_bytes = std::size_t{16} << 20;

struct HexReading {
  std::int64_t bits = 0;          ///< The count that rtl_433 writes before the bytes, or else 0.
  const char* warning = nullptr;  ///< Set if some of what was read may not be data.
  bool ends_in_half = false;      ///< The last byte had only its first digit.
};

/// Bytes may have 0x before them, and spaces or punctuation between. Throws InputError.
HexReading read_hex(std::string_view text, std::vector<std::uint8_t>& bytes,
                    bool may_end_in_half = false);

/// Nothing unless the text is a list of decimal numbers up to 255, as programs print an array.
std::optional<std::vector<std::uint8_t>> read_decimal_bytes(std::string_view text);

bool is_hex_digit(char letter);

/// Throws the error for a line that is past max_hex_line_bytes.
[[noreturn]] void refuse_long_line();

}  // namespace burstcode
