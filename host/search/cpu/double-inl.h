// Lanes of 128 bits, as two vectors, with the operations that a step of the walk needs.
#if defined(BURSTCODE_DOUBLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BURSTCODE_DOUBLE_INL_H
#undef BURSTCODE_DOUBLE_INL_H
#else
#define BURSTCODE_DOUBLE_INL_H
#endif

#include "search/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

using HalfTag = hn::ScalableTag<std::uint64_t>;
using Half = hn::Vec<HalfTag>;
using HalfMask = hn::Mask<HalfTag>;

/// Counts, and bits that are tested, are in the low half alone.
struct Double {
  Half low, high;
};

// clang-format off
HWY_INLINE Double Xor(Double left, Double right) { return {hn::Xor(left.low, right.low), hn::Xor(left.high, right.high)}; }
HWY_INLINE Double And(Double left, Double right) { return {hn::And(left.low, right.low), hn::And(left.high, right.high)}; }
HWY_INLINE Double AndNot(Double negated, Double other) { return {hn::AndNot(negated.low, other.low), hn::AndNot(negated.high, other.high)}; }
HWY_INLINE Double Add(Double left, Double right) { return {hn::Add(left.low, right.low), hn::Zero(HalfTag())}; }
HWY_INLINE Double Sub(Double left, Double right) { return {hn::Sub(left.low, right.low), hn::Zero(HalfTag())}; }
HWY_INLINE HalfMask TestBit(Double word, Double bit) { return hn::TestBit(word.low, bit.low); }
HWY_INLINE HalfMask AndSmallLess(HalfMask condition, Double left, Double right) { return AndSmallLess(condition, left.low, right.low); }
// clang-format on

HWY_INLINE HalfMask Lt(Double left, Double right) {
  return hn::Or(hn::Lt(left.high, right.high),
                hn::And(hn::Eq(left.high, right.high), hn::Lt(left.low, right.low)));
}

HWY_INLINE Double IfThenElse(HalfMask condition, Double yes, Double no) {
  return {hn::IfThenElse(condition, yes.low, no.low), hn::IfThenElse(condition, yes.high, no.high)};
}

HWY_INLINE Double XorIf(HalfMask condition, Double word, Double other) {
  return {XorIf(condition, word.low, other.low), XorIf(condition, word.high, other.high)};
}

HWY_INLINE Double ShiftUp(Double word, Double count) {
  const Half most = hn::Set(HalfTag(), 63);
  const Half bits = hn::And(count.low, most);
  const Half low = hn::Shl(word.low, bits);
  const Half high =
      hn::Or(hn::Shl(word.high, bits), hn::Shr(hn::ShiftRight<1>(word.low), hn::Xor(bits, most)));
  const HalfMask far = hn::TestBit(count.low, hn::Set(HalfTag(), 64));
  return {hn::IfThenZeroElse(far, low), hn::IfThenElse(far, low, high)};
}

/// By 0 or 1.
HWY_INLINE Double ShiftDown(Double word, Double count) {
  return {hn::Or(hn::Shr(word.low, count.low), hn::ShiftLeft<63>(hn::And(word.high, count.low))),
          hn::Shr(word.high, count.low)};
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
