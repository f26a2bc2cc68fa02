// The constants and ranges of the lattice filter, which the CPU and the GPU share.
// docs/mathematics.md explains the walk, the sieve and the wrap test.
#pragma once

#include <cstdint>

#include "common/math/candidate.h"

namespace burstcode {

BURSTCODE_SHARED int lesser(int left, int right) {
  return left < right ? left : right;
}

/// Bursts that start closer than this span less than the generator, so they cannot collide.
BURSTCODE_SHARED int first_distance(int degree) {
  return (degree + 1) / 2;
}

/// Basis::lead at that distance.
BURSTCODE_SHARED int first_lead(int degree) {
  return degree + 1 - 2 * first_distance(degree);
}

/// When Basis::lead falls to this value, a row of the basis fits in `burst` bits, which means that
/// two bursts collide.
BURSTCODE_SHARED int fatal_lead(int degree, int burst) {
  return 2 * burst - degree - 1;
}

/// Until a candidate fails, the rows of its basis have at most degree - burst + 2 bits.
BURSTCODE_SHARED bool walk_fits(int word_bits, int degree, int burst) {
  return degree - burst + 2 <= word_bits;
}

/// Neighbouring positions mostly find the same collisions, so wrap tests take every third first.
inline constexpr int position_stride = 3;

/// The sieve lists the patterns of far parts up to this size. A longer one would cost more than the
/// elimination of the pairs that it drops.
inline constexpr int longest_far_part = 4;

/// Positions of the inside burst: `count` of them from `first`, `stride` apart.
struct Sweep {
  int first;
  int stride;
  int count;
};

inline constexpr int sweep_count = position_stride + 1;

/// One of the `sweep_count` sweeps of the wrap test. Together they take every position once. Those
/// near the block's start come last, since the sieve has tried some of them.
BURSTCODE_SHARED Sweep wrap_sweep(int index, int degree, int burst, int length) {
  const int positions = length - burst + 1;
  const int fresh = lesser(degree - burst + position_stride, positions / 2);
  if (index == position_stride) return {0, 1, fresh};
  const int first = fresh + index;
  return {first, position_stride, (positions - first + position_stride - 1) / position_stride};
}

/// How many columns at each end of the block a wrapping burst can have beside an inside burst.
struct WrapColumns {
  int head;
  int tail;
};

BURSTCODE_SHARED WrapColumns wrap_columns(int position, int burst, Goal goal) {
  return {lesser(goal.wrap - 1, position), lesser(goal.wrap - 1, goal.length - position - burst)};
}

}  // namespace burstcode
