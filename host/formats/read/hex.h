// One frame as text: hexadecimal bytes, as people and receivers write them.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace burstcode {

struct HexReading {
  std::int64_t bits = 0;      ///< The count that rtl_433 writes before the bytes, or else 0.
  bool ends_in_half = false;  ///< The last byte had only its first digit.
};

/// Bytes may have 0x before them, and spaces or punctuation between. Throws InputError,
/// also if some of the digits may not be data, or may not be hexadecimal.
HexReading read_hex(std::string_view text, std::vector<std::uint8_t>& bytes,
                    bool may_end_in_half = false);

}  // namespace burstcode
