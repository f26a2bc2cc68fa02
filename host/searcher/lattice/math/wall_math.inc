// A number wall that makes its own series, and whose lanes can each start a new generator between
// two stints. It is written once for every kind of word.
//
// It is included inside a namespace that supplies the type LaneBits, and gate<Formula>(a, b, c) for
// the formulas of gates.inc.

#include "searcher/lattice/math/wall_rows.inc"

/// The number of stints that each lane has finished with its candidate, a bit to a word.
struct LaneAges {
  LaneBits* words;
  int bits;

  /// The lanes that are not kept start again from 0.
  BURSTCODE_SHARED void start_stint(LaneBits kept) const {
    LaneBits carry = kept;
    BURSTCODE_UNROLL_BY(2)
    for (int bit = 0; bit < bits; ++bit) {
      const LaneBits old = words[bit];
      words[bit] = gate<AddIfBoth>(carry, old, kept);
      carry &= old;
    }
  }

  /// The lanes whose age is `stints`, and some older ones, since only its set bits are compared.
  /// That is enough for a caller who asks after every stint, and so sees the first match.
  [[nodiscard]] BURSTCODE_SHARED LaneBits aged(int stints) const {
    if (stints >> bits != 0) return LaneBits{};
    LaneBits lanes = ~LaneBits{};
    BURSTCODE_UNROLL_BY(1)
    for (; stints != 0; stints &= stints - 1)
      lanes &= words[lowest_one(static_cast<std::uint32_t>(stints))];
    return lanes;
  }
};

/// The walls of one word of lanes. Each step adds a term to the series, and a diagonal to the wall.
/// It goes `unrolled` steps at a time, and `width` is that of its WallRows.
template <int unrolled, int width>
class NumberWall {
 public:
  /// `memory` has layout.words words, which are the wall's whole state. At first they must be 0.
  BURSTCODE_SHARED NumberWall(const WallLayout& layout, LaneBits* memory)
      : layout_(layout), memory_(memory) {}

  /// Word i is the generators' coefficient of x^i, for i under layout.own_taps. The top term is 0.
  [[nodiscard]] BURSTCODE_SHARED LaneBits* taps() const { return memory_ + unrolled; }
  [[nodiscard]] BURSTCODE_SHARED LaneAges ages() const {
    return {memory_ + layout_.age, layout_.age_bits};
  }

  /// The `degree` terms of the series that end with that of the stint's first step.
  [[nodiscard]] BURSTCODE_SHARED LaneBits* past_terms() const { return memory_ + layout_.series; }

  /// Gives every lane the taps of one generator, which must have the layout's shared taps.
  /// Those from x^64 up are taken from the layout.
  BURSTCODE_SHARED void set_taps(Polynomial generator) const {
    generator |= Polynomial{layout_.shared_taps_high} << 64;
    const auto everywhere = [generator](int tap) {
      return 0 - static_cast<int>((generator >> tap) & 1);
    };
    for (int tap = 0; tap < layout_.own_taps && tap < layout_.degree; ++tap)
      taps()[tap] = LaneBits{} + everywhere(tap);
    for (int back = 1; back < unrolled && back <= layout_.degree; ++back)
      memory_[layout_.top_tap - back] = LaneBits{} + everywhere(layout_.degree - back);
  }

  /// Starts the `fresh` lanes on their generators, and lets the others go on. A wall starts from
  /// all zeros, with a 1 as the series' first term.
  BURSTCODE_SHARED void start_stint(LaneBits fresh) const {
    const LaneBits kept = ~fresh;
    ages().start_stint(kept);
    move_down(past_terms(), layout_.stint, layout_.degree, kept);
    past_terms()[layout_.degree - 1] |= fresh;
    move_down(memory_ + layout_.rows, 0, layout_.bottom - layout_.rows, kept);
    WallRows<width>(layout_, memory_).end_stint(kept);
  }

  /// Takes the stint's steps from `step` on. A lane's first collision, at its t-th step from 0,
  /// means that its reach is t + burst.
  BURSTCODE_SHARED void advance(int step, LaneBits (&collisions)[unrolled]) const {
    extend_series(memory_ + layout_.series + step);
    const WallRows<width> rows(layout_, memory_);
    for (int part = 0; part < unrolled; part += width)
      rows.add_diagonals(past_terms() + layout_.degree - 1 + step + part, step + part,
                         collisions + part);
  }

  /// Adds 1 to the number that `count` taps from `first` make, in some lanes. Returns the lanes in
  /// which it went round to 0.
  [[nodiscard]] BURSTCODE_SHARED LaneBits count_on(int first, int count, LaneBits lanes) const {
    for (LaneBits* tap = taps() + first; count > 0; --count, ++tap) {
      const LaneBits old = *tap;
      *tap = old ^ lanes;
      lanes &= old;
    }
    return lanes;
  }

 private:
  /// Each term is the sum of the `degree` terms before it, times the taps.
  BURSTCODE_SHARED void extend_series(LaneBits* past) const {
    const int degree = layout_.degree;
    LaneBits terms[unrolled];
    // The new terms are first summed as if they were 0, and their own shares are added last.
    BURSTCODE_UNROLL
    for (int term = 0; term < unrolled; ++term) past[degree + term] = terms[term] = LaneBits{};
    BURSTCODE_UNROLL_BY(1)
    for (int first = 0; first < layout_.own_taps; first += word_group) {
      BURSTCODE_UNROLL
      for (int tap = 0; tap < word_group; ++tap) {
        BURSTCODE_UNROLL
        for (int term = 0; term < unrolled; ++term)
          terms[term] = gate<AddIfBoth>(terms[term], taps()[first + tap], past[first + tap + term]);
      }
    }
    add_shared_taps(terms, past, layout_.shared_taps_low);
    add_shared_taps(terms, past + 64, layout_.shared_taps_high);
    const LaneBits* top_tap = memory_ + layout_.top_tap;
    BURSTCODE_UNROLL
    for (int term = 0; term < unrolled; ++term) {
      past[degree + term] = terms[term];
      BURSTCODE_UNROLL
      for (int later = term + 1; later < unrolled; ++later)
        terms[later] = gate<AddIfBoth>(terms[later], top_tap[term - later], terms[term]);
    }
  }

  /// A tap that is 0 in every lane costs nothing, and at a high degree most are.
  BURSTCODE_SHARED static void add_shared_taps(LaneBits (&terms)[unrolled], const LaneBits* past,
                                               std::uint64_t taps) {
    BURSTCODE_UNROLL_BY(1)
    for (; taps != 0; taps &= taps - 1) {
      const LaneBits* from = past + lowest_one(taps);
      BURSTCODE_UNROLL
      for (int term = 0; term < unrolled; ++term) terms[term] ^= from[term];
    }
  }

  const WallLayout& layout_;
  LaneBits* memory_;
};
