// The lattice mathematics on Highway vectors. Compiled once for each target.

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "searcher/lattice/aligned_array.h"
#include "searcher/lattice/math/lattice_layout.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
inline constexpr std::size_t lanes_of = hn::MaxLanes(hn::ScalableTag<T>());

/// Zeroed, aligned lanes, with room to read and write whole vectors past the end.
template <class T>
class Lanes {
 public:
  explicit Lanes(std::size_t size) : data_(aligned_zeros<T>(size + slack)) {}

  T* at(std::size_t index) { return data_.get() + index; }
  [[nodiscard]] const T* at(std::size_t index) const { return data_.get() + index; }
  T& operator[](std::size_t index) { return data_[index]; }
  const T& operator[](std::size_t index) const { return data_[index]; }

 private:
  static constexpr std::size_t slack = 128;
  AlignedArray<T> data_;
};

/// Compares small counts as signed, the only way that AVX2 has.
template <class V>
HWY_INLINE auto SmallLess(V left, V right) {
  const hn::DFromV<V> tag;
  const hn::RebindToSigned<decltype(tag)> signed_tag;
  return hn::RebindMask(tag, hn::Lt(hn::BitCast(signed_tag, left), hn::BitCast(signed_tag, right)));
}

// AVX-512 compares under a mask for free, but compilers do not find that from Highway's And.
template <class M, class V>
HWY_INLINE M AndSmallLess(M condition, V left, V right) {
#if HWY_TARGET == HWY_AVX3
  if constexpr (sizeof(hn::TFromV<V>) == 4) {
    return {_mm512_mask_cmplt_epi32_mask(condition.raw, left.raw, right.raw)};
  }
#endif
  return hn::And(condition, SmallLess(left, right));
}

template <class M, class V>
HWY_INLINE V XorIf(M condition, V word, V other) {
#if HWY_TARGET == HWY_AVX3
  if constexpr (sizeof(hn::TFromV<V>) == 4) {
    // From the intrinsic, GCC makes a copy of the register first.
    asm("vpxord %2, %0, %0%{%1%}" : "+v"(word.raw) : "Yk"(condition.raw), "v"(other.raw));
    return word;
  } else if constexpr (sizeof(hn::TFromV<V>) == 8) {
    asm("vpxorq %2, %0, %0%{%1%}" : "+v"(word.raw) : "Yk"(condition.raw), "v"(other.raw));
    return word;
  }
  return hn::IfThenElse(condition, hn::Xor(word, other), word);
#else
  return hn::Xor(word, hn::IfThenElseZero(condition, other));
#endif
}

template <class M, class V>
HWY_INLINE V AddIf(M condition, V word, V other) {
#if HWY_TARGET == HWY_AVX3
  if constexpr (sizeof(hn::TFromV<V>) == 4) {
    asm("vpaddd %2, %0, %0%{%1%}" : "+v"(word.raw) : "Yk"(condition.raw), "v"(other.raw));
    return word;
  }
#endif
  return hn::Add(word, hn::IfThenElseZero(condition, other));
}

template <class V>
HWY_INLINE V Halve(V word) {
  return hn::ShiftRight<1>(word);
}

template <class V>
HWY_INLINE V ShiftUp(V word, V count) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  // Unused lanes hold any count. Hardware tolerates that; this target's C++ shifts do not.
  count = hn::And(count, hn::Set(hn::DFromV<V>(), 8 * sizeof(hn::TFromV<V>) - 1));
#endif
  return hn::Shl(word, count);
}

template <class V>
HWY_INLINE V ShiftDown(V word, V count) {
  return hn::Shr(word, count);
}

/// Stores each lane's low bits as a lane of the same or a narrower type.
template <class V, class Narrow>
HWY_INLINE void store_low_bits(V values, Narrow* to) {
  const hn::Rebind<Narrow, hn::DFromV<V>> tag;
  if constexpr (sizeof(Narrow) == sizeof(hn::TFromV<V>)) {
    hn::StoreU(values, tag, to);
  } else {
    hn::StoreU(hn::TruncateTo(tag, values), tag, to);
  }
}

/// Bit i is lane i.
template <class D, class M>
HWY_INLINE std::uint32_t lane_bits(D tag, M mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, mask, bytes);
  return bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (std::uint32_t{bytes[3]} << 24);
}

/// For each set of lanes, those lanes in order.
template <class Index, std::size_t lanes>
inline constexpr auto packing_orders = [] {
  std::array<std::array<Index, lanes>, std::size_t{1} << lanes> orders{};
  for (std::size_t set = 0; set < orders.size(); ++set) {
    std::size_t next = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (((set >> lane) & 1) != 0) orders[set][next++] = static_cast<Index>(lane);
    }
  }
  return orders;
}();

/// Writes the kept lanes first, and then anything, to one whole vector at `to`.
template <class V, class M, class T>
HWY_INLINE void pack(V values, M keep, T* to) {
  const hn::DFromV<V> tag;
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  hn::StoreU(hn::Compress(values, keep), tag, to);
#else
  // On these targets GCC copies the table of Highway's Compress to the stack at every call.
  const auto& order = packing_orders<hwy::MakeSigned<T>, lanes_of<T>>[lane_bits(tag, keep)];
  hn::StoreU(hn::TableLookupLanes(values, hn::SetTableIndices(tag, order.data())), tag, to);
#endif
}

#include "searcher/lattice/math/lattice_math.inc"

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
