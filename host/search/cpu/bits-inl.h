// The number wall on a whole vector of one-bit lanes. Compiled once for each target.
#if defined(BURSTCODE_BITS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BURSTCODE_BITS_INL_H
#undef BURSTCODE_BITS_INL_H
#else
#define BURSTCODE_BITS_INL_H
#endif

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include <cstdint>
#include <cstring>
#include <new>

#include "math/wall_layout.h"
#include "search/cpu/reach_plan.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The wall needs only bitwise operations, so it uses the compiler's own vectors. Those have the
/// operators of a GPU's plain words, and give even the portable target 128 lanes.
inline constexpr int wall_bytes = HWY_TARGET == HWY_AVX3 ? 64 : HWY_TARGET == HWY_AVX2 ? 32 : 16;
using Bits [[gnu::vector_size(wall_bytes)]] = std::uint64_t;
inline constexpr int wall_words = wall_bytes / 8;
inline constexpr int wall_lanes = wall_bytes * 8;

#include "math/gates.inc"

template <class Formula>
HWY_INLINE Bits gate(Bits first, Bits second, Bits third) {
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

#include "math/wall_math.inc"

/// Five registers for each diagonal must fit, with some to spare.
using VectorWall = NumberWall<wall_block, HWY_TARGET == HWY_AVX3 || HWY_ARCH_ARM_A64 != 0 ? 4 : 2>;

HWY_INLINE bool any_lane(Bits lanes) {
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
  Bits* zeroed(int words) {
    const std::size_t bytes = sizeof(Bits) * words;
    if (bytes > size_) {
      bytes_ = hwy::AllocateAligned<std::uint64_t>(bytes / 8);
      if (!bytes_) throw std::bad_alloc();
      size_ = bytes;
    }
    std::memset(bytes_.get(), 0, bytes);
    return reinterpret_cast<Bits*>(bytes_.get());
  }

 private:
  hwy::AlignedFreeUniquePtr<std::uint64_t[]> bytes_;
  std::size_t size_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
