// How far into a degree the first generator of a cell can be.
#pragma once

#include <cstdint>

#include "math/candidate.h"

namespace burstcode {

/// No candidate below this index fills the cell; see "The first candidate" in docs/mathematics.md.
/// It is 0 above degree 63, where the bound may lie past the last index.
inline std::uint64_t least_index(int burst, int degree, Goal cell) {
  if (degree > max_narrow_degree) return 0;
  const int fatal_zeros = cell.length - burst - cell.wrap;
  std::uint64_t generator = 0;
  for (int top = degree; degree - top < cell.wrap && top > fatal_zeros; top -= fatal_zeros)
    generator |= std::uint64_t{1} << (top - fatal_zeros);
  return generator >> 1;
}

}  // namespace burstcode
