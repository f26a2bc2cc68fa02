// Bits, bursts and codes for the tests of the codec.
#pragma once

#include <algorithm>

#include "support/oracles.h"

namespace burstcode::test {

using Bytes = std::vector<std::uint8_t>;

template <class Buffer>
void flip(Buffer& bytes, std::int64_t bit) {
  bytes[bit / 8] = static_cast<typename Buffer::value_type>(bytes[bit / 8] ^ (0x80 >> (bit % 8)));
}

inline bool bit_at(const Bytes& bytes, std::int64_t bit) {
  return (bytes[bit / 8] & (0x80 >> (bit % 8))) != 0;
}

template <class Buffer = Bytes>
Buffer random_bytes(std::mt19937_64& random, std::size_t count) {
  Buffer bytes(count, 0);
  for (auto& byte : bytes) byte = static_cast<typename Buffer::value_type>(random());
  return bytes;
}

inline std::vector<Code> codes_in_use() {
  std::vector<Code> codes;
  for (const auto& [name, length] : {std::pair{"RDS", 26},
                                     {"GSM", 224},
                                     {"DAB+", 88},
                                     {"IEEE-802.3-74", 2112},
                                     {"WD-32", 4128},
                                     {"CRC-32", 4128},
                                     {"WD-56", 4152},
                                     {"DARC", 272},
                                     {"0x1D1", 15},
                                     {"0x100002101", 2112},
                                     {"CRC-64-ECMA", 999},
                                     {"0xD3A5F1C97B2E48D6A1F3C5E7092B4D6F", 300}}) {
    const CheckReport report = check(read_polynomial(name).generator, length);
    codes.push_back({report.generator, {length, report.burst, report.wrap}});
  }
  return codes;
}

inline Pattern random_burst(std::mt19937_64& random, int width, std::int64_t start,
                            std::int64_t length) {
  Pattern pattern;
  for (int bit = 0; bit < width; ++bit) {
    if (bit == 0 || bit == width - 1 || random() % 2 == 0)
      pattern.push_back((start + bit) % length);
  }
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

/// The frame with the bits at these places flipped.
inline Bytes hit(Bytes frame, const Model& model, const Pattern& places) {
  for (const std::int64_t place : places)
    frame[place / 8] ^= model.reflect_in ? 1 << (place % 8) : 0x80 >> (place % 8);
  return frame;
}

}  // namespace burstcode::test
