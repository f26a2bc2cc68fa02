// One pass along the block, with the window's columns kept in the elimination throughout.
#include "common/verifier/span_scan.h"

#include "common/math/residue.h"
#include "common/verifier/pivots.h"

namespace burstcode {
namespace {

template <class Word>
std::optional<Span> scan(const Code& code, Window window, int most_width, Seek seek,
                         ScanProgress& progress) {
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
    progress.at(next - window.head);
    if (start == pivots.independent) continue;
    found = Span{start, next + 1 - start};
    if (seek == Seek::first) break;
    most_width = found->width - 1;
  }
  return found;
}

}  // namespace

std::optional<Span> dependent_span(const Code& code, Window window, int most_width, Seek seek,
                                   ScanProgress& progress) {
  return code.check_bits() < 64 ? scan<std::uint64_t>(code, window, most_width, seek, progress)
                                : scan<Uint128>(code, window, most_width, seek, progress);
}

int detection_span(const Code& code, int most, ScanProgress progress) {
  const Cell& cell = code.cell;
  // The span can be no longer than r - burst, since the generator is itself a correctable burst
  // beside a burst of one bit more than that.
  int span = std::min(most, code.check_bits() - cell.burst);
  for (int tail = -1; tail < cell.wrap && span > cell.burst; ++tail) {
    const Window window = tail < 0 ? Window{0, cell.burst} : window_of(cell, tail);
    if (const auto found = dependent_span(code, window, span, Seek::narrowest, progress))
      span = found->width - 1;
  }
  return span;
}

}  // namespace burstcode
