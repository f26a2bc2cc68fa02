// Runs of bits in byte buffers, counted from the top of the first byte.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

inline std::uint64_t big_endian(std::uint64_t value) {
  return std::endian::native == std::endian::big ? value : __builtin_bswap64(value);
}

inline std::uint64_t load_big_endian(const std::uint8_t* from) {
  std::uint64_t value = 0;
  std::memcpy(&value, from, sizeof value);
  return big_endian(value);
}

/// Reads `count` bits from bit `at` on, with the first as the highest of the result. It touches
/// only the bytes that hold them.
inline Uint128 read_bits(const std::uint8_t* bytes, std::size_t at, std::size_t count) {
  Uint128 value = 0;
  while (count > 0) {
    const std::size_t taken = std::min(count, 8 - at % 8);
    value = (value << taken) | ((bytes[at / 8] >> (8 - at % 8 - taken)) & ((1U << taken) - 1));
    at += taken;
    count -= taken;
  }
  return value;
}

inline void write_bits(std::uint8_t* bytes, std::size_t at, std::size_t count, Uint128 value) {
  for (std::size_t end = at + count; end > at;) {
    const std::size_t taken = std::min(end - at, (end - 1) % 8 + 1);
    const std::size_t shift = 7 - (end - 1) % 8;
    const unsigned mask = ((1U << taken) - 1) << shift;
    std::uint8_t& byte = bytes[(end - 1) / 8];
    byte = static_cast<std::uint8_t>((byte & ~mask) |
                                     ((static_cast<unsigned>(value) << shift) & mask));
    value >>= taken;
    end -= taken;
  }
}

inline void flip_bit(std::uint8_t* bytes, std::size_t at) {
  bytes[at / 8] ^= 0x80U >> (at % 8);
}

inline void copy_bits(std::uint8_t* to, std::size_t to_at, const std::uint8_t* from,
                      std::size_t from_at, std::size_t count) {
  const auto advance = [&](std::size_t bits) {
    to_at += bits;
    from_at += bits;
    count -= bits;
  };
  const std::size_t lead = std::min(count, (8 - to_at % 8) % 8);
  write_bits(to, to_at, lead, read_bits(from, from_at, lead));
  advance(lead);
  const std::size_t shift = from_at % 8;
  if (shift == 0) {
    std::memcpy(to + to_at / 8, from + from_at / 8, count / 8);
    advance(count - count % 8);
  }
  for (std::size_t words = count / 64; words > 0; --words, advance(64)) {
    const std::uint8_t* source = from + from_at / 8;
    const std::uint64_t word =
        big_endian((load_big_endian(source) << shift) | (source[8] >> (8 - shift)));
    std::memcpy(to + to_at / 8, &word, sizeof word);
  }
  write_bits(to, to_at, count, read_bits(from, from_at, count));
}

/// From text of zeros and ones, and back.
inline std::vector<std::uint8_t> packed_bits(std::string_view bits) {
  std::vector<std::uint8_t> bytes((bits.size() + 7) / 8);
  for (std::size_t at = 0; at < bits.size(); ++at)
    write_bits(bytes.data(), at, 1, bits[at] == '1' ? 1 : 0);
  return bytes;
}

inline std::string unpacked_bits(const std::vector<std::uint8_t>& bytes, std::size_t count) {
  std::string bits;
  for (std::size_t at = 0; at < count; ++at)
    bits += read_bits(bytes.data(), at, 1) != 0 ? '1' : '0';
  return bits;
}

}  // namespace burstcode
