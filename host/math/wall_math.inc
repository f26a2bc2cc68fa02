// The number wall, written once for every kind of word. Each bit of a word is a lane with its own
// generator, so there is no shift, comparison or branch on the data.
//
// It is included inside a namespace that supplies the type LaneBits, and gate<Formula>(a, b, c) for
// the formulas of math/gates.inc. The wall is a table of determinants, whose zeros form square
// windows. An entry under a window depends on entries round that window's frame, which are far
// away, so neighbours pass them along as the signals below. docs/mathematics.md derives those.

struct WallEntry {
  LaneBits value;
  /// Inside a window: the outer frame's entry from the top, plus that from the left side, on their
  /// way down to the right. It is 1 outside a window.
  LaneBits echo;
};

/// What goes down a diagonal, from each entry to the one below it on the left.
struct WallDiagonal {
  LaneBits
      carry;     ///< The outer frame's entry from the right side, and at the bottom the whole sum.
  LaneBits top;  ///< The outer frame's entry from the top.
  /// Whether the diagonal came into its window through the top, and not through the right side.
  LaneBits from_top;
};

/// An entry's value, from the entries above it, above it on the left (`corner`), and on its left.
/// Under a window's bottom frame it is the frame rule's sum. Under a zero it is 0 until the window
/// ends, which a 1 above or on the left shows.
BURSTCODE_SHARED LaneBits wall_value(LaneBits carry, LaneBits above, LaneBits corner,
                                     LaneBits left) {
  return gate<Choose>(above | left, corner, carry);
}

/// It takes eight gates, and leaves in `diagonal` what the entry below it on the left needs.
BURSTCODE_SHARED WallEntry next_entry(WallDiagonal& diagonal, LaneBits above, WallEntry corner,
                                      LaneBits left, LaneBits far_left) {
  const LaneBits value = wall_value(diagonal.carry, above, corner.value, left);
  diagonal.top = gate<Choose>(diagonal.top, value, corner.value);
  const LaneBits turned = gate<EqualAnd>(corner.value, diagonal.top, far_left);
  const LaneBits echo = gate<DifferOr>(turned, corner.echo, value);
  diagonal.carry ^= gate<AllOf>(corner.echo, left, far_left);
  diagonal.from_top = gate<Choose>(diagonal.from_top, value, left);
  return {value, echo};
}

/// The walls of one word of lanes. Each step adds a term to the series, and a diagonal to the wall.
/// It goes `unrolled` steps at a time, and keeps `width` diagonals in registers as it goes down the
/// rows, so a loop of any length costs little memory traffic.
template <int unrolled, int width>
class NumberWall {
 public:
  /// `memory` has layout.words words, which are the wall's whole state. At first they must be 0.
  BURSTCODE_SHARED NumberWall(const WallLayout& layout, LaneBits* memory)
      : layout_(layout), memory_(memory) {}

  /// Word i is the generators' coefficient of x^i, for i under layout.own_taps. The top term is 0.
  [[nodiscard]] BURSTCODE_SHARED LaneBits* taps() const { return memory_ + unrolled; }
  [[nodiscard]] BURSTCODE_SHARED const LaneBits* age() const { return memory_ + layout_.age; }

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
    LaneBits* age = memory_ + layout_.age;
    LaneBits carry = kept;
    for (int bit = 0; bit < layout_.age_bits; ++bit) {
      const LaneBits old = age[bit];
      age[bit] = (old & kept) ^ carry;
      carry &= old;
    }
    move_down(layout_.series, layout_.stint, layout_.degree, kept);
    memory_[layout_.series + layout_.degree - 1] |= fresh;
    move_down(layout_.rows, 0, layout_.bottom - layout_.rows, kept);
    move_down(layout_.bottom, layout_.stint, layout_.spare, kept);
    if (layout_.skew == 0) return;
    move_down(layout_.upper_bottom, layout_.stint, layout_.spare, kept);
    move_down(layout_.delayed, layout_.stint, layout_.skew, kept);
  }

  /// Takes the stint's steps from `step` on. A lane's first collision, at its t-th step from 0,
  /// means that its reach is t + burst.
  BURSTCODE_SHARED void advance(int step, LaneBits (&collisions)[unrolled]) const {
    extend_series(memory_ + layout_.series + step);
    for (int part = 0; part < unrolled; part += width)
      add_diagonals(step + part, collisions + part);
  }

  /// The lanes whose age is `stints`, and some older ones, since only its set bits are compared.
  /// That is enough for a caller who asks after every stint, and so sees the first match.
  [[nodiscard]] BURSTCODE_SHARED LaneBits aged(int stints) const {
    LaneBits lanes = ~LaneBits{};
    for (int bit = 0; stints >> bit != 0; ++bit) {
      if (((stints >> bit) & 1) != 0) lanes &= age()[bit];
    }
    return stints > layout_.last_age ? LaneBits{} : lanes;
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
  static constexpr int rows_a_turn = 3;

  /// Moves `count` words `distance` places toward the start, and clears the lanes that are not
  /// kept. It may move up to three words more, for which the layout leaves room.
  BURSTCODE_SHARED void move_down(int first, int distance, int count, LaneBits kept) const {
    LaneBits* to = memory_ + first;
    const LaneBits* from = to + distance;
    BURSTCODE_UNROLL_BY(1)
    for (const LaneBits* end = to + count; to < end; to += word_group, from += word_group) {
      LaneBits moved[word_group];
      BURSTCODE_UNROLL
      for (int word = 0; word < word_group; ++word) moved[word] = from[word] & kept;
      BURSTCODE_UNROLL
      for (int word = 0; word < word_group; ++word) to[word] = moved[word];
    }
  }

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

  /// Row 0 is the series. Above it lies a row of ones.
  BURSTCODE_SHARED void add_diagonals(int step, LaneBits* collisions) const {
    const LaneBits* terms = memory_ + layout_.series + layout_.degree - 1 + step;
    LaneBits* saved = memory_ + layout_.rows;
    WallDiagonal diagonals[width];
    WallEntry row[2 + width];  // The last two entries of the call before, and the new ones.
    load(saved, row);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      const LaneBits term = terms[at];
      row[at + 2] = {term, term | row[at].value};
      diagonals[at] = {.carry = gate<AddIfBoth>(term, row[at].value, row[at + 1].value),
                       .top = term,
                       .from_top = ~term | row[at + 1].value};
    }
    save(row, saved);

    // With detection, the longer burst may come first or second. Row burst - 1 shows the first case
    // `skew` steps before it fits in the unrolled, and the last row shows the second.
    LaneBits* const last_row = saved + 4 * (layout_.burst + layout_.skew - 1);
    LaneBits* const delayed = memory_ + layout_.delayed + step;
    if (layout_.skew > 0) {
      add_rows(saved, layout_.burst - 1, diagonals, row);
      find_windows(memory_ + layout_.upper_bottom + step, diagonals, row, delayed + layout_.skew);
    }
    if (saved < last_row) {
      add_rows(saved, static_cast<int>(last_row - saved) / 4 - 1, diagonals, row);
      add_last_row(last_row, diagonals, row);
    }
    find_windows(memory_ + layout_.bottom + step, diagonals, row, collisions);
    if (layout_.skew == 0) return;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) collisions[at] |= delayed[at];
  }

  BURSTCODE_SHARED static void load(const LaneBits* saved, WallEntry (&row)[2 + width]) {
    row[0] = {saved[0], saved[1]};
    row[1] = {saved[2], saved[3]};
  }

  BURSTCODE_SHARED static void save(const WallEntry (&row)[2 + width], LaneBits* saved) {
    saved[0] = row[width].value;
    saved[1] = row[width].echo;
    saved[2] = row[width + 1].value;
    saved[3] = row[width + 1].echo;
  }

  /// Replaces `row` by the one `count` further down, and moves `saved` on to that.
  BURSTCODE_SHARED static void add_rows(LaneBits*& saved, int count,
                                        WallDiagonal (&diagonals)[width],
                                        WallEntry (&row)[2 + width]) {
    // Between two turns of a loop the compiler copies most registers, so the turns are long.
    BURSTCODE_UNROLL_BY(1)
    for (; count >= rows_a_turn; count -= rows_a_turn) {
      BURSTCODE_UNROLL
      for (int turn = 0; turn < rows_a_turn; ++turn) add_row(saved += 4, diagonals, row);
    }
    BURSTCODE_UNROLL_BY(1)
    for (; count > 0; --count) add_row(saved += 4, diagonals, row);
  }

  BURSTCODE_SHARED static void add_row(LaneBits* saved, WallDiagonal (&diagonals)[width],
                                       WallEntry (&row)[2 + width]) {
    WallEntry next[2 + width];
    load(saved, next);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      next[at + 2] =
          next_entry(diagonals[at], row[at + 1].value, row[at], next[at + 1].value, next[at].value);
    }
    save(next, saved);
    BURSTCODE_UNROLL
    for (int at = 0; at < 2 + width; ++at) row[at] = next[at];
  }

  /// No row is below it, so it needs only its values.
  BURSTCODE_SHARED static void add_last_row(LaneBits* saved, const WallDiagonal (&diagonals)[width],
                                            WallEntry (&row)[2 + width]) {
    LaneBits values[width];
    LaneBits left = *saved;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at)
      values[at] = left = wall_value(diagonals[at].carry, row[at + 1].value, row[at].value, left);
    *saved = left;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) row[at + 2].value = values[at];
  }

  /// A collision is more than `spare` zeros side by side, of which the last came in through the top
  /// of their window. `history` has the row's `spare` values before these, and room for these.
  BURSTCODE_SHARED void find_windows(LaneBits* history, const WallDiagonal (&diagonals)[width],
                                     const WallEntry (&row)[2 + width],
                                     LaneBits* collisions) const {
    const int spare = layout_.spare;
    LaneBits ones[width];
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) history[spare + at] = ones[at] = row[at + 2].value;
    LaneBits older{};
    if (spare < width) {
      BURSTCODE_UNROLL_BY(1)
      for (int back = 0; back < spare; ++back) {
        BURSTCODE_UNROLL
        for (int at = 0; at < width; ++at) ones[at] |= history[back + at];
      }
      BURSTCODE_UNROLL
      for (int at = 0; at < width; ++at) collisions[at] = diagonals[at].from_top & ~ones[at];
      return;
    }
    // The stretches that end at neighbouring entries overlap, so they share their partial ORs.
    BURSTCODE_UNROLL_BY(1)
    for (int back = width; back < spare; ++back) older |= history[back];
    BURSTCODE_UNROLL
    for (int at = 1; at < width; ++at) ones[at] |= ones[at - 1];
    BURSTCODE_UNROLL
    for (int at = width - 1; at >= 0; --at) {
      older |= history[at];
      collisions[at] = gate<UnlessAny>(ones[at], older, diagonals[at].from_top);
    }
  }

  const WallLayout& layout_;
  LaneBits* memory_;
};
