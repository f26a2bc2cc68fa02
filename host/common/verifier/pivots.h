// The verifier's elimination, which slides along a block. For each leading bit it keeps the pivot
// that is made from the latest columns, so old columns drop out with no need to start again.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "burstcode/polynomial.h"

namespace burstcode {

template <class Word>
class Pivots {
 public:
  /// Stands for the position of a window's column, which belongs to every span.
  static constexpr int always = std::numeric_limits<int>::max();
  static constexpr int independent = -1;

  Pivots() { earliest_.fill(-1); }

  /// Adds the column at position `earliest`. If it depends on the columns from position `from` on,
  /// this returns where the shortest such run starts. Otherwise it returns `independent`.
  int add(Word row, int earliest, int from) {
    while (row != 0) {
      const int bit = leading_bit(row);
      const Word pivot = rows_[bit];
      const int pivot_earliest = earliest_[bit];
      const bool later = earliest > pivot_earliest;
      rows_[bit] = pivot ^ ((row ^ pivot) & -Word{later});
      earliest_[bit] = std::max(earliest, pivot_earliest);
      if (pivot_earliest < from) return independent;
      earliest = std::min(earliest, pivot_earliest);
      row ^= pivot;
    }
    return earliest;
  }

 private:
  static int leading_bit(std::uint64_t row) { return 63 ^ std::countl_zero(row); }
  static int leading_bit(Uint128 row) { return degree(row); }

  std::array<Word, 8 * sizeof(Word)> rows_{};
  std::array<int, 8 * sizeof(Word)> earliest_;  ///< The first position that each row is made from.
};

}  // namespace burstcode
