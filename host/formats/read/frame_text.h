// Frames as text: the bytes that a line stands for, and whether a file has such lines.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "burstcode/model.h"

namespace burstcode {

struct HexReading {
  std::int64_t bits = 0;      ///< The count that rtl_433 writes before the bytes, or else 0.
  bool ends_in_half = false;  ///< The last byte had only its first digit.
};

/// Bytes may have 0x before them, and spaces or punctuation between. Throws InputError,
/// also if some of the digits may not be data, or may not be hexadecimal.
HexReading read_hex(std::string_view text, std::vector<std::uint8_t>& bytes,
                    bool may_end_in_half = false);

struct GivenFrame {
  std::vector<std::uint8_t> bytes;
  std::int64_t bits = 0;   ///< How many were given, if the text says; otherwise 0.
  std::uint64_t line = 0;  ///< From 1, or 0 if the frame did not come as a line.
  bool came_as_bits = false;
};

/// `bits` has only zeros and ones, in the order of sending.
void read_frame_bits(std::string_view bits, const Model& model, GivenFrame& given);

struct ExpectedFrames {
  const Model& model;
  std::vector<std::int64_t> bits;  ///< What each text should have, if that is known.
  bool has_check_bits = true;
};

/// Fills `given`, whose `line` must be set, and keeps its memory. Throws InputError.
void read_frame_text(std::string_view text, const ExpectedFrames& expected, GivenFrame& given);

enum class FileLook {
  raw,
  hex_lines,    ///< Text whose first or last line is a frame in hex.
  other_lines,  ///< Text that ends as a log does: with a line end, or with digits of hex.
};

FileLook look_of(std::string_view start);

}  // namespace burstcode
