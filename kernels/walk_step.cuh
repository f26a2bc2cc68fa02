// The step of the walk, for one thread.
#pragma once

#include <cstdint>

#include "math/scalar_lanes.h"

namespace burstcode::gpu {

/// A row of the basis. Longer rows are left to the wall.
using WalkWord = std::uint32_t;

/// `advance` of math/lattice_math.inc, in PTX, since from the C++ nvcc makes a third more machine
/// code. The operands %0 to %5 are p_a, p_b, q_a, q_b, lead and one.
///
/// The step keeps the GPU's logic units busy, while its multipliers are idle. So some copies and
/// sums are written as products with `one`, which the compiler must not know to be 1.
__device__ __forceinline__ void advance(scalar::Basis<WalkWord>& basis, WalkWord one) {
  // clang-format off
  asm("{ .reg .pred both_odd, clear_p, clear_q, p_pivots, clash, swap;\n"
      "  .reg .b32 a, b;\n"

      "  lop3.b32 a, %1, %3, 1, 0x80;  setp.ne.b32 both_odd, a, 0;\n"
      "  setp.lt.and.s32 clear_p|clear_q, %4, 1, both_odd;\n"
      "  @clear_q xor.b32 %2, %2, %0;  @clear_q xor.b32 %3, %3, %1;\n"
      "  @clear_p xor.b32 %0, %0, %2;  @clear_p xor.b32 %1, %1, %3;\n"

      "  and.b32 a, %1, 1;  setp.ne.b32 p_pivots, a, 0;\n"
      "  @p_pivots shl.b32 %0, %0, 1;  @p_pivots shr.b32 %3, %3, 1;\n"
      "  @!p_pivots shl.b32 %2, %2, 1;  @!p_pivots shr.b32 %1, %1, 1;\n"
      "  @p_pivots mad.lo.s32 %4, %5, -2, %4;\n"

      "  lop3.b32 a, %2, %3, 0, 0x30;\n"
      "  setp.lt.u32 clash, %3, a;  setp.lt.and.s32 swap, %4, 0, clash;\n"
      "  @swap neg.s32 %4, %4;\n"
      "  selp.b32 a, %0, %2, swap;  @swap mad.lo.u32 %0, %2, %5, 0;\n"
      "  selp.b32 b, %1, %3, swap;  @swap mad.lo.u32 %1, %3, %5, 0;\n"
      "  shl.b32 %2, %0, %4;  @clash xor.b32 a, a, %2;\n"
      "  shl.b32 %3, %1, %4;  @clash xor.b32 b, b, %3;\n"
      "  mov.b32 %2, a;  mov.b32 %3, b; }"
      : "+r"(basis.p_a), "+r"(basis.p_b), "+r"(basis.q_a), "+r"(basis.q_b), "+r"(basis.lead)
      : "r"(one));
  // clang-format on
}

/// Moves the basis on by `steps`, which is a multiple of `unrolled` and at most 32. Returns how
/// many of them it lived through. A dead basis walks on as garbage, so that no lane branches.
template <int unrolled>
__device__ __forceinline__ int walk(scalar::Basis<WalkWord>& basis, int steps, int fatal) {
  // This is a 1 that the compiler cannot fold away. It is 1 only because Stream::launch makes every
  // grid one-dimensional: a second dimension would silently corrupt every walk.
  const WalkWord one = gridDim.y;
  std::uint32_t deaths = 0;
#pragma unroll 1
  for (int left = steps; left > 0; left -= unrolled) {
    BURSTCODE_UNROLL
    for (int step = 0; step < unrolled; ++step) {
      // Shifts in the sign of the difference, which is set if the lead is fatal.
      deaths = __funnelshift_l(basis.lead * one - (fatal + 1), deaths, 1);
      advance(basis, one);
    }
  }
  return __clz(static_cast<int>(deaths)) - (32 - steps);
}

}  // namespace burstcode::gpu
