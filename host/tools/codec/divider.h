// The check bits of a message, sixteen bytes at a step, as a fast CRC finds them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <variant>

#include "tools/codec/bits.h"
#include "tools/codec/folding.h"

namespace burstcode {

/// Divides by tables. The check bits are kept at the top of a Word.
template <class Word>
class SizedDivider {
 public:
  explicit SizedDivider(Polynomial generator)
      : spare_(width - degree(generator)), folding_(generator) {
    const auto taps = static_cast<Word>(generator << spare_);
    for (unsigned byte = 0; byte < 256; ++byte) {
      Word state = static_cast<Word>(byte) << (width - 8);
      for (auto& table : tables_) {
        for (int bit = 0; bit < 8; ++bit) state = (state << 1) ^ (taps & -(state >> (width - 1)));
        table[byte] = state;
      }
    }
  }

  [[nodiscard]] Polynomial check_bits(const std::uint8_t* bytes, std::size_t at, std::size_t count,
                                      Polynomial before) const {
    const std::size_t lead = std::min(count, (8 - at % 8) % 8);
    Word state = feed(static_cast<Word>(before) << spare_,
                      static_cast<unsigned>(read_bits(bytes, at, lead)), lead);
    bytes += (at + lead) / 8;
    count -= lead;
    if constexpr (sizeof(Word) <= 8) {
      const std::size_t chunks = count / 8 / Folding::chunk_bytes;
      if (chunks >= Folding::least_chunks && folding_.usable()) {
        const auto folded = folding_.fold(std::uint64_t{state} << (64 - width), bytes, chunks);
        state = feed_bytes<Folding::chunk_bytes>(0, folded.data());
        bytes += chunks * Folding::chunk_bytes;
        count -= 8 * chunks * Folding::chunk_bytes;
      }
    }
    for (; count >= 8 * slices; count -= 8 * slices, bytes += slices)
      state = feed_bytes<slices>(state, bytes);
    if constexpr (sizeof(Word) <= 8) {
      for (; count >= width; count -= width, bytes += sizeof(Word))
        state = feed_bytes<sizeof(Word)>(state, bytes);
    }
    for (; count >= 8; count -= 8) state = feed(state, *bytes++, 8);
    return feed(state, static_cast<unsigned>(read_bits(bytes, 0, count)), count) >> spare_;
  }

 private:
  static constexpr int width = 8 * sizeof(Word);
  static constexpr std::size_t slices = 16;

  /// Takes `count` more bits of the message, which must be at most eight.
  [[nodiscard]] Word feed(Word state, unsigned bits, std::size_t count) const {
    if (count == 0) return state;
    return (state << count) ^ tables_[0][static_cast<unsigned>(state >> (width - count)) ^ bits];
  }

  template <std::size_t count>
  [[nodiscard]] Word feed_bytes(Word state, const std::uint8_t* bytes) const {
    // The bytes that are not XORed with the state are looked up first, since they need not wait for
    // the step before.
    Word sum = 0;
#pragma GCC unroll 16
    for (std::size_t index = sizeof(Word); index < count; ++index)
      sum ^= tables_[count - 1 - index][bytes[index]];
#pragma GCC unroll 16
    for (std::size_t index = 0; index < sizeof(Word); ++index) {
      const auto top = static_cast<std::uint8_t>(state >> (width - 8 - 8 * index));
      sum ^= tables_[count - 1 - index][top ^ bytes[index]];
    }
    return sum;
  }

  int spare_;
  Folding folding_;
  std::array<std::array<Word, 256>, slices>
      tables_;  ///< Table j is for a byte with j more to follow.
};

class Divider {
 public:
  explicit Divider(Polynomial generator) : sized_(smallest_for(generator)) {}

  /// The message times x^degree, modulo the generator. To go on with a message, pass the result for
  /// its earlier bits as `before`.
  [[nodiscard]] Polynomial check_bits(const std::uint8_t* bytes, std::size_t at, std::size_t count,
                                      Polynomial before = 0) const {
    return std::visit([&](const auto& one) { return one.check_bits(bytes, at, count, before); },
                      sized_);
  }

 private:
  using Sized =
      std::variant<SizedDivider<std::uint32_t>, SizedDivider<std::uint64_t>, SizedDivider<Uint128>>;

  static Sized smallest_for(Polynomial generator) {
    if (degree(generator) <= 32) return Sized(std::in_place_index<0>, generator);
    if (degree(generator) <= 64) return Sized(std::in_place_index<1>, generator);
    return Sized(std::in_place_index<2>, generator);
  }

  Sized sized_;
};

}  // namespace burstcode
