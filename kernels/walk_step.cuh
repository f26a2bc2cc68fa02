// The step of the walk, for one thread.
#pragma once

#include <cstdint>

#include "math/scalar_lanes.h"

namespace burstcode::gpu {

// `advance` of math/lattice_math.inc, paragraph by paragraph. From C++, nvcc makes a selection of
// each conditional line, and a third more machine code. Operands: p_a, p_b, q_a, q_b, lead.
// clang-format off
#define BURSTCODE_ADVANCE(bits)                                                    \
  "{ .reg .pred both_odd, clear_p, clear_q, p_pivots, clash, swap;\n"              \
  "  .reg .b" #bits " a, b, shifted;\n"                                            \
                                                                                   \
  "  and.b" #bits " a, %1, %3;  and.b" #bits " a, a, 1;\n"                         \
  "  setp.ne.b" #bits " both_odd, a, 0;\n"                                         \
  "  setp.lt.and.s32 clear_p|clear_q, %4, 1, both_odd;\n"                          \
  "  @clear_q xor.b" #bits " %2, %2, %0;  @clear_q xor.b" #bits " %3, %3, %1;\n"   \
  "  @clear_p xor.b" #bits " %0, %0, %2;  @clear_p xor.b" #bits " %1, %1, %3;\n"   \
                                                                                   \
  "  and.b" #bits " a, %1, 1;  setp.ne.b" #bits " p_pivots, a, 0;\n"               \
  "  @p_pivots shl.b" #bits " %0, %0, 1;  @p_pivots shr.b" #bits " %3, %3, 1;\n"   \
  "  @!p_pivots shl.b" #bits " %2, %2, 1;  @!p_pivots shr.b" #bits " %1, %1, 1;\n" \
  "  @p_pivots sub.s32 %4, %4, 2;\n"                                               \
                                                                                   \
  "  not.b" #bits " a, %3;  and.b" #bits " a, a, %2;\n"                            \
  "  setp.lt.u" #bits " clash, %3, a;  setp.lt.and.s32 swap, %4, 0, clash;\n"      \
  "  @swap neg.s32 %4, %4;\n"                                                      \
  "  selp.b" #bits " a, %0, %2, swap;  selp.b" #bits " %0, %2, %0, swap;\n"        \
  "  selp.b" #bits " b, %1, %3, swap;  selp.b" #bits " %1, %3, %1, swap;\n"        \
  "  shl.b" #bits " shifted, %0, %4;  @clash xor.b" #bits " a, a, shifted;\n"      \
  "  shl.b" #bits " shifted, %1, %4;  @clash xor.b" #bits " b, b, shifted;\n"      \
  "  mov.b" #bits " %2, a;  mov.b" #bits " %3, b; }"
// clang-format on

/// Moves the basis on by `steps`, which is a multiple of `unrolled` and at most 32. Returns how
/// many of them it lived through. A dead basis walks on as garbage, so that no lane branches.
template <int unrolled, class Row>
__device__ __forceinline__ int walk(scalar::Basis<Row>& basis, int steps, int fatal) {
  auto lead = static_cast<std::uint32_t>(basis.lead);
  std::uint32_t deaths = 0;
#pragma unroll 1
  for (int left = steps; left > 0; left -= unrolled) {
    BURSTCODE_UNROLL
    for (int step = 0; step < unrolled; ++step) {
      // Shifts in the sign of the difference, which is set if the lead is fatal.
      deaths = __funnelshift_l(lead - (fatal + 1), deaths, 1);
      if constexpr (sizeof(Row) == 4) {
        asm(BURSTCODE_ADVANCE(32)
            : "+r"(basis.p_a), "+r"(basis.p_b), "+r"(basis.q_a), "+r"(basis.q_b), "+r"(lead));
      } else if constexpr (sizeof(Row) == 16) {
        basis.lead = lead;
        scalar::advance(basis, Row{1});
        lead = static_cast<std::uint32_t>(basis.lead);
      } else {
        asm(BURSTCODE_ADVANCE(64)
            : "+l"(basis.p_a), "+l"(basis.p_b), "+l"(basis.q_a), "+l"(basis.q_b), "+r"(lead));
      }
    }
  }
  basis.lead = lead;
  return __clz(static_cast<int>(deaths)) - (32 - steps);
}

#undef BURSTCODE_ADVANCE

}  // namespace burstcode::gpu
