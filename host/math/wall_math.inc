// The number wall, written once for every kind of word. Each bit of a word is a lane with its own
// generator, so there is no shift, comparison or branch on the data.
//
// It is included inside a namespace that supplies the type Bits, and gate<Formula>(a, b, c) for
// the formulas of math/gates.inc. docs/mathematics.md
// derives the cell from Lunnon's frame rule.

/// A place of the wall.
struct WallEntry {
  Bits value;
  /// Inside a window: the outer frame's entry from the top, plus that from the left side, on their
  /// way down to the right. It is 1 outside a window.
  Bits echo;
};

/// What goes down a diagonal, from each cell to the one below it on the left.
struct WallDiagonal {
  Bits carry;  ///< The outer frame's entry from the right side, and at the bottom the whole sum.
  Bits top;    ///< The outer frame's entry from the top.
  /// Whether the diagonal came into its window through the top, and not through the right side.
  Bits from_top;
};

/// A cell's value, from the entries above it, above it on the left (`corner`), and on its left.
/// Under a window's bottom frame it is the frame rule's sum. Under a zero it is 0 until the window
/// ends, which a 1 above or on the left shows.
BURSTCODE_SHARED Bits wall_value(Bits carry, Bits above, Bits corner, Bits left) {
  return gate<Choose>(above | left, corner, carry);
}

/// One cell: eight gates. It leaves in `diagonal` what the cell below it on the left needs.
BURSTCODE_SHARED WallEntry wall_cell(WallDiagonal& diagonal, Bits above, WallEntry corner,
                                     Bits left, Bits far_left) {
  const Bits value = wall_value(diagonal.carry, above, corner.value, left);
  diagonal.top = gate<Choose>(diagonal.top, value, corner.value);
  const Bits turned = gate<EqualAnd>(corner.value, diagonal.top, far_left);
  const Bits echo = gate<DifferOr>(turned, corner.echo, value);
  diagonal.carry ^= gate<AllOf>(corner.echo, left, far_left);
  diagonal.from_top = gate<Choose>(diagonal.from_top, value, left);
  return {value, echo};
}

/// The walls of one word of lanes. Each step adds a term to the series, and a diagonal to the wall.
/// It goes `block` steps at a time, and keeps `width` diagonals in registers as it goes down the
/// rows, so a loop of any length costs little memory traffic.
template <int block, int width>
class NumberWall {
 public:
  /// `memory` has layout.words words, which are the wall's whole state. At first they must be 0.
  BURSTCODE_SHARED NumberWall(const WallLayout& layout, Bits* memory)
      : layout_(layout), memory_(memory) {}

  /// Word i is the generators' coefficient of x^i, for i under layout.own_taps. The top term is 0.
  [[nodiscard]] BURSTCODE_SHARED Bits* taps() const { return memory_ + block; }
  [[nodiscard]] BURSTCODE_SHARED const Bits* age() const { return memory_ + layout_.age; }

  /// The `degree` terms of the series that end with that of the stint's first step.
  [[nodiscard]] BURSTCODE_SHARED Bits* past_terms() const { return memory_ + layout_.series; }

  /// Gives every lane the taps of one generator, which must have the layout's shared taps.
  BURSTCODE_SHARED void set_taps(Polynomial generator) const {
    const auto everywhere = [generator](int tap) {
      return 0 - static_cast<int>((generator >> tap) & 1);
    };
    for (int tap = 0; tap < layout_.own_taps && tap < layout_.degree; ++tap)
      taps()[tap] = Bits{} + everywhere(tap);
    for (int back = 1; back < block && back <= layout_.degree; ++back)
      memory_[layout_.top_tap - back] = Bits{} + everywhere(layout_.degree - back);
  }

  /// Starts the `fresh` lanes on their generators, and lets the others go on. A wall starts from
  /// all zeros, with a 1 as the series' first term.
  BURSTCODE_SHARED void start_stint(Bits fresh) const {
    const Bits kept = ~fresh;
    Bits* age = memory_ + layout_.age;
    Bits carry = kept;
    for (int bit = 0; bit < layout_.age_bits; ++bit) {
      const Bits old = age[bit];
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
  BURSTCODE_SHARED void advance(int step, Bits (&collisions)[block]) const {
    extend_series(memory_ + layout_.series + step);
    for (int part = 0; part < block; part += width) add_diagonals(step + part, collisions + part);
  }

  /// The lanes whose age has every bit that `stints` has. Counting up, the first such is `stints`.
  [[nodiscard]] BURSTCODE_SHARED Bits aged(int stints) const {
    Bits lanes = ~Bits{};
    for (int bit = 0; stints >> bit != 0; ++bit) {
      if (((stints >> bit) & 1) != 0) lanes &= age()[bit];
    }
    return stints > layout_.last_age ? Bits{} : lanes;
  }

  /// Adds 1 to the number that `count` taps from `first` make, in some lanes. Returns the lanes in
  /// which it went round to 0.
  [[nodiscard]] BURSTCODE_SHARED Bits count_on(int first, int count, Bits lanes) const {
    for (Bits* tap = taps() + first; count > 0; --count, ++tap) {
      const Bits old = *tap;
      *tap = old ^ lanes;
      lanes &= old;
    }
    return lanes;
  }

 private:
  static constexpr int rows_a_turn = 3;

  /// It may move up to three words more, for which the layout leaves room.
  BURSTCODE_SHARED void move_down(int first, int distance, int count, Bits kept) const {
    Bits* to = memory_ + first;
    const Bits* from = to + distance;
    BURSTCODE_UNROLL_BY(1)
    for (const Bits* end = to + count; to < end; to += word_group, from += word_group) {
      Bits moved[word_group];
      BURSTCODE_UNROLL
      for (int word = 0; word < word_group; ++word) moved[word] = from[word] & kept;
      BURSTCODE_UNROLL
      for (int word = 0; word < word_group; ++word) to[word] = moved[word];
    }
  }

  /// Each term is the sum of the `degree` terms before it, times the taps.
  BURSTCODE_SHARED void extend_series(Bits* past) const {
    const int degree = layout_.degree;
    Bits terms[block];
    // The new terms are first summed as if they were 0, and their own shares are added last.
    BURSTCODE_UNROLL
    for (int term = 0; term < block; ++term) past[degree + term] = terms[term] = Bits{};
    BURSTCODE_UNROLL_BY(1)
    for (int first = 0; first < layout_.own_taps; first += word_group) {
      BURSTCODE_UNROLL
      for (int tap = 0; tap < word_group; ++tap) {
        BURSTCODE_UNROLL
        for (int term = 0; term < block; ++term)
          terms[term] = gate<AddIfBoth>(terms[term], taps()[first + tap], past[first + tap + term]);
      }
    }
    add_shared_taps(terms, past, layout_.shared_taps_low);
    add_shared_taps(terms, past + 64, layout_.shared_taps_high);
    const Bits* top_tap = memory_ + layout_.top_tap;
    BURSTCODE_UNROLL
    for (int term = 0; term < block; ++term) {
      past[degree + term] = terms[term];
      BURSTCODE_UNROLL
      for (int later = term + 1; later < block; ++later)
        terms[later] = gate<AddIfBoth>(terms[later], top_tap[term - later], terms[term]);
    }
  }

  /// A tap that is 0 in every lane costs nothing, and at a high degree most are.
  BURSTCODE_SHARED static void add_shared_taps(Bits (&terms)[block], const Bits* past,
                                               std::uint64_t taps) {
    BURSTCODE_UNROLL_BY(1)
    for (; taps != 0; taps &= taps - 1) {
      const Bits* from = past + lowest_one(taps);
      BURSTCODE_UNROLL
      for (int term = 0; term < block; ++term) terms[term] ^= from[term];
    }
  }

  /// Row 0 is the series. Above it lies a row of ones.
  BURSTCODE_SHARED void add_diagonals(int step, Bits* collisions) const {
    const Bits* terms = memory_ + layout_.series + layout_.degree - 1 + step;
    Bits* saved = memory_ + layout_.rows;
    WallDiagonal diagonals[width];
    WallEntry row[2 + width];  // The last two entries of the call before, and the new ones.
    load(saved, row);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      const Bits term = terms[at];
      row[at + 2] = {term, term | row[at].value};
      diagonals[at] = {.carry = gate<AddIfBoth>(term, row[at].value, row[at + 1].value),
                       .top = term,
                       .from_top = ~term | row[at + 1].value};
    }
    save(row, saved);

    // With detection, the longer burst may come first or second. Row burst - 1 shows the first case
    // `skew` steps before it fits in the block, and the last row shows the second.
    Bits* const last_row = saved + 4 * (layout_.burst + layout_.skew - 1);
    Bits* const delayed = memory_ + layout_.delayed + step;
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

  BURSTCODE_SHARED static void load(const Bits* saved, WallEntry (&row)[2 + width]) {
    row[0] = {saved[0], saved[1]};
    row[1] = {saved[2], saved[3]};
  }

  BURSTCODE_SHARED static void save(const WallEntry (&row)[2 + width], Bits* saved) {
    saved[0] = row[width].value;
    saved[1] = row[width].echo;
    saved[2] = row[width + 1].value;
    saved[3] = row[width + 1].echo;
  }

  /// Replaces `row` by the one `count` further down, and moves `saved` on to that.
  BURSTCODE_SHARED static void add_rows(Bits*& saved, int count, WallDiagonal (&diagonals)[width],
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

  BURSTCODE_SHARED static void add_row(Bits* saved, WallDiagonal (&diagonals)[width],
                                       WallEntry (&row)[2 + width]) {
    WallEntry next[2 + width];
    load(saved, next);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      next[at + 2] =
          wall_cell(diagonals[at], row[at + 1].value, row[at], next[at + 1].value, next[at].value);
    }
    save(next, saved);
    BURSTCODE_UNROLL
    for (int at = 0; at < 2 + width; ++at) row[at] = next[at];
  }

  /// No row is below it, so it needs only its values.
  BURSTCODE_SHARED static void add_last_row(Bits* saved, const WallDiagonal (&diagonals)[width],
                                            WallEntry (&row)[2 + width]) {
    Bits values[width];
    Bits left = *saved;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at)
      values[at] = left = wall_value(diagonals[at].carry, row[at + 1].value, row[at].value, left);
    *saved = left;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) row[at + 2].value = values[at];
  }

  /// A collision is more than `spare` zeros in a row, of which the last came in through the top of
  /// their window. `history` has the row's `spare` values before these, and room for these.
  BURSTCODE_SHARED void find_windows(Bits* history, const WallDiagonal (&diagonals)[width],
                                     const WallEntry (&row)[2 + width], Bits* collisions) const {
    const int spare = layout_.spare;
    Bits ones[width];
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) history[spare + at] = ones[at] = row[at + 2].value;
    Bits older{};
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
    // The runs overlap, so each is the old values from its start on, and the new ones up to its
    // end.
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
  Bits* memory_;
};
