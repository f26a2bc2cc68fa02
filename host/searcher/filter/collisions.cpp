#include "searcher/filter/collisions.h"

#include <algorithm>

#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode {
namespace {

/// Powers of x, four places at a step, since one core must keep up with a GPU's samples.
template <class Word>
class Powers {
 public:
  explicit Powers(Polynomial generator) : modulus_(generator), degree_(degree(generator)) {
    Word column = Word{1} << (degree_ - 1);
    for (int bit = 1; bit < 16; bit *= 2) {
      column = modulus_.times_x(column);
      for (int lower = 0; lower < bit; ++lower)
        overflows_[bit + lower] = overflows_[lower] ^ (column << (width - degree_));
    }
  }

  [[nodiscard]] Word at(int exponent) const {
    int squares = 0;
    while (exponent >> squares > 3 * degree_) ++squares;
    const int unit = std::min(exponent >> squares, degree_ - 1);
    Word power = moved_on(Word{1} << unit, (exponent >> squares) - unit);
    const int half = (degree_ + 1) / 2;
    while (squares-- > 0) {
      power = moved_on(spread(power >> half), 2 * half) ^ spread(power % (Word{1} << half));
      const Word next = modulus_.times_x(power);
      power = ((exponent >> squares) & 1) != 0 ? next : power;
    }
    return power;
  }

 private:
  static constexpr int width = 8 * sizeof(Word);

  /// The square of a polynomial that fills at most half of the word.
  static Word spread(Word bits) {
    BURSTCODE_UNROLL
    for (int distance = width / 4; distance > 0; distance /= 2)
      bits = (bits | bits << distance) & (~Word{0} / ((Word{1} << distance) + 1));
    return bits;
  }

  [[nodiscard]] Word moved_on(Word column, int places) const {
    column <<= width - degree_;
    for (; places >= 4; places -= 4) column = column << 4 ^ overflows_[column >> (width - 4)];
    column = column << places ^ overflows_[column >> (width - 4) >> (4 - places)];
    return column >> (width - degree_);
  }

  Modulus<Word> modulus_;
  int degree_;
  Word overflows_[16] = {};  ///< Each multiple of x^degree, reduced, at the top of a word.
};

/// The column is x^d. Euclid's algorithm on it and the generator gives remainders A = x^d * B. The
/// first A that fits in `first` bits has the shortest B that any such A can have, and the degree of
/// that B is the generator's less that of the remainder before.
template <class Word>
bool is_burst_over_burst(Word generator, Word column, int first, int second) {
  Word larger = generator;
  for (Word smaller = column; smaller >> first != 0;) {
    const Word rest = larger ^ (smaller << (degree(larger) - degree(smaller)));
    larger = std::max(rest, smaller);
    smaller = std::min(rest, smaller);
  }
  return degree(generator) - degree(larger) < second;
}

template <class Word>
bool ends_collide_in(Word generator, int length, int burst, int skew) {
  const Powers<Word> powers(generator);
  const auto collide = [&](int first, int second) {
    return is_burst_over_burst(generator, powers.at(length - second), first, second);
  };
  return collide(burst + skew, burst) || (skew > 0 && collide(burst, burst + skew));
}

std::uint64_t column_at(std::uint64_t generator, int position) {
  return Powers<std::uint64_t>(generator).at(position);
}

/// Clears the first column's leading bit from the columns after it.
void reduce_by_first(std::uint64_t* columns, int count) {
  const std::uint64_t first = columns[0];
  for (int later = 1; later < count; ++later)
    columns[later] = std::min(columns[later], columns[later] ^ first);
}

}  // namespace

bool ends_collide(Polynomial generator, int length, int burst, int skew) {
  return degree(generator) <= max_narrow_degree
             ? ends_collide_in(static_cast<std::uint64_t>(generator), length, burst, skew)
             : ends_collide_in(generator, length, burst, skew);
}

/// Every column is divided by x^position, which puts the inside burst on its lowest bits.
bool wrap_collides_at(std::uint64_t generator, int burst, Goal goal, int position, int tail) {
  const Modulus<std::uint64_t> modulus(generator);
  const int top = degree(generator) - 1;
  const int count = tail + std::min(goal.wrap - tail, position);
  std::uint64_t columns[max_narrow_degree];
  std::uint64_t column = column_at(generator, goal.length - tail - position);
  // Dividing by x is multiplying by it in the mirror.
  const std::uint64_t first = mirror(column_at(mirror(generator, top + 1), top + position), top);
  for (int at = 0; at < count; ++at, column = modulus.times_x(column)) {
    if (at == tail) column = first;
    columns[at] = column >> burst;
  }
  for (int at = 0; at < count; ++at) {
    if (columns[at] == 0) return true;
    reduce_by_first(columns + at, count - at);
  }
  return false;
}

BlockEnd::BlockEnd(std::uint64_t generator, int burst, int length)
    : generator_(generator),
      modulus_(generator),
      degree_(degree(generator)),
      burst_(burst),
      length_(length),
      last_column_(column_at(generator, length - 1)) {}

void BlockEnd::lengthen(int length) {
  if (length - length_ > degree_) *this = {generator_, burst_, length};
  for (; length_ < length; ++length_) last_column_ = modulus_.times_x(last_column_);
}

bool BlockEnd::short_part_collides(int wrap, int longest) const {
  if (longest < 1) return false;
  // These are the syndromes of all the far parts so far. The near part can cancel their low bits.
  std::uint64_t syndromes[1 << (longest_far_part - 1)] = {last_column_};
  bool collides = is_burst(last_column_ >> (wrap - 1), burst_);
  std::uint64_t column = last_column_;
  for (int size = 2, known = 1; size <= longest; ++size, known *= 2) {
    column = modulus_.over_x(column);
    for (int part = 0; part < known; ++part) {
      syndromes[known + part] = syndromes[part] ^ column;
      collides |= is_burst(syndromes[known + part] >> (wrap - size), burst_);
    }
  }
  return collides;
}

bool BlockEnd::any_part_collides(int wrap, int longest, int place) const {
  // The bits that the inside burst can cancel are cut out of each column. A near part cancels the
  // lowest of those that are left.
  const std::uint64_t under_burst = (std::uint64_t{1} << std::max(degree_ - burst_ - place, 0)) - 1;
  std::uint64_t columns[max_narrow_degree];
  std::uint64_t column = last_column_;
  for (int back = 0; back < longest; ++back, column = modulus_.over_x(column))
    columns[back] = (column & under_burst) | (column >> burst_ & ~under_burst);
  for (int size = 1; size <= longest; ++size) {
    if (columns[size - 1] >> (wrap - size) == 0) return true;
    reduce_by_first(columns + size - 1, longest - size + 1);
  }
  return false;
}

}  // namespace burstcode
