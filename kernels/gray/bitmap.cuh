// The paper's forbidden set, as a bitmap in shared memory: the syndromes that are bursts
// themselves.
#pragma once

#include <cstdint>
#include <vector>

#include "common/math/candidate.h"

namespace burstcode::gpu {

/// A run is 32 bursts in Gray order, which differ only in five columns.
inline constexpr int run_columns = 5;
inline constexpr int run_lookups = 1 << run_columns;

/// Up to degree `most_bits` a syndrome is its own index, and the bitmap is exact. Above that the
/// syndrome's middle is cut out, and its two ends make the index. A burst is at most half as long
/// as a syndrome, so its ones lie within half of the index. At any burst and degree, about one
/// look-up in 256 is then a false hit. XORing the parts together would let long bursts fill it.
class BitmapFold {
 public:
  /// That is 32 KiB, so every multiprocessor has room for two blocks.
  static constexpr int most_bits = 18;

  BURSTCODE_SHARED explicit BitmapFold(int degree)
      : cut_(degree > most_bits ? degree - most_bits : 0), bits_(degree - cut_) {}

  [[nodiscard]] BURSTCODE_SHARED std::uint32_t words() const { return ((1U << bits_) + 31) / 32; }

  /// The index of a sum of syndromes is the sum of their indices.
  template <class Word>
  [[nodiscard]] BURSTCODE_SHARED std::uint32_t index(Word syndrome) const {
    constexpr std::uint32_t low_end = (1U << most_bits / 2) - 1;
    return (static_cast<std::uint32_t>(syndrome) & low_end) |
           (static_cast<std::uint32_t>(syndrome >> cut_) & ~low_end);
  }

 private:
  int cut_;
  int bits_;
};

inline std::vector<std::uint32_t> forbidden_bitmap(int degree, int burst) {
  const BitmapFold fold(degree);
  std::vector<std::uint32_t> words(fold.words());
  for (int first = 0; first + burst <= degree; ++first) {
    // The bursts within one window give every subset of that window's own index.
    const std::uint32_t window = fold.index(((std::uint64_t{1} << burst) - 1) << first);
    std::uint32_t index = 0;
    do {
      words[index / 32] |= 1U << (index % 32);
      index = (index - window) & window;
    } while (index != 0);
  }
  return words;
}

/// A block's copy of the bitmap. A key is an index with its word's number moved to the top, so that
/// one shift gives the word's address.
class SharedBitmap {
 public:
  /// For a whole block.
  __device__ __forceinline__ SharedBitmap(const std::uint32_t* source, int degree) : fold_(degree) {
    __shared__ std::uint32_t words[(1 << BitmapFold::most_bits) / 32];
    for (std::uint32_t word = threadIdx.x; word < fold_.words(); word += blockDim.x)
      words[word] = source[word];
    __syncthreads();
    bytes_ = reinterpret_cast<const char*>(words);
  }

  template <class Word>
  [[nodiscard]] __device__ __forceinline__ std::uint32_t key(Word syndrome) const {
    const std::uint32_t index = fold_.index(syndrome);
    return (index | index << gap) & (~0U << (gap + 5) | 31);
  }

  /// Bit i of the result is the bitmap's for the first key plus the columns of i's Gray code. Each
  /// look-up is five instructions: an XOR, the address, the load, and two shifts.
  [[nodiscard]] __device__ __forceinline__ std::uint32_t look_up_run(
      std::uint32_t key, const std::uint32_t (&column_keys)[run_columns]) const {
    std::uint32_t hits = 0;
    BURSTCODE_UNROLL
    for (int step = 1; step <= run_lookups; ++step) {
      const auto word = *reinterpret_cast<const std::uint32_t*>(bytes_ + (key >> (gap + 3)));
      // A funnel shift heeds only the low five bits of its count.
      hits = __funnelshift_r(hits, __funnelshift_r(word, word, key), 1);
      BURSTCODE_UNROLL
      for (int back = 0; back < run_columns; ++back) {
        if ((step & -step) == 1 << back) key ^= column_keys[back];
      }
    }
    return hits;
  }

 private:
  static constexpr int gap = 32 - BitmapFold::most_bits;

  BitmapFold fold_;
  const char* bytes_;
};

}  // namespace burstcode::gpu
