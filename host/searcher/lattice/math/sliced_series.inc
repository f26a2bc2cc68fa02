// The series of a word of generators that all start together, one to each bit, and the columns of H
// that follow from it. It is included as wall_math.inc is.

/// The coefficients of a word of generators, or of their reversals. Those that lie up to
/// `tap_margin` places past either end must be 0.
struct SlicedTaps {
  static constexpr int tap_margin = 4;

  const LaneBits* constant_term;
  int direction;  ///< From one coefficient to the next higher: 1 or -1.
  int degree;

  BURSTCODE_SHARED const LaneBits& operator[](int exponent) const {
    return constant_term[exponent * direction];
  }

  [[nodiscard]] BURSTCODE_SHARED SlicedTaps reversed() const {
    return {constant_term + degree * direction, -direction, degree};
  }

  /// The lanes whose generator is not greater than its reversal.
  [[nodiscard]] BURSTCODE_SHARED LaneBits not_above_reversal() const {
    LaneBits at_most = ~LaneBits{};
    for (int low = degree / 2; low > 0; --low)
      at_most = gate<Majority>(at_most, (*this)[low], ~(*this)[degree - low]);
    return at_most;
  }
};

/// Turns 32 words, each of which has a number in every 32 bits, into one word for each bit of those
/// numbers. The number from word i goes to bit i of its 32. `Part` is the type of a word's
/// elements.
template <class Part>
BURSTCODE_SHARED void transpose_numbers(LaneBits* words) {
  BURSTCODE_UNROLL
  for (int distance = 16; distance > 0; distance /= 2) {
    const LaneBits lower_bits = LaneBits{} + ~Part{0} / ((Part{1} << distance) + 1);
    BURSTCODE_UNROLL
    for (int pair = 0; pair < 16; ++pair) {
      LaneBits* first = words + pair / distance * 2 * distance + pair % distance;
      const LaneBits second = first[distance];
      first[distance] = gate<Choose>(second, lower_bits, *first >> distance);
      *first = gate<Choose>(second << distance, lower_bits, *first);
    }
  }
}

/// Term t of the series is the top term of x^(t + degree - 1), so term 0 is the first 1. The series
/// is 1/h(z), where h is the generator's reversal. Since h(z)^2 = h(z^2), that is h(z)/h(z^2): each
/// term is a sum over every other tap, of terms about half as far along.
class SlicedSeries {
 public:
  static constexpr int block = 8;

  /// The memory for stretches of up to `longest` terms. At first it must be 0.
  static constexpr int words_for(int degree, int longest) {
    return 2 * half_words(degree, longest);
  }

  BURSTCODE_SHARED SlicedSeries(LaneBits* memory, int degree, int longest)
      : halves_{memory + degree + block, memory + degree + block + half_words(degree, longest)} {}

  /// Returns the place of term `first`, after which come those up to `end`. `first` may be as low
  /// as -degree.
  BURSTCODE_SHARED const LaneBits* stretch(SlicedTaps taps, int first, int end) const {
    // A stretch far from the start is made from one at half the distance, and so on down.
    int levels = 0;
    while (!at_level(taps.degree, first, end, levels).is_near_start()) ++levels;
    from_start(taps, 0, at_level(taps.degree, first, end, levels).end);
    int origin = 0;
    for (int done = 0; done < levels; ++done) {
      const TermRange next = at_level(taps.degree, first, end, levels - 1 - done);
      for (int term = next.first; term < next.end; term += block)
        add_block(taps, term, halves_[done % 2] + (term / 2 - origin),
                  halves_[1 - done % 2] + (term - next.first));
      origin = next.first;
    }
    return halves_[levels % 2] + (first - origin);
  }

  /// Returns the place of term 0, after which come those up to `end`. The terms before `known` are
  /// kept from the last call.
  BURSTCODE_SHARED const LaneBits* from_start(SlicedTaps taps, int known, int end) const {
    LaneBits* terms = halves_[0];
    if (known < block) {
      terms[0] = ~LaneBits{};
      BURSTCODE_UNROLL
      for (int term = 1; term < block; ++term) {
        LaneBits sum{};
        for (int down = term % 2; down <= term && down <= taps.degree; down += 2)
          sum = gate<AddIfBoth>(sum, taps[taps.degree - down], terms[(term - down) / 2]);
        terms[term] = sum;
      }
    }
    for (int term = known < block ? block : known / block * block; term < end; term += block)
      add_block(taps, term, terms + term / 2, terms + term);
    return terms;
  }

 private:
  struct TermRange {
    int first;
    int end;

    [[nodiscard]] BURSTCODE_SHARED bool is_near_start() const { return 2 * first <= end; }
  };

  BURSTCODE_SHARED static constexpr int half_words(int degree, int longest) {
    return 2 * longest + 3 * degree + 12 * block;
  }

  /// The whole blocks of terms that are needed after halving the distance so many times.
  BURSTCODE_SHARED static TermRange at_level(int degree, int first, int end, int level) {
    TermRange blocks{first & -block, (end + block - 1) & -block};
    for (; level > 0; --level)
      blocks = {(blocks.first / 2 - degree / 2 - 1) & -block,
                (blocks.end / 2 + block - 1) & -block};
    return blocks;
  }

  /// Makes the terms from `first` on. `halfway` is the place of term first / 2.
  BURSTCODE_SHARED static void add_block(SlicedTaps taps, int first, const LaneBits* halfway,
                                         LaneBits* terms) {
    LaneBits sums[block] = {};
    // A tap further down than this would meet only the zeros before the series.
    const int lowest = taps.degree >= first + block ? taps.degree - first - block + 1 : 0;
    BURSTCODE_UNROLL_BY(1)
    for (int top = taps.degree; top >= lowest; top -= 4, halfway -= 2) {
      BURSTCODE_UNROLL
      for (int down = 0; down < 4; ++down) {
        const LaneBits tap = taps[top - down];
        BURSTCODE_UNROLL
        for (int at = down % 2; at < block; at += 2)
          sums[at] = gate<AddIfBoth>(sums[at], tap, halfway[at / 2 - down / 2]);
      }
    }
    BURSTCODE_UNROLL
    for (int at = 0; at < block; ++at) terms[at] = sums[at];
  }

  LaneBits* halves_[2];
};

/// The lowest bits of the columns of H, the highest of them first. Bit i of a column follows from
/// bit i - 1 and the top term of the column before it, so no higher bit is ever needed.
struct LowColumns {
  SlicedTaps taps;
  int bits;

  /// Makes the column whose top term is at `top`, from the `bits` top terms before it.
  BURSTCODE_SHARED void start(const LaneBits* top, LaneBits* column) const {
    for (int row = bits - 1; row >= 0; --row) step(top[-1 - row], column, column, row);
  }

  /// Makes the column after one whose top term is `top`. The two may be in the same place.
  BURSTCODE_SHARED void step(LaneBits top, const LaneBits* column, LaneBits* next,
                             int first_row = 0) const {
    BURSTCODE_UNROLL_BY(4)
    for (int row = first_row; row < bits - 1; ++row)
      next[row] = gate<AddIfBoth>(column[row + 1], top, taps[bits - 1 - row]);
    next[bits - 1] = top;
  }
};
