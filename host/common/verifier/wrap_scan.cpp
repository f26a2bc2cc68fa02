// Finds the widest wrap of a long block, where the verifier would scan once for each way to wrap.
// One scan tests a wide window that covers many of those ways. With spare check bits that window
// seldom depends on an inside burst, and only the places where it does get an exact test.

#include <random>
#include <utility>
#include <vector>

#include "common/math/elimination.h"
#include "common/math/residue.h"
#include "common/verifier/pivots.h"
#include "common/verifier/span_scan.h"

namespace burstcode {
namespace {

/// A screen's window is chosen to leave this many check bits spare. It then flags about one place
/// in 2^unused_bits by chance.
constexpr int unused_bits = 11;

/// The exact test of one place of the inside burst, against the columns round the block's end.
class PlaceJudge {
 public:
  explicit PlaceJudge(const Code& code)
      : cell_(code.cell), modulus_(code.generator), past_end_(modulus_.power_of_x(cell_.length)) {}

  /// The widest wrap, up to `wrap`, that the place allows. `column` is the one at `position`.
  [[nodiscard]] int wrap_left(int wrap, std::int64_t position, Polynomial column) const {
    Pivots<Polynomial> pivots;
    for (int bit = 0; bit < cell_.burst; ++bit, column = modulus_.times_x(column))
      pivots.add(column, pivots.always, 0);
    const auto tail =
        static_cast<int>(std::min<std::int64_t>(wrap - 1, cell_.length - position - cell_.burst));
    const auto head = static_cast<int>(std::min<std::int64_t>(cell_.burst, position));
    column = past_end_;
    for (int back = 0; back < tail; ++back) column = modulus_.over_x(column);
    for (int index = 0; index < tail + head; ++index, column = modulus_.times_x(column)) {
      if (index == tail) column = 1;
      const int start = pivots.add(column, index, std::max(0, index + 1 - cell_.burst));
      if (start == pivots.independent) continue;
      if (start >= tail || index < tail) return 0;
      wrap = std::min(wrap, index - start);
    }
    return wrap;
  }

  [[nodiscard]] int wrap_left_over(int wrap, std::int64_t first, std::int64_t last) const {
    Polynomial column = modulus_.power_of_x(first);
    for (; first <= last && wrap > 0; ++first, column = modulus_.times_x(column))
      wrap = wrap_left(wrap, first, column);
    return wrap;
  }

 private:
  Cell cell_;
  Modulus<Polynomial> modulus_;
  Polynomial past_end_;
};

/// A linear map to 64 bits that takes a window's columns to zero. Dependent columns stay so.
TabulatedMap<Polynomial, std::uint64_t> projection(const Code& code, Window window) {
  Elimination columns;
  for (std::int64_t at = -window.tail; at < window.head; ++at)
    columns.add(power_of_x(at < 0 ? code.cell.length + at : at, code.generator));
  std::mt19937_64 random;
  const TabulatedMap<Polynomial, std::uint64_t> hash(code.check_bits(),
                                                     [&](int) { return random(); });
  return {code.check_bits(), [&](int bit) {
            return hash(columns.reduced({Polynomial{1} << bit, 0}).bits);
          }};
}

/// One level of the sliding elimination in docs/mathematics.md. It is written again here so that
/// `check` shares no code with the filters.
void reduce_both(std::uint64_t& newer, std::uint64_t& older) {
  const std::uint64_t sum = newer ^ older;
  newer = std::min(newer, sum);
  older = std::min(older, sum);
}

/// The last few columns, each reduced by those that are newer.
class Recent {
 public:
  explicit Recent(int count) : columns_(count), count_(count) {}

  /// Adds two columns, and reduces each by the `count` columns before it, so that it becomes zero
  /// if it depends on them. Taking two at once gives the processor independent work.
  void add(std::uint64_t& first, std::uint64_t& second) {
    if (count_ == 0) return;
    std::uint64_t moving[] = {second, first};
    reduce_both(second, moving[1]);
    for (int age = 0; age < count_; ++age) {
      std::uint64_t older = std::exchange(columns_[age], moving[0]);
      reduce_both(first, older);
      if (age + 1 < count_) reduce_both(second, older);
      moving[0] = std::exchange(moving[1], older);
    }
  }

 private:
  std::vector<std::uint64_t> columns_;
  int count_;
};

int screen(const Code& code, Window window, int wrap, const PlaceJudge& judge,
           ScanProgress& progress) {
  const Modulus<Polynomial> modulus(code.generator);
  const auto project = projection(code, window);
  const std::int64_t end = code.cell.length - window.tail;
  const auto flag = [&](std::int64_t last, Polynomial column) {
    for (int back = 1; back < code.cell.burst; ++back) column = modulus.over_x(column);
    if (last >= code.cell.burst && last < end)
      wrap = judge.wrap_left(wrap, last + 1 - code.cell.burst, column);
  };
  Recent recent(code.cell.burst - 1);
  Polynomial column = Polynomial{1} << window.head;
  for (std::int64_t last = window.head; last < end && wrap > 0; last += 2) {
    const Polynomial next = modulus.times_x(column);
    std::uint64_t first = project(column);
    std::uint64_t second = project(next);
    recent.add(first, second);
    if (first == 0) flag(last, column);
    if (second == 0 && wrap > 0) flag(last + 1, next);
    column = modulus.times_x(next);
    progress.at(last - window.head);
  }
  return wrap;
}

}  // namespace

int widest_wrap(const Code& code, ScanProgress& progress) {
  const auto [length, burst, most_wrap] = code.cell;
  if (code.check_bits() < 2 * burst) return 0;
  const PlaceJudge judge(code);
  // Near the ends, an inside burst overlaps the screens' windows.
  int wrap = judge.wrap_left_over(most_wrap, 0, std::int64_t{burst});
  wrap = judge.wrap_left_over(wrap, length - 2 * std::int64_t{burst}, length - burst);
  for (int tail = 0; tail < wrap; ++tail) {
    const int head = tail == 0 ? burst : wrap - tail;
    tail = std::clamp(code.check_bits() - unused_bits - burst - head, tail, wrap - 1);
    wrap = screen(code, {head, tail}, wrap, judge, progress);
  }
  return wrap;
}

bool collides_at(const Code& code, std::int64_t position) {
  return PlaceJudge(code).wrap_left_over(1, position, position) == 0;
}

}  // namespace burstcode
