// The rows of the number wall. Each bit of a word is a lane with its own generator, so there is no
// shift, comparison or branch on the data. It is included by wall_math.inc.
//
// The wall is a table of determinants, whose zeros form square windows. An entry under a window
// depends on entries round that window's frame, which are far away, so neighbours pass them along
// as the signals below. docs/mathematics.md derives those.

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

/// Moves `count` words `distance` places toward the start, and clears the lanes that are not
/// kept. It may move up to three words more, for which the layout leaves room.
BURSTCODE_SHARED void move_down(LaneBits* to, int distance, int count, LaneBits kept) {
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

/// `width` new diagonals on their way down the wall, with the row that they have come to. Between
/// two such passes a row is saved as four words: the value and echo of its last two entries.
template <int width>
struct WallFront {
  WallDiagonal diagonals[width];
  WallEntry row[2 + width];  ///< The last two entries of the pass before, and the new ones.

  /// Row 0 is the series. Above it lies a row of ones.
  BURSTCODE_SHARED WallFront(const LaneBits* terms, LaneBits* saved) {
    load(saved, row);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      const LaneBits term = terms[at];
      row[at + 2] = {term, term | row[at].value};
      diagonals[at] = {.carry = gate<AddIfBoth>(term, row[at].value, row[at + 1].value),
                       .top = term,
                       .from_top = gate<Choose>(~LaneBits{}, term, row[at + 1].value)};
    }
    save(saved);
  }

  BURSTCODE_SHARED void add_row(LaneBits* saved) {
    WallEntry next[2 + width];
    load(saved, next);
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      next[at + 2] =
          next_entry(diagonals[at], row[at + 1].value, row[at], next[at + 1].value, next[at].value);
    }
    BURSTCODE_UNROLL
    for (int at = 0; at < 2 + width; ++at) row[at] = next[at];
    save(saved);
  }

  /// No row is below it, so it needs only its values, and saves only the last of those.
  BURSTCODE_SHARED void add_last_row(LaneBits& saved) {
    LaneBits values[width];
    LaneBits left = saved;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at)
      values[at] = left = wall_value(diagonals[at].carry, row[at + 1].value, row[at].value, left);
    saved = left;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) row[at + 2].value = values[at];
  }

 private:
  BURSTCODE_SHARED static void load(const LaneBits* saved, WallEntry (&entries)[2 + width]) {
    entries[0] = {saved[0], saved[1]};
    entries[1] = {saved[2], saved[3]};
  }

  BURSTCODE_SHARED void save(LaneBits* saved) const {
    saved[0] = row[width].value;
    saved[1] = row[width].echo;
    saved[2] = row[width + 1].value;
    saved[3] = row[width + 1].echo;
  }
};

struct NoWatcher {
  template <class Front>
  BURSTCODE_SHARED void operator()(const Front& /*front*/) const {}
};

/// The rows of one word of walls. It keeps `width` diagonals in registers as it goes down the rows,
/// so a loop of any length costs little memory traffic.
template <int width>
class WallRows {
 public:
  /// Its state is the words of `memory` from layout.rows on. At first they must be 0.
  BURSTCODE_SHARED WallRows(const WallLayout& layout, LaneBits* memory)
      : layout_(layout), memory_(memory) {}

  /// Takes `width` steps of a stint from `step` on, with these terms of the series. A lane's first
  /// collision, at its t-th step from 0, means that its reach is t + burst.
  /// `watch(front)` is called for each row in turn, but for the last.
  template <class Watcher = NoWatcher>
  BURSTCODE_SHARED void add_diagonals(const LaneBits* terms, int step, LaneBits* collisions,
                                      Watcher watch = {}) const {
    LaneBits* saved = memory_ + layout_.rows;
    WallFront<width> front(terms, saved);
    watch(front);

    // With detection, the longer burst may come first or second. Row burst - 1 shows the first case
    // `skew` steps before it fits in the block, and the last row shows the second.
    const int rows_left = layout_.skew > 0 ? layout_.skew : layout_.burst - 1;
    LaneBits* const delayed = memory_ + layout_.delayed + step;
    if (layout_.skew > 0) {
      add_rows(saved, layout_.burst - 1, front, watch);
      find_windows(memory_ + layout_.upper_bottom + step, front, delayed + layout_.skew);
    }
    if (rows_left > 0) {
      add_rows(saved, rows_left - 1, front, watch);
      front.add_last_row(saved[4]);
    }
    find_windows(memory_ + layout_.bottom + step, front, collisions);
    if (layout_.skew == 0) return;
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) collisions[at] |= delayed[at];
  }

  /// Moves the last values of the bottom rows to where the next stint looks for them, and clears
  /// them in the lanes that are not kept.
  BURSTCODE_SHARED void end_stint(LaneBits kept) const {
    move_down(memory_ + layout_.bottom, layout_.stint, layout_.spare, kept);
    if (layout_.skew == 0) return;
    move_down(memory_ + layout_.upper_bottom, layout_.stint, layout_.spare, kept);
    move_down(memory_ + layout_.delayed, layout_.stint, layout_.skew, kept);
  }

 private:
  static constexpr int rows_a_turn = 3;

  /// Takes the front `count` rows further down, and moves `saved` on to that row.
  template <class Watcher>
  BURSTCODE_SHARED static void add_rows(LaneBits*& saved, int count, WallFront<width>& front,
                                        Watcher& watch) {
    // Between two turns of a loop the compiler copies most registers, so the turns are long.
    BURSTCODE_UNROLL_BY(1)
    for (; count >= rows_a_turn; count -= rows_a_turn) {
      BURSTCODE_UNROLL
      for (int turn = 0; turn < rows_a_turn; ++turn) {
        front.add_row(saved += 4);
        watch(front);
      }
    }
    BURSTCODE_UNROLL_BY(1)
    for (; count > 0; --count) {
      front.add_row(saved += 4);
      watch(front);
    }
  }

  /// A collision is more than `spare` zeros side by side, of which the last came in through the top
  /// of their window. `history` has the row's `spare` values before these, and room for these.
  BURSTCODE_SHARED void find_windows(LaneBits* history, const WallFront<width>& front,
                                     LaneBits* collisions) const {
    const auto& [diagonals, row] = front;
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
