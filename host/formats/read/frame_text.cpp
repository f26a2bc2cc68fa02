// Nearly every line is plain hex, and is decided by its first few characters.
#include "formats/read/frame_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/lines.h"
#include "common/system/text.h"
#include "tools/codec/frames/wire.h"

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

/// Whether a line of zeros and ones is bits. Only an expected length can tell that from hex, unless
/// it is short, or is a frame of zeros with a little damage.
bool is_bits(const std::string& digits, const ExpectedFrames& expected) {
  constexpr int most_stray_ones = 3;
  const std::int64_t count = std::ssize(digits);
  if (length_with_digits(expected, count) != 0) return false;
  if (std::ranges::count(expected.bits, count) > 0) return true;
  if (count <= expected.model.width() || std::ranges::count(digits, '1') <= most_stray_ones)
    return false;
  throw InputError(fmt::format(
      "{} zeros and ones have two readings: if they are bits, give `length = {}`; if they are "
      "hexadecimal, write 0x before them",
      count, count + (expected.has_check_bits ? 0 : expected.model.width())));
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
  throw InputError(fmt::format(
      "these digits have two readings, since the {} bits may be their first or their last: for the "
      "first, add a 0 at the end; for the last, use `bits`",
      bits));
}

bool is_hex(std::string_view line) try {
  std::vector<std::uint8_t> bytes;
  read_hex(line, bytes);
  return !bytes.empty();
} catch (const InputError&) {
  return false;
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
  if (const std::string digits = binary_digits(text);
      given.line != 0 && !digits.empty() && is_bits(digits, expected))
    return read_frame_bits(digits, expected.model, given);
  const HexReading reading = read_hex(text, given.bytes, !expected.bits.empty());
  given.came_as_bits = false;
  given.bits = reading.bits;
  if (expected.model.reflect_in && reading.bits % 8 != 0) {
    throw InputError(
        fmt::format("{{{}}} ends inside a byte, which this model sends from its other end; give "
                    "the frame with `bits`",
                    reading.bits));
  }
  if (reading.ends_in_half) take_half_byte(expected, given);
}

FileLook look_of(std::string_view start) {
  // Reading such lines then says what is wrong with them.
  if (is_wide_text(start)) return FileLook::hex_lines;
  if (start.ends_with("\n\x1A")) start.remove_suffix(1);
  if (std::ranges::any_of(start, [](unsigned char letter) {
        return letter < ' ' && letter != '\t' && letter != '\r' && letter != '\n';
      }))
    return FileLook::raw;
  std::string first;
  std::string last;
  LineCutter cutter([&](std::uint64_t /*number*/, std::string_view line) {
    if (trimmed(line).empty() || line.starts_with('#')) return;
    last = trimmed(line);
    if (first.empty()) first = last;
  });
  cutter.add(start);
  cutter.finish();
  if (first.empty()) return FileLook::raw;
  if (is_hex(first) || is_hex(last)) return FileLook::hex_lines;
  // A raw frame may be text too, but it ends with check bits, which are seldom such characters.
  constexpr std::size_t telling_digits = 6;
  const std::size_t digits = start.size() - (start.find_last_not_of("0123456789abcdefABCDEF ") + 1);
  return start.find_last_of("\r\n") == start.size() - 1 || digits >= telling_digits
             ? FileLook::other_lines
             : FileLook::raw;
}

}  // namespace burstcode
