// The sieve's last test, on pairs of a candidate and a goal. A vector has one goal, and a candidate
// in each bit. It tries far parts of any pattern against inside bursts at a few places near the
// block's start, and then, on the pairs that are left, does the same for the block's other end.

#include <algorithm>
#include <array>
#include <type_traits>
#include <vector>

#include "searcher/lattice/chunk.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// With more slack, collisions are too rare for the sieve to be worth compiling.
inline constexpr int most_sieved_slack = 6;

/// Calls `work` with the slack as a constant, if it is at most `most`.
template <int most, class Work>
HWY_INLINE bool with_slack(int slack, Work work) {
  if constexpr (most >= 0) {
    if (slack != most) return with_slack<most - 1>(slack, work);
    work(std::integral_constant<int, most>());
  }
  return most >= 0;
}

class PairElimination {
 public:
  /// The pairs that pass go to `waiting`.
  void start_batch(const Batch& batch, Waiting& waiting) {
    batch_ = &batch;
    waiting_ = &waiting;
    pairs_.resize(std::max(pairs_.size(), batch.goals.size()));
    generators_.start_batch(batch);
    terms_.start_batch(batch.degree, batch.degree + 2 * most_depth + most_sieved_slack);
    column_words_ = std::max(batch.degree - batch.burst, most_sieved_slack + most_depth);
    columns_ = column_memory_.zeroed(most_depth * column_words_);
  }

  CandidateList& input(std::size_t goal) { return pairs_[goal][0]; }

  /// Works on a goal's lists while they fill a vector, or with `all` until they are empty.
  void run(std::size_t goal, bool all) {
    // Fewer pairs than this cost less in the wrap test than a vector does here.
    const std::size_t fewest = all ? wall_lanes / 12 : wall_lanes;
    auto& [first_end, second_end] = pairs_[goal];
    const int wrap = batch_->goals[goal].wrap;
    const bool sieved = wrap > 1 && batch_->degree - batch_->burst - wrap <= most_sieved_slack;
    while (sieved && first_end.size() >= fewest) eliminate_vector(goal, false);
    while (second_end.size() >= fewest) eliminate_vector(goal, true);
    hand_on(goal, passed_);
    if (all || !sieved) hand_on(goal, first_end);
    if (all) hand_on(goal, second_end);
  }

 private:
  /// The longest far part. The work grows as its cube.
  static constexpr int most_depth = 12;

  void hand_on(std::size_t goal, CandidateList& list) {
    for (const std::uint32_t index : list.take(list.size()))
      waiting_->add(goal, generators_.generator_at(index));
  }

  HWY_NOINLINE void eliminate_vector(std::size_t at, bool second_end) {
    const Goal goal = batch_->goals[at];
    LaneBits alive = generators_.take(pairs_[at][second_end ? 1 : 0]);
    const SlicedTaps taps = second_end ? generators_.taps().reversed() : generators_.taps();
    const LowColumns low{taps, batch_->degree - batch_->burst};
    const int depth = std::min(goal.wrap - 1, most_depth);
    const int slack = low.bits - goal.wrap;
    const int rows = slack + depth;
    const TopTerms top = terms_.top_terms(taps, goal.length - depth - low.bits, goal.length + rows);
    const auto column = [&](int back) { return columns_ + back * column_words_; };
    low.start(top.at(goal.length - depth), column(depth - 1));
    for (int back = depth - 1; back > 0; --back)
      low.step(*top.at(goal.length - 1 - back), column(back), column(back - 1));

    // The inside burst ends `place` bits under the degree, so that many rows are top terms.
    // Each later place has fewer far parts to try. At the first end, the wall has tried the last.
    const int last_place = std::max(0, rows - (second_end ? 3 : 8));
    for (int place = 0, row = 0; place <= last_place; place += position_stride) {
      for (; row < place; ++row) {
        for (int back = 0; back < depth; ++back)
          column(back)[row] = *top.at(goal.length - 1 - back + row);
      }
      const int clear_of_burst = std::min(depth, goal.length - batch_->degree + place);
      with_slack<most_sieved_slack>(slack, [&](auto constant) HWY_ATTR {
        alive &= eliminate_columns<constant()>(clear_of_burst);
      });
    }
    (second_end ? passed_ : pairs_[at][1]).add(generators_.indices(), alive);
  }

  template <int slack>
  [[nodiscard]] HWY_NOINLINE LaneBits eliminate_columns(int depth) const {
    const auto copy_column = [columns = columns_, stride = column_words_](int back, auto& rows)
                                 HWY_ATTR {
                                   BURSTCODE_UNROLL
                                   for (int row = 0; row < slack + most_depth; ++row)
                                     rows[row] = columns[back * stride + row];
                                 };
    return passes_elimination<most_depth>(FixedSlack<slack>(), depth, copy_column);
  }

  SlicedGenerators generators_;
  const Batch* batch_ = nullptr;
  Waiting* waiting_ = nullptr;
  std::vector<std::array<CandidateList, 2>> pairs_;  ///< For each goal, and each end of the block.
  CandidateList passed_;
  SeriesMemory terms_;
  WallMemory column_memory_;
  LaneBits* columns_ = nullptr;
  int column_words_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
