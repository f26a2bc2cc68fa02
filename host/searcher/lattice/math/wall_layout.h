// The sizes of a number wall, and the order in which its lanes take candidates. The CPU and the GPU
// share both. docs/mathematics.md explains the wall.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "common/math/candidate.h"

namespace burstcode {

/// Loops over taps, and over a wall's memory, take this many words at a time.
inline constexpr int word_group = 4;

/// The candidates that a wall is to try, and the lengths between which their reach is wanted.
struct WallQuestion {
  int degree;
  int burst;
  int skew;  ///< How much longer a detected burst is than a corrected one.
  int first_length;
  int last_length;
  std::uint64_t begin;  ///< The candidates' indices.
  std::uint64_t end;
  std::uint64_t high_terms = 0;  ///< As in Batch.
};

/// Where each part of a wall's memory starts, in words of one bit for each lane.
/// docs/mathematics.md has a picture. A wall runs in stints of a few steps, and a lane can take a
/// new candidate only between two stints. A tap is one coefficient of a generator.
struct WallLayout {
  WallLayout(const WallQuestion& question, int unrolled, int stint_steps)
      : degree(question.degree),
        burst(question.burst),
        skew(question.skew),
        spare(degree - 2 * burst - skew),
        stint(stint_steps),
        first_age((question.first_length - burst) / stint),
        last_age((question.last_length - burst - 1) / stint),
        age_bits(static_cast<int>(std::bit_width(static_cast<unsigned>(last_age)))),
        own_taps(own_taps_for(question)),
        top_tap(degree - unrolled < own_taps ? unrolled + degree : unrolled),
        age(std::max(unrolled + own_taps, top_tap)),
        series(age + age_bits),
        rows(series + degree + stint + word_group - 1),
        bottom(rows + 4 * (burst + skew)),
        upper_bottom(bottom + in_groups(spare) + stint),
        delayed(upper_bottom + (skew > 0 ? in_groups(spare) + stint : 0)),
        words(delayed + (skew > 0 ? in_groups(skew) + stint : 0)) {
    share_taps_of(wide_candidate_at(question.begin, degree) | Polynomial{question.high_terms}
                                                                  << 64);
  }

  /// Gives every lane this generator's taps, above the lanes' own.
  void share_taps_of(Polynomial generator) {
    const Polynomial taps = generator ^ (Polynomial{1} << degree);
    const Polynomial above_own = taps >> own_taps << own_taps;
    shared_taps_low = static_cast<std::uint64_t>(above_own);
    shared_taps_high = static_cast<std::uint64_t>(above_own >> 64);
  }

  int degree;
  int burst;
  int skew;
  int spare;  ///< A collision shows as more than this many zeros side by side in the last row.
  int stint;

  // A lane's age is the number of stints that it has finished with its candidate.
  int first_age;  ///< A lane that fails while it is younger cannot have reached the first length.
  int last_age;   ///< A lane that lives through this stint has reached the last length.
  int age_bits;

  int own_taps;  ///< How many of the lowest taps differ between lanes. They start at word
                 ///< `unrolled`.
  /// The series also needs the `unrolled` highest taps, which end at this word. They are stored
  /// before the lanes' own taps. At a low degree the two sets overlap, and one array holds both.
  int top_tap;
  int age;
  int series;
  int rows;
  int bottom;        ///< The last values of the wall's last row.
  int upper_bottom;  ///< With detection, the last values of row burst - 1.
  int delayed;       ///< The collisions in that row, until the block is long enough to hold them.
  int words;
  std::uint64_t shared_taps_low = 0;
  std::uint64_t shared_taps_high = 0;

 private:
  static int in_groups(int words) { return (words + word_group - 1) / word_group * word_group; }

  static int own_taps_for(const WallQuestion& question) {
    const auto differing = static_cast<int>(std::bit_width(question.begin ^ (question.end - 1)));
    return in_groups(1 + differing);
  }
};

/// Cuts a range of indices into runs, so that a lane can get its next candidate by adding 1 to a
/// few taps. An index is three fields: from the top, its tile, `run_bits` bits, and `low_bits`
/// bits. A run is the indices that differ only in the middle field.
///
/// A generator's lowest bits are the highest of its reversal. So the low field nearly always
/// decides whether a generator is greater than its reversal, and runs in which all are greater are
/// left out. The other runs may still hold unwanted indices, so a caller must ask `wants` of each
/// result.
class WallRuns {
 public:
  /// `low + middle` must be under the degree.
  WallRuns(const WallQuestion& question, bool with_reversals, int low, int middle)
      : low_bits(low),
        run_bits(middle),
        begin_(question.begin),
        end_(question.end),
        degree_(question.degree),
        with_reversals_(with_reversals),
        first_tile_(begin_ >> (low_bits + run_bits)) {
    in_tile = (1U << low_bits) - (with_reversals ? 0 : top_bits(begin_));
    count = (((end_ - 1) >> (low_bits + run_bits)) - first_tile_ + 1) * in_tile;
  }

  /// Where a tile starts. A tile is the runs that differ only in their low bits.
  [[nodiscard]] BURSTCODE_SHARED std::uint64_t tile_start(std::uint64_t tile) const {
    return (first_tile_ + tile) << (low_bits + run_bits);
  }

  /// The first index of a tile's run with a number under `in_tile`.
  [[nodiscard]] BURSTCODE_SHARED std::uint64_t first_index(std::uint64_t tile, unsigned run) const {
    return tile_start(tile) | (mirror((1U << low_bits) - 1 - run, low_bits) >> 1);
  }

  [[nodiscard]] BURSTCODE_SHARED bool wants(std::uint64_t index) const {
    if (index < begin_ || index >= end_) return false;
    if (with_reversals_) return true;
    if (degree_ <= max_narrow_degree) {
      const std::uint64_t generator = candidate_at(index, degree_);
      return generator <= mirror(generator, degree_);
    }
    const Polynomial generator = wide_candidate_at(index, degree_);
    return generator <= wide_mirror(generator, degree_);
  }

  /// True only if every index is wanted in one run of each tile among the `size` indices from
  /// `start`.
  [[nodiscard]] BURSTCODE_SHARED bool wants_all(std::uint64_t start, std::uint64_t size,
                                                unsigned run) const {
    if (start < begin_ || start + size > end_) return false;
    return with_reversals_ || (1U << low_bits) - 1 - run > top_bits(start + size - 1);
  }

  int low_bits;
  int run_bits;
  unsigned in_tile;
  std::uint64_t count;

 private:
  /// The bits under a generator's top term, which its reversal's `low_bits` must not be less than.
  [[nodiscard]] BURSTCODE_SHARED unsigned top_bits(std::uint64_t index) const {
    return static_cast<unsigned>(wide_candidate_at(index, degree_) >> (degree_ - low_bits)) %
           (1U << low_bits);
  }

  std::uint64_t begin_;
  std::uint64_t end_;
  int degree_;
  bool with_reversals_;
  std::uint64_t first_tile_;
};

}  // namespace burstcode
