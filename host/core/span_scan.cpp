// Keeps one pivot row for each leading bit, always the one made from the latest columns.
#include "core/span_scan.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

#include "core/residue.h"

namespace burstcode {
namespace {

template <class Word>
class Pivots {
 public:
  /// Stands for the position of a window's column, which belongs to every span.
  static constexpr int always = std::numeric_limits<int>::max();
  static constexpr int independent = -1;

  Pivots() { earliest_.fill(-1); }

  /// Adds the column at a position. If it depends on columns from `from` on, returns the last
  /// position from which it does.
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

template <class Word>
std::optional<Span> scan(const Code& code, Window window, int most_width, Seek seek) {
  const Modulus<Word> modulus(code.generator);
  const auto end = static_cast<int>(code.cell.length - window.tail);
  Pivots<Word> pivots;
  const auto fix = [&](Word& column, std::int64_t count) {
    for (; count > 0; --count, column = modulus.times_x(column)) {
      if (pivots.add(column, pivots.always, 0) != pivots.independent) return false;
    }
    return true;
  };
  Word tail_column = window.tail == 0 ? 1 : modulus.power_of_x(end);
  Word column = 1;
  if (!fix(tail_column, window.tail) || !fix(column, window.head)) return Span{window.head, 0};
  std::optional<Span> found;
  for (auto next = static_cast<int>(window.head); next < end && most_width > 0; ++next) {
    const int start = pivots.add(column, next, std::max(0, next + 1 - most_width));
    column = modulus.times_x(column);
    if (start == pivots.independent) continue;
    found = Span{start, next + 1 - start};
    if (seek == Seek::first) break;
    most_width = found->width - 1;
  }
  return found;
}

}  // namespace

std::optional<Span> dependent_span(const Code& code, Window window, int most_width, Seek seek) {
  return code.check_bits() < 64 ? scan<std::uint64_t>(code, window, most_width, seek)
                                : scan<Uint128>(code, window, most_width, seek);
}

}  // namespace burstcode
