// Three tests that each find real collisions between a wrapping burst and an inside one, for a word
// of generators, one to each bit. It is included after wall_math.inc. "The sieve" in
// docs/mathematics.md derives them.
//
// The slack is the degree, less the burst and the wrap. A column's `low` rows are those of
// LowColumns with degree - burst bits. Its `top` rows are its top term and those of the columns
// after it, which start with as many zeros as the column does.

/// A slack that is the same in every lane.
template <int slack>
struct FixedSlack {
  static constexpr int most = slack;

  /// `ones`, with those of `row` in the lanes whose slack is over `less`.
  BURSTCODE_SHARED static LaneBits with(LaneBits ones, LaneBits row, int /*less*/) {
    return ones | row;
  }

  /// `lanes`, and those whose slack is not over `less`.
  BURSTCODE_SHARED static LaneBits or_within(LaneBits lanes, int /*less*/) { return lanes; }
};

/// Each lane's own slack, up to `most_slack`.
template <int most_slack>
struct MixedSlack {
  static constexpr int most = most_slack;

  [[nodiscard]] BURSTCODE_SHARED LaneBits with(LaneBits ones, LaneBits row, int less) const {
    return gate<OrBoth>(ones, row, over[less]);
  }

  [[nodiscard]] BURSTCODE_SHARED LaneBits or_within(LaneBits lanes, int less) const {
    return gate<Choose>(~LaneBits{}, over[less], lanes);
  }

  LaneBits over[most];  ///< The lanes whose slack is over 0, over 1, and so on.
};

/// Watches the rows of a wall. A window in row j - 1 is a far part of j bits, with a near part and
/// an inside burst that touch. It rules out one length, which is one less for each row.
template <int slack, int width>
struct WindowWatcher {
  /// A row holds its last two values. This many more are kept for each row, in `older`.
  static constexpr int older_values = slack > 2 ? slack - 2 : 0;

  /// A window that ends at step t of row 0 rules out the length t + burst + wrap.
  LaneBits* ruled_out;
  LaneBits* older;

  BURSTCODE_SHARED void operator()(const WallFront<width>& front) {
    const auto& [diagonals, row] = front;
    LaneBits values[slack + width];
    BURSTCODE_UNROLL
    for (int at = 0; at < slack + width; ++at)
      values[at] = at < older_values ? older[at] : row[at + 2 - slack].value;
    BURSTCODE_UNROLL
    for (int at = 0; at < older_values; ++at) older[at] = values[at + width];
    BURSTCODE_UNROLL
    for (int at = 0; at < width; ++at) {
      LaneBits ones = values[at];
      BURSTCODE_UNROLL
      for (int later = 1; later <= slack; ++later) ones |= values[at + later];
      ruled_out[at] = gate<OrUnless>(ones, diagonals[at].from_top, ruled_out[at]);
    }
    --ruled_out;
    older += older_values;
  }
};

/// The lanes in which the syndrome of a far part of `size` bits is, above the near part, too long
/// for a burst. It then has a one in some top row, and a one in that low row or under it.
template <int size, class Slack>
BURSTCODE_SHARED LaneBits is_too_long(const Slack& slack, const LaneBits* top,
                                      const LaneBits* low) {
  constexpr int last_row = Slack::most + size - 1;
  LaneBits low_ones = slack.with(LaneBits{}, low[last_row], last_row - size);
  LaneBits lanes = top[last_row] & low_ones;
  BURSTCODE_UNROLL
  for (int less = Slack::most - 2; less >= 0; --less) {
    low_ones = slack.with(low_ones, low[size + less], less);
    lanes = gate<OrBoth>(lanes, low_ones, top[size + less]);
  }
  BURSTCODE_UNROLL
  for (int row = Slack::most == 0 ? size - 2 : size - 1; row >= 0; --row) {
    low_ones |= low[row];
    lanes = gate<OrBoth>(lanes, low_ones, top[row]);
  }
  return lanes;
}

/// Tries every far part of `size` bits that has a one at each end, against an inside burst anywhere
/// in the first `degree` places. Returns the lanes in which none collides. `top` is the place of
/// the top term of the far part's first column, and low(i, row) gives a row of its column i.
template <int size, class Slack, class Low>
BURSTCODE_SHARED LaneBits passes_far_parts(const Slack& slack, const LaneBits* top, Low low) {
  constexpr int rows = Slack::most + size;
  constexpr int patterns = size < 2 ? 1 : (1 << size) / 4;
  LaneBits top_sum[rows];
  LaneBits low_sum[rows];
  BURSTCODE_UNROLL
  for (int row = 0; row < rows; ++row) {
    top_sum[row] = size == 1 ? top[row] : top[row] ^ top[size - 1 + row];
    low_sum[row] = size == 1 ? low(0, row) : low(0, row) ^ low(size - 1, row);
  }
  LaneBits passed = is_too_long<size>(slack, top_sum, low_sum);
  BURSTCODE_UNROLL
  for (int pattern = 1; pattern < patterns; ++pattern) {
    // The bits between the ends go through a Gray code.
    static_assert(patterns <= 4);
    const int changed = pattern % 2 != 0 ? 1 : 2;
    BURSTCODE_UNROLL
    for (int row = 0; row < rows; ++row) {
      top_sum[row] ^= top[changed + row];
      low_sum[row] ^= low(changed, row);
    }
    passed &= is_too_long<size>(slack, top_sum, low_sum);
  }
  return passed;
}

/// Gaussian elimination of the block's last columns, from the last back. Returns the lanes in
/// which, for each j up to `depth`, the first j columns are independent in their first slack + j
/// rows. `make_column(i, rows)` is called for each in turn.
///
/// While that holds, only slack + 1 rows can have the next pivot. So no lane needs to exchange
/// rows: each of those is added to the pivot's row in the lanes that have no pivot yet.
template <int most_depth, class Slack, class MakeColumn>
BURSTCODE_SHARED LaneBits passes_elimination(const Slack& slack, int depth,
                                             MakeColumn make_column) {
  constexpr int rows = Slack::most + most_depth;
  // For each pivot: the lanes that had it before each row was added, and its column's lower rows.
  LaneBits found[most_depth][Slack::most + 1];
  LaneBits under[most_depth][rows];
  LaneBits passed = ~LaneBits{};
  BURSTCODE_UNROLL_ON_GPU
  for (int next = 0; next < most_depth; ++next) {
    if (next >= depth) break;
    LaneBits column[rows];
    make_column(next, column);
    BURSTCODE_UNROLL
    for (int pivot = 0; pivot < most_depth; ++pivot) {
      if (pivot == next) {
        BURSTCODE_UNROLL
        for (int row = pivot + 1; row < rows; ++row) under[pivot][row] = column[row];
        BURSTCODE_UNROLL
        for (int down = 0; down < Slack::most; ++down) {
          found[pivot][down] = slack.or_within(column[pivot], down);
          column[pivot] = slack.with(column[pivot], column[pivot + 1 + down], down);
        }
        passed &= column[pivot];
        break;
      }
      BURSTCODE_UNROLL
      for (int down = 0; down < Slack::most; ++down)
        column[pivot] =
            gate<AddUnless>(column[pivot], column[pivot + 1 + down], found[pivot][down]);
      BURSTCODE_UNROLL
      for (int row = pivot + 1; row < rows; ++row)
        column[row] = gate<AddIfBoth>(column[row], column[pivot], under[pivot][row]);
    }
  }
  return passed;
}
