// Shortens a long message to 16 bytes with the same remainder, by carry-less multiplication.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "burstcode/polynomial.h"

namespace burstcode {

class Folding {
 public:
  static constexpr std::size_t chunk_bytes = 16;
  static constexpr std::size_t least_chunks = 4;
  using Chunk = std::array<std::uint8_t, chunk_bytes>;

  explicit Folding(Polynomial generator);

  /// Whether folding can be used. That takes a degree of at most 64, and a processor with the
  /// instruction.
  [[nodiscard]] bool usable() const { return usable_; }

  /// `lead` is added to the message's first 64 bits.
  [[nodiscard]] Chunk fold(std::uint64_t lead, const std::uint8_t* bytes, std::size_t chunks) const;

 private:
  bool usable_;
  std::array<std::uint64_t, 2> by_one_;   ///< x^128 and x^192, modulo the generator.
  std::array<std::uint64_t, 2> by_four_;  ///< x^512 and x^576.
};

}  // namespace burstcode
