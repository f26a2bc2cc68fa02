// The bit-sliced mathematics, on a thread's words. Any function of three words is one instruction.
#pragma once

#include <cstdint>

#include "searcher/lattice/math/wall_layout.h"

namespace burstcode::gpu {

using LaneBits = std::uint32_t;

#include "searcher/lattice/math/gates.inc"

/// In assembly, so that the PTX has as many gates as the machine code.
template <class Formula>
BURSTCODE_SHARED LaneBits gate(LaneBits first, LaneBits second, LaneBits third) {
#ifdef __CUDA_ARCH__
  LaneBits result = 0;
  asm("lop3.b32 %0, %1, %2, %3, %4;"
      : "=r"(result)
      : "r"(first), "r"(second), "r"(third), "n"(truth_table<Formula>));
  return result;
#else
  return Formula::of(first, second, third);
#endif
}

#include "searcher/lattice/math/wall_math.inc"
// These two need the wall.
#include "searcher/lattice/math/sliced_series.inc"
#include "searcher/lattice/math/sliced_sieve.inc"

}  // namespace burstcode::gpu
