// The number wall on a whole vector of one-bit lanes. Compiled once for each target.

#include <hwy/highway.h>

#include <cstdint>
#include <cstring>

#include "searcher/lattice/aligned_array.h"
#include "searcher/lattice/math/wall_layout.h"
#include "searcher/lattice/wall_plan.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The wall needs only bitwise operations, so it uses the compiler's own vectors. Those have the
/// operators of a GPU's plain words, and give even the portable target 128 lanes.
inline constexpr int wall_bytes = HWY_TARGET == HWY_AVX3 ? 64 : HWY_TARGET == HWY_AVX2 ? 32 : 16;
using LaneBits [[gnu::vector_size(wall_bytes)]] = std::uint64_t;
inline constexpr int wall_words = wall_bytes / 8;
inline constexpr int wall_lanes = wall_bytes * 8;

#include "searcher/lattice/math/gates.inc"

template <class Formula>
HWY_INLINE LaneBits gate(LaneBits first, LaneBits second, LaneBits third) {
#if HWY_TARGET == HWY_AVX3
  // From the intrinsic, GCC makes more copies of registers.
  asm("vpternlogq %3, %2, %1, %0"
      : "+v"(first)
      : "v"(second), "v"(third), "i"(truth_table<Formula>));
  return first;
#else
  return Formula::of(first, second, third);
#endif
}

#include "searcher/lattice/math/wall_math.inc"
// These two need the wall.
#include "searcher/lattice/math/sliced_series.inc"
#include "searcher/lattice/math/sliced_sieve.inc"

/// Five registers for each diagonal must fit, with some to spare.
inline constexpr int wall_width = HWY_TARGET == HWY_AVX3 || HWY_ARCH_ARM_A64 != 0 ? 4 : 2;
using VectorWall = NumberWall<wall_unrolled, wall_width>;

HWY_INLINE bool any_lane(LaneBits lanes) {
#if HWY_TARGET == HWY_AVX3
  return _mm512_test_epi64_mask((__m512i)lanes, (__m512i)lanes) != 0;
#else
  std::uint64_t all = 0;
  for (int word = 0; word < wall_words; ++word) all |= lanes[word];
  return all != 0;
#endif
}

/// Memory for a wall, which is zeroed for each use.
class WallMemory {
 public:
  LaneBits* zeroed(int words) {
    const std::size_t bytes = sizeof(LaneBits) * words;
    if (bytes > size_) {
      bytes_ = aligned_zeros<std::uint64_t>(bytes / 8);
      size_ = bytes;
    }
    std::memset(bytes_.get(), 0, bytes);
    return reinterpret_cast<LaneBits*>(bytes_.get());
  }

 private:
  AlignedArray<std::uint64_t> bytes_;
  std::size_t size_ = 0;
};

/// The top terms of a stretch of columns of H.
struct TopTerms {
  const LaneBits* terms;
  int first;

  [[nodiscard]] const LaneBits* at(int column) const { return terms + (column - first); }
};

/// Memory for the series of one batch's generators.
class SeriesMemory {
 public:
  void start_batch(int degree, int longest) {
    degree_ = degree;
    longest_ = longest;
    words_ = memory_.zeroed(SlicedSeries::words_for(degree, longest));
  }

  [[nodiscard]] HWY_INLINE SlicedSeries series() const { return {words_, degree_, longest_}; }

  /// They stay until the next call.
  [[nodiscard]] HWY_NOINLINE TopTerms top_terms(SlicedTaps taps, int first, int end) const {
    return {series().stretch(taps, first - (degree_ - 1), end - (degree_ - 1)), first};
  }

 private:
  WallMemory memory_;
  LaneBits* words_ = nullptr;
  int degree_ = 0;
  int longest_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
