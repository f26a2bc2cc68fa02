// Nearly every line is plain hex, and is decided by its first few characters.
#include "formats/read/frame_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "codec/frames/wire.h"
#include "formats/read/hex.h"

namespace burstcode {
namespace {

/// Empty unless the text has nothing but zeros and ones, with spaces or underscores between.
std::string binary_digits(std::string_view text) {
  if (text.starts_with("0b")) text.remove_prefix(2);
  const auto is_gap = [](char letter) { return letter == ' ' || letter == '_'; };
  const auto belongs = [&](char letter) {
    return letter == '0' || letter == '1' || is_gap(letter);
  };
  std::string digits(std::ranges::all_of(text, belongs) ? text : "");
  std::erase_if(digits, is_gap);
  return digits;
}

/// The expected length that is written in so many digits of hex, or 0.
std::int64_t length_with_digits(const ExpectedFrames& expected, std::int64_t digits) {
  const auto found = std::ranges::find_if(expected.bits, [digits](std::int64_t bits) {
    return digits == (bits + 3) / 4 || digits == (bits + 7) / 8 * 2;
  });
  return found == expected.bits.end() ? 0 : *found;
}

/// Hex with no digit past 1 is rare, but for a frame of zeros with a little damage.
bool may_be_bits(const std::string& digits, const ExpectedFrames& expected) {
  constexpr int most_stray_ones = 3;
  return std::ssize(digits) > expected.model.width() &&
         std::ranges::count(digits, '1') > most_stray_ones &&
         length_with_digits(expected, std::ssize(digits)) == 0;
}

std::string doubt_of_bits(std::int64_t digits, const ExpectedFrames& expected, bool is_line) {
  const std::int64_t length = digits + (expected.has_check_bits ? 0 : expected.model.width());
  return fmt::format(
      "{} zeros and ones have two readings: if they are bits, give {}; if they are hexadecimal, "
      "write 0x before them",
      digits, is_line ? fmt::format("`length = {}`", length) : "them with `bits`");
}

/// The digits cover up to three bits more than the frame has. Those are its padding if they come
/// last, and the leading zeros of a number if they come first.
void take_half_byte(const ExpectedFrames& expected, GivenFrame& given) {
  const std::int64_t bits = length_with_digits(expected, 2 * std::ssize(given.bytes) - 1);
  if (bits == 0 || expected.model.reflect_in)
    throw InputError("it ends with half a byte; a byte is two hexadecimal digits");
  given.bits = bits;
  const auto spare = static_cast<int>(-bits & 3);
  if (spare == 0 || given.bytes.front() >> (8 - spare) != 0) return;
  given.trust = Trust::if_clean;
  given.doubt = fmt::format(
      "these digits have two readings, since the {} bits may be their first or their last: for the "
      "first, add a 0 at the end; for the last, use `bits`",
      bits);
  if (!expected.has_check_bits) throw InputError(given.doubt);
}

std::string doubt_of_decimal(const std::vector<std::uint8_t>& bytes) {
  constexpr std::size_t most_shown = 64;
  return fmt::format(
      "it looks like decimal bytes, but a frame is given in hexadecimal{}",
      bytes.size() > most_shown ? "" : fmt::format(": that would be {:02X}", fmt::join(bytes, "")));
}

void take_hex(std::string_view text, const ExpectedFrames& expected, GivenFrame& given) {
  const HexReading reading = read_hex(text, given.bytes, !expected.bits.empty());
  given.bits = reading.bits;
  if (expected.model.reflect_in && reading.bits % 8 != 0) {
    throw InputError(
        fmt::format("{{{}}} ends inside a byte, which this model sends from its other end; give "
                    "the frame with `bits`",
                    reading.bits));
  }
  if (reading.ends_in_half) take_half_byte(expected, given);
  if (reading.warning == nullptr) return;
  given.trust = std::max(given.trust, Trust::unless_corrected);
  given.doubt = reading.warning;
}

}  // namespace

void read_frame_bits(std::string_view bits, const Model& model, GivenFrame& given) {
  given.bytes.assign((bits.size() + 7) / 8, 0);
  given.bits = std::ssize(bits);
  given.came_as_bits = true;
  const Wire wire{model, given.bits};
  for (std::int64_t place = 0; place < given.bits; ++place)
    given.bytes[place / 8] |= bits[place] == '1' ? wire.mask(place) : 0;
}

void read_frame_text(std::string_view text, const ExpectedFrames& expected, GivenFrame& given) {
  given.trust = Trust::whole;
  given.came_as_bits = false;
  const std::string digits = binary_digits(text);
  const bool is_line = given.line != 0;
  if (is_line && !digits.empty() && std::ranges::count(expected.bits, std::ssize(digits)) > 0 &&
      length_with_digits(expected, std::ssize(digits)) == 0)
    return read_frame_bits(digits, expected.model, given);
  const bool like_bits = may_be_bits(digits, expected);
  try {
    take_hex(text, expected, given);
  } catch (const InputError&) {
    if (like_bits) throw InputError(doubt_of_bits(std::ssize(digits), expected, is_line));
    if (const auto bytes = read_decimal_bytes(text)) throw InputError(doubt_of_decimal(*bytes));
    throw;
  }
  if (like_bits) {
    given.trust = is_line ? Trust::if_clean : Trust::unless_corrected;
    given.doubt = doubt_of_bits(std::ssize(digits), expected, is_line);
  } else if (text.find(',') != std::string_view::npos) {
    const auto bytes = read_decimal_bytes(text);
    if (!bytes) return;
    given.trust = Trust::unless_corrected;
    given.doubt = doubt_of_decimal(*bytes) + "; if it is hexadecimal already, leave out the commas";
  }
}

}  // namespace burstcode
