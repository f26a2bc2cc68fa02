// Three tests that each find real collisions between a wrapping burst and an inside one, for a word
// of generators, one to each bit. It is included after math/wall_math.inc. "The sieve" in
// docs/mathematics.md derives them.
//
// The slack is the degree, less the burst and the wrap. A column's `low` rows are those of
// LowColumns with degree - burst bits. Its `top` rows are its top term and those of the columns
// after it, which start with as many zeros as the column does.

/// Watches the rows of a wall. A window in row j - 1 is a far part of j bits, with a near part and
/// an inside burst that touch. It rules out one length, which is one less for each row.
template <int slack, int width>
struct WindowWatcher {
  /// A row holds its last two values. This many more are kept for each row, in `older`.
  static constexpr int older_values = slack > 2 ? slack - 2 : 0;

  /// A window that ends at step t of row 0 rules out the length t + burst + wrap.
  LaneBits* ruled_out;
  LaneBits* older;

  BURSTCODE_SHARED void operator()(const WallDiagonal (&diagonals)[width],
                                   const WallEntry (&row)[2 + width]) {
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

/// Tries every far part of `size` bits that has a one at each end, against an inside burst anywhere
/// in the first `degree` places. Returns the lanes in which none collides. `top` is the place of
/// the top term of the far part's first column, and low[i] has the rows of its column i.
template <int slack, int size>
BURSTCODE_SHARED LaneBits passes_far_parts(const LaneBits* top, const LaneBits* const* low) {
  constexpr int rows = slack + size;
  constexpr int patterns = size < 2 ? 1 : (1 << size) / 4;
  LaneBits top_sum[rows];
  LaneBits low_sum[rows];
  BURSTCODE_UNROLL
  for (int row = 0; row < rows; ++row) {
    top_sum[row] = size == 1 ? top[row] : top[row] ^ top[size - 1 + row];
    low_sum[row] = size == 1 ? low[0][row] : low[0][row] ^ low[size - 1][row];
  }
  LaneBits passed = ~LaneBits{};
  BURSTCODE_UNROLL
  for (int pattern = 1; pattern <= patterns; ++pattern) {
    // Above the near part, the syndrome is too long for a burst if it has a one in some top row,
    // and one in that low row or under it.
    LaneBits low_ones = low_sum[rows - 1];
    LaneBits too_long = top_sum[rows - 1] & low_ones;
    BURSTCODE_UNROLL
    for (int row = rows - 2; row >= 0; --row) {
      low_ones |= low_sum[row];
      too_long = gate<OrBoth>(too_long, low_ones, top_sum[row]);
    }
    passed &= too_long;
    if (pattern == patterns) break;
    // The bits between the ends go through a Gray code.
    const int changed = 1 + lowest_one(pattern);
    BURSTCODE_UNROLL
    for (int row = 0; row < rows; ++row) {
      top_sum[row] ^= top[changed + row];
      low_sum[row] ^= low[changed][row];
    }
  }
  return passed;
}

/// Gaussian elimination of the block's last columns, from the last back. Returns the lanes in
/// which, for each j up to `depth`, the first j columns are independent in their first slack + j
/// rows. Column i starts at columns[i * stride], and slack + most_depth rows of each are read.
///
/// While that holds, only slack + 1 rows can have the next pivot. So no lane needs to exchange
/// rows: each of those is added to the pivot's row in the lanes that have no pivot yet.
template <int slack, int most_depth>
BURSTCODE_SHARED LaneBits passes_elimination(const LaneBits* columns, int stride, int depth) {
  constexpr int rows = slack + most_depth;
  // For each pivot: the lanes that had it before each row was added, and its column's lower rows.
  LaneBits found[most_depth][slack + 1];
  LaneBits under[most_depth][rows];
  LaneBits passed = ~LaneBits{};
  for (int next = 0; next < depth; ++next, columns += stride) {
    LaneBits column[rows];
    BURSTCODE_UNROLL
    for (int row = 0; row < rows; ++row) column[row] = columns[row];
    BURSTCODE_UNROLL
    for (int pivot = 0; pivot < most_depth; ++pivot) {
      if (pivot == next) {
        BURSTCODE_UNROLL
        for (int row = pivot + 1; row < rows; ++row) under[pivot][row] = column[row];
        BURSTCODE_UNROLL
        for (int down = 0; down < slack; ++down) {
          found[pivot][down] = column[pivot];
          column[pivot] |= column[pivot + 1 + down];
        }
        passed &= column[pivot];
        break;
      }
      BURSTCODE_UNROLL
      for (int down = 0; down < slack; ++down)
        column[pivot] =
            gate<AddUnless>(column[pivot], column[pivot + 1 + down], found[pivot][down]);
      BURSTCODE_UNROLL
      for (int row = pivot + 1; row < rows; ++row)
        column[row] = gate<AddIfBoth>(column[row], column[pivot], under[pivot][row]);
    }
  }
  return passed;
}
