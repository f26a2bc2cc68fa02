// The lattice mathematics on single words, for a CUDA thread or for one polynomial on the host.
#pragma once

#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode::scalar {

// clang-format off
BURSTCODE_SHARED bool And(bool left, bool right) { return (int{left} & int{right}) != 0; }
BURSTCODE_SHARED bool AndNot(bool negated, bool other) { return And(!negated, other); }
template <class V> BURSTCODE_SHARED V Add(V left, V right) { return left + right; }
template <class V> BURSTCODE_SHARED V Sub(V left, V right) { return left - right; }
template <class V> BURSTCODE_SHARED V Xor(V left, V right) { return left ^ right; }
template <class V> BURSTCODE_SHARED V Min(V left, V right) { return left < right ? left : right; }
template <class V> BURSTCODE_SHARED V Halve(V word) { return word >> 1; }
template <class V> BURSTCODE_SHARED bool TestBit(V word, V bit) { return (word & bit) != 0; }
template <class V> BURSTCODE_SHARED bool Lt(V left, V right) { return left < right; }
template <class V> BURSTCODE_SHARED V And(V left, V right) { return left & right; }
template <class V> BURSTCODE_SHARED V AndNot(V negated, V other) { return ~negated & other; }
// clang-format on

template <class V>
BURSTCODE_SHARED bool SmallLess(V left, V right) {
  return static_cast<std::int32_t>(left) < static_cast<std::int32_t>(right);
}

template <class V>
BURSTCODE_SHARED bool AndSmallLess(bool condition, V left, V right) {
  return And(condition, SmallLess(left, right));
}

template <class V>
BURSTCODE_SHARED V XorIf(bool condition, V word, V other) {
  return word ^ (other & (V{0} - V{condition}));
}

template <class V>
BURSTCODE_SHARED V IfThenElse(bool condition, V yes, V no) {
  // The conditions here are unpredictable, so the branch that a compiler would make of ?: is slow.
  return XorIf(condition, no, Xor(yes, no));
}

// The count is reduced only to avoid undefined behaviour. Where it is too large, the result is not
// used.
template <class V>
BURSTCODE_SHARED V ShiftUp(V word, V count) {
  return word << (static_cast<unsigned>(count) % (8 * sizeof(V)));
}

template <class V>
BURSTCODE_SHARED V ShiftDown(V word, V count) {
  return word >> static_cast<unsigned>(count);
}

#include "searcher/lattice/math/lattice_math.inc"

/// The basis of x^skew * generator at first_distance(degree + skew), which its two halves give.
template <class V, class Generator>
BURSTCODE_SHARED Basis<V> skewed_basis(Generator generator, int degree, int skew) {
  const int distance = first_distance(degree + skew);
  const V split = V{1} << distance;
  return {split, 1, (static_cast<V>(generator) << skew) & (split - 1),
          static_cast<V>(generator >> (distance - skew)),
          static_cast<V>(first_lead(degree + skew))};
}

template <class V, class Generator>
BURSTCODE_SHARED Basis<V> first_basis(Generator generator, int degree) {
  return skewed_basis<V>(generator, degree, 0);
}

}  // namespace burstcode::scalar
