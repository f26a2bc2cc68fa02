// Stage 2 of the lattice filter, with a candidate in each bit. It follows the candidates through
// the batch's lengths, and drops a pair of a candidate and a goal only if it finds a real
// collision. Its cheapest tests are made here, on every length. The pairs that pass go on to the
// elimination.

#include <algorithm>
#include <vector>

#include "searcher/lattice/chunk.h"
#include "searcher/lattice/segments.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

class Sieve {
 public:
  /// Every candidate that is added must reach the length `reached`, which is at most the first
  /// goal's. The batch's indices must differ only in their lowest 32 bits.
  void start_batch(const Batch& batch, int reached, Waiting& waiting,
                   const std::stop_token& cancel) {
    batch_ = &batch;
    elimination_.start_batch(batch, waiting);
    cancel_ = cancel;
    segments_ = plan_segments(batch, reached);
    reachers_.resize(std::max(reachers_.size(), segments_.size()));
    generators_.start_batch(batch);
    wall_.start_batch(batch);
    terms_.start_batch(batch.degree, Segment::most_lengths + 3 * batch.degree);
    columns_ = column_memory_.zeroed(longest_far_part * (batch.degree - batch.burst));
  }

  CandidateList& input() { return reachers_.front(); }

  /// Works on each list that fills a vector, or with `all` until every list is empty.
  void run(bool all) {
    const auto is_due = [all](const CandidateList& list) {
      return all ? list.size() > 0 : list.fills_vector();
    };
    for (std::size_t at = 0; at < segments_.size() && (all || is_due(reachers_[at])); ++at) {
      const Segment& segment = segments_[at];
      while (is_due(reachers_[at])) {
        sieve_segment(at);
        for (std::size_t goal = segment.first_goal; goal < segment.end_goal; ++goal)
          elimination_.run(goal, false);
      }
      for (std::size_t goal = segment.first_goal; all && goal < segment.end_goal; ++goal)
        elimination_.run(goal, true);
    }
  }

 private:
  static constexpr int most_window_slack = 4;
  static constexpr int most_steps = Segment::most_lengths + 2 * max_narrow_degree + wall_width;

  [[nodiscard]] int slack_of(int wrap) const { return batch_->degree - batch_->burst - wrap; }

  HWY_NOINLINE void sieve_segment(std::size_t at) {
    Segment segment = segments_[at];
    LaneBits alive = generators_.take(reachers_[at]);
    // The wall crosses a long gap between goals in pieces.
    while (segment.last_length - segment.reached > Segment::most_lengths) {
      if (!any_lane(alive) || cancel_.stop_requested()) return;
      const int next = segment.reached + Segment::most_lengths;
      run_wall({.reached = segment.reached, .last_length = next}, alive);
      segment.reached = next;
    }
    const TopTerms top = run_wall(segment, alive);
    if (at + 1 < segments_.size()) reachers_[at + 1].add(generators_.indices(), alive);
    if (segment.wrap > 1 && slack_of(segment.wrap) <= most_sieved_slack) {
      const SlicedTaps reversed = generators_.taps().reversed();
      try_far_parts(segment, generators_.taps(), top);
      try_far_parts(segment, reversed,
                    terms_.top_terms(reversed, first_column(segment), end_column(segment)));
    }
    for (std::size_t goal = segment.first_goal; goal < segment.end_goal; ++goal)
      elimination_.input(goal).add(generators_.indices(), open_[goal - segment.first_goal]);
  }

  // The columns whose top terms the far parts need.
  [[nodiscard]] int first_column(const Segment& segment) const {
    return std::max(0, segment.reached - longest_far_part - (batch_->degree - batch_->burst));
  }

  static int end_column(const Segment& segment) {
    return segment.last_length + longest_far_part + most_sieved_slack;
  }

  /// Takes the lanes that fail out of `alive`, and leaves in `open_` those that each goal still
  /// has.
  HWY_NOINLINE TopTerms run_wall(const Segment& segment, LaneBits& alive) {
    const int burst = batch_->burst;
    const int degree = batch_->degree;
    // A collision depends on fewer terms than this, so the wall can start afresh that far back.
    const int start = std::max(0, segment.reached - burst - degree - batch_->skew());
    const int steps = segment.last_length - burst - start;
    const int start_column = start + degree - 1;
    const TopTerms top =
        terms_.top_terms(generators_.taps(), std::min(start_column, first_column(segment)),
                         std::max(start_column + steps + wall_width, end_column(segment)));
    wall_.clear();
    // Element i of both is about the length start + burst + 1 + i.
    std::fill_n(ruled_out_, steps + burst + wall_width, LaneBits{});
    const bool watched =
        segment.wrap > 1 && batch_->skew() == 0 &&
        with_slack<most_window_slack>(slack_of(segment.wrap), [&](auto slack) HWY_ATTR {
          using Watcher = WindowWatcher<slack(), wall_width>;
          std::fill_n(older_values_, burst * Watcher::older_values, LaneBits{});
          LaneBits* const first = ruled_out_ + segment.wrap - 1;
          wall_.run(top.at(start_column), steps, collisions_, [first, this](int step) {
            return Watcher{first + step, older_values_};
          });
        });
    if (!watched) wall_.run(top.at(start_column), steps, collisions_);

    int step = segment.reached - burst - start;
    for (std::size_t goal = segment.first_goal; goal < segment.end_goal; ++goal) {
      const auto [length, wrap] = batch_->goals[goal];
      for (; step < length - burst - start; ++step) alive &= ~collisions_[step];
      open_[goal - segment.first_goal] =
          wrap >= segment.wrap ? alive & ~ruled_out_[step - 1] : alive;
    }
    for (; step < steps; ++step) alive &= ~collisions_[step];
    return top;
  }

  /// For the generators, this tries short far parts. For their reversals it tries short near parts.
  HWY_NOINLINE void try_far_parts(const Segment& segment, SlicedTaps taps, TopTerms top) {
    const LowColumns low{taps, batch_->degree - batch_->burst};
    LaneBits* recent[longest_far_part];  // The columns before the one at `next`, the oldest first.
    for (int back = 0; back < longest_far_part; ++back) recent[back] = columns_ + back * low.bits;
    int next =
        std::max(batch_->goals[segment.first_goal].length - longest_far_part, batch_->degree);
    low.start(top.at(next++), recent[longest_far_part - 1]);
    for (std::size_t at = segment.first_goal; at < segment.end_goal; ++at) {
      const Goal goal = batch_->goals[at];
      for (; next < goal.length; ++next) {
        LaneBits* const oldest = recent[0];
        low.step(*top.at(next - 1), recent[longest_far_part - 1], oldest);
        for (int back = 1; back < longest_far_part; ++back) recent[back - 1] = recent[back];
        recent[longest_far_part - 1] = oldest;
      }
      // A longer far part would not wrap, or could overlap the inside burst.
      const int longest = std::min(goal.wrap - 1, goal.length - batch_->degree);
      LaneBits& open = open_[at - segment.first_goal];
      with_slack<most_sieved_slack>(slack_of(goal.wrap), [&](auto slack) HWY_ATTR {
        open &= passes_sizes<slack()>(top.at(goal.length), recent + longest_far_part, longest);
      });
    }
  }

  /// `top` and `low` are at the block's end.
  template <int slack, int size = 1>
  static HWY_INLINE LaneBits passes_sizes(const LaneBits* top, const LaneBits* const* low,
                                          int longest) {
    if constexpr (size <= longest_far_part) {
      if (size <= longest)
        return passes_far_parts<size>(FixedSlack<slack>(), top - size,
                                      [low](int column, int row) HWY_ATTR -> const LaneBits& {
                                        return low[column - size][row];
                                      }) &
               passes_sizes<slack, size + 1>(top, low, longest);
    }
    return ~LaneBits{};
  }

  SlicedGenerators generators_;
  alignas(wall_bytes) LaneBits collisions_[most_steps];
  /// The watcher goes below the start by one for each row, and above the end by the wrap.
  alignas(wall_bytes) LaneBits ruled_out_memory_[most_steps + 2 * max_narrow_degree];
  LaneBits* const ruled_out_ = ruled_out_memory_ + max_narrow_degree;
  alignas(wall_bytes) LaneBits older_values_[max_narrow_degree];
  alignas(wall_bytes) LaneBits open_[Segment::most_lengths + 1];
  const Batch* batch_ = nullptr;
  std::stop_token cancel_;
  std::vector<Segment> segments_;
  std::vector<CandidateList> reachers_;  ///< Those that have reached each segment.
  PairElimination elimination_;
  LockstepWall wall_;
  SeriesMemory terms_;
  WallMemory column_memory_;
  LaneBits* columns_ = nullptr;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
