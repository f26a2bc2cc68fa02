// The test of short far parts at one end of the block, for one polynomial. Each bit of a word is a
// length, where on the CPU it is a candidate.
#pragma once

#include "lattice/columns.cuh"
#include "lattice/gate.cuh"
#include "lattice/sieve_plan.h"

namespace burstcode::gpu {

template <class Wide>
class FarParts {
 public:
  __device__ __forceinline__ FarParts(std::uint64_t generator, int degree)
      : columns_(generator, degree), generator_(generator), degree_(degree) {}

  /// The lengths of a span at which no far part collides. Spans must come in ascending order.
  template <int most_slack>
  __device__ __forceinline__ LaneBits passes(const LengthSpan& span, int burst) {
    constexpr int rows = most_slack + longest_far_part;
    const int first = span.first_length - longest_far_part;
    const Wide first_column = first == next_ ? column_ : columns_.at(first);
    column_ = first_column;
    next_ = first + span.lengths;
    const LaneBits own_terms = columns_.move_on(column_, span.lengths);
    constexpr int top_rows = rows + longest_far_part - 1;
    Wide beyond = column_;
    const LaneBits later_terms = __brev(columns_.move_on(beyond, top_rows - 1) << (33 - top_rows));
    // The 64 terms from the first column's on, in two words.
    const LaneBits lower = __funnelshift_r(__brev(own_terms), later_terms, 32 - span.lengths);
    const LaneBits upper = later_terms >> (32 - span.lengths);

    LaneBits top[top_rows];
    BURSTCODE_UNROLL
    for (int at = 0; at < top_rows; ++at) top[at] = __funnelshift_r(lower, upper, at);
    LaneBits low[rows];
    low_rows(first_column, top[0], burst, low);
    MixedSlack<most_slack> slack;
    BURSTCODE_UNROLL
    for (int less = 0; less < most_slack; ++less) slack.over[less] = span.slack_over[less];
    return passes_sizes<longest_far_part>(span, slack, top, low);
  }

 private:
  /// Bit i of row k is the term degree - burst - 1 - k of the column i places on. A term is that
  /// under it in the column before, plus that column's top term times a tap. So it is a sum of
  /// earlier top terms, and one term of the first column.
  template <int rows>
  __device__ __forceinline__ void low_rows(Wide first_column, LaneBits terms, int burst,
                                           LaneBits (&low)[rows]) const {
    const int bits = degree_ - burst;
    // Both are read from row 0 down.
    const Wide taps = reversed(static_cast<Wide>(generator_) << (Columns<Wide>::width - bits));
    const auto row_taps = static_cast<LaneBits>(taps);
    const Wide own_terms = reversed(first_column << burst);
    LaneBits sum = 0;
    // Only the taps that are 1 cost anything.
    for (LaneBits lower = taps >> rows; lower != 0; lower &= lower - 1)
      sum ^= terms * (2 * (lower & (0 - lower)));
    BURSTCODE_UNROLL
    for (int row = rows - 1; row >= 0; --row) {
      sum = (sum ^ terms * ((row_taps >> row) & 1)) << 1;
      low[row] = sum ^ static_cast<LaneBits>(own_terms >> row);
    }
  }

  __device__ __forceinline__ static Wide reversed(Wide word) {
    if constexpr (sizeof(Wide) == sizeof(std::uint32_t))
      return __brev(word);
    else
      return __brevll(word);
  }

  template <int size, class Slack>
  __device__ __forceinline__ static LaneBits passes_sizes(const LengthSpan& span,
                                                          const Slack& slack, const LaneBits* top,
                                                          const LaneBits* low) {
    constexpr int first = longest_far_part - size;
    const auto low_row = [low](int column, int row) { return low[row] >> (first + column); };
    LaneBits passed = ~LaneBits{0};
    if constexpr (size > 1) passed = passes_sizes<size - 1>(span, slack, top, low);
    passed = gate<KeepIfMet>(passed, passes_far_parts<size>(slack, top + first, low_row),
                             span.has_part[size - 1]);
    return passed;
  }

  Columns<Wide> columns_;
  std::uint64_t generator_;
  int degree_;
  Wide column_ = 0;
  int next_ = -1;  ///< Which column that is.
};

}  // namespace burstcode::gpu
