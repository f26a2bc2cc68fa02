// Stage 2 for long blocks whose wrap is the burst, or one less. It tries wrapping bursts with a
// single bit at one end, against inside bursts all along the block, with a length in each bit of a
// lane. docs/mathematics.md derives it.

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "searcher/lattice/chunk.h"
#include "searcher/lattice/sieve_choice.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// T holds a column of H, and a row of the walk.
template <class T>
class SeriesSieve {
 public:
  /// Adds each candidate to the waiting list of every goal that it reaches and may fill.
  /// All the goals have one wrap.
  void run(const Batch& batch, const Reached& reached, Waiting& waiting) {
    if (batch.goals.empty()) return;
    degree_ = batch.degree;
    burst_ = batch.burst;
    wrap_ = batch.goals.front().wrap;
    slack_ = degree_ - burst_ - wrap_;
    if (const int places = series_places(slack_); places > room_) {
      room_ = places;
      rows_ = Lanes<T>(static_cast<std::size_t>(room_) * ends * fields * lanes);
    }
    for (std::size_t start = 0; start < reached.count; start += lanes)
      sieve_block(batch.goals, reached, start, waiting);
  }

 private:
  using Tag = hn::ScalableTag<T>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t lanes = lanes_of<T>;
  static constexpr int width = 8 * sizeof(T);
  static constexpr std::size_t ends = 2;    ///< The block's other end is that of the reversal.
  static constexpr std::size_t fields = 3;  ///< A of each row, and how many shifts of q count.
  static constexpr int most_words = 4;
  static constexpr std::size_t most_windows = std::size_t{most_words + 1} * width;

  static HWY_INLINE V all(std::uint64_t value) { return hn::Set(Tag(), static_cast<T>(value)); }

  /// Long division of 1 by each generator, from the lowest term up.
  struct Series {
    V half;
    V remainder;
    V window;  ///< The latest terms, the newest at the top.

    HWY_INLINE void step() {
      window = hn::Or(Halve(window), hn::ShiftLeft<width - 1>(remainder));
      remainder = over_x(remainder, half, all(1));
    }
  };

  /// How many lengths one word judges. Its lowest `slack_` bits judge none, since a run of zeros
  /// that ends there starts outside the word.
  [[nodiscard]] int lengths_in_word() const { return width - slack_; }

  /// How many places fit in a block of this length, if the inside burst must not cover the block's
  /// first bit.
  [[nodiscard]] int places_for(int length) const {
    return std::min(series_places(slack_),
                    (length - burst_ - first_distance(degree_)) / position_stride + 1);
  }

  HWY_NOINLINE void sieve_block(const std::vector<Goal>& goals, const Reached& reached,
                                std::size_t start, Waiting& waiting) {
    const Tag tag;
    const int* reach = reached.reach.data() + start;
    const int longest = std::min(*std::max_element(reach, reach + lanes), goals.back().length);
    if (longest < goals.front().length) return;
    HWY_ALIGN T halves[ends][lanes];
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      halves[0][lane] = static_cast<T>(reached.generator[start + lane] >> 1);
      halves[1][lane] = static_cast<T>(mirror(reached.generator[start + lane], degree_) >> 1);
    }
    Series series[ends] = {{hn::Load(tag, halves[0]), all(1), all(0)},
                           {hn::Load(tag, halves[1]), all(1), all(0)}};
    record_rows(series, places_for(longest));
    int terms = 0;
    for (std::size_t goal = 0; goal < goals.size() && goals[goal].length <= longest;) {
      const int first = goals[goal].length;
      const int words = std::min(most_words, (longest - first) / lengths_in_word() + 1);
      // The series is run on to the window that a row's highest term needs for the first word.
      for (; terms < first + lengths_in_word() - degree_; ++terms) {
        series[0].step();
        series[1].step();
      }
      HWY_ALIGN T passed[most_words * lanes];
      std::fill_n(passed, most_words * lanes, ~T{0});
      for (std::size_t end = 0; end < ends; ++end) {
        record_windows(series[end], words);
        test_places(words, end, places_for(first), passed);
      }
      for (; goal < goals.size() && goals[goal].length < first + words * lengths_in_word();
           ++goal) {
        const int offset = goals[goal].length - first;
        const V word = hn::Load(tag, passed + offset / lengths_in_word() * lanes);
        const V bit = all(T{1} << (slack_ + offset % lengths_in_word()));
        for (auto set = lane_bits(tag, hn::TestBit(word, bit)); set != 0; set &= set - 1) {
          const int lane = std::countr_zero(set);
          if (reach[lane] >= goals[goal].length) waiting.add(goal, reached.generator[start + lane]);
        }
      }
    }
  }

  /// What the sieve needs of the walk's basis at one place.
  struct Rows {
    V p_a;
    V q_a;
    V q_shifts;
  };

  /// With a wrap one under the burst, A may be a term longer, and p may then lead in B as q does.
  /// One multiple of the shorter row mends the longer.
  static HWY_INLINE void allow_longer_a(const Basis<V>& basis, Rows& rows) {
    const V twice_b = hn::Add(basis.p_b, basis.p_b);
    const auto clash = hn::Lt(hn::AndNot(twice_b, basis.p_a), twice_b);
    const auto swap = AndSmallLess(clash, all(0), basis.lead);
    const V shift = hn::IfThenElse(swap, basis.lead, hn::Sub(all(0), basis.lead));
    rows.q_a = hn::IfThenElse(swap, basis.p_a, basis.q_a);
    rows.p_a = XorIf(clash, hn::IfThenElse(swap, basis.q_a, basis.p_a), ShiftUp(rows.q_a, shift));
    rows.q_shifts = AddIf(swap, rows.q_shifts, basis.lead);
  }

  /// Walks the candidates, and stores their rows at each place. A candidate that fails on the way
  /// stores garbage, but its reach is then too short for any length that uses it.
  HWY_INLINE void record_rows(const Series (&series)[ends], int places) {
    const Tag tag;
    const int distance = first_distance(degree_);
    const V split = all(T{1} << distance);
    const V one = all(1);
    const V evenest = all(degree_ - 2 * burst_ + 1);
    Basis<V> basis[ends] = {};
    for (std::size_t end = 0; end < ends; ++end) {
      const V half = series[end].half;
      basis[end] = {split, one, hn::And(hn::Or(hn::Add(half, half), one), hn::Sub(split, one)),
                    hn::ShiftRightSame(half, distance - 1), all(first_lead(degree_))};
    }
    T* row = rows_.at(0);
    for (int place = 0; place < places; ++place) {
      BURSTCODE_UNROLL
      for (std::size_t end = 0; end < ends; ++end, row += fields * lanes) {
        Rows rows{basis[end].p_a, basis[end].q_a, Halve(hn::Sub(evenest, basis[end].lead))};
        if (wrap_ < burst_) allow_longer_a(basis[end], rows);
        hn::Store(rows.p_a, tag, row);
        hn::Store(hn::IfThenZeroElse(hn::Eq(rows.q_shifts, all(0)), rows.q_a), tag, row + lanes);
        hn::Store(rows.q_shifts, tag, row + 2 * lanes);
      }
      for (int step = 0; step < position_stride; ++step) {
        advance(basis[0], one);
        advance(basis[1], one);
      }
    }
  }

  HWY_INLINE void record_windows(const Series& from, int words) {
    Series series = from;
    const int count = (words - 1) * lengths_in_word() + degree_ - wrap_ + 1;
    for (int index = 0; index < count; ++index, series.step())
      hn::Store(series.window, Tag(), windows_.at(index * lanes));
  }

  template <int most = most_words>
  HWY_INLINE void test_places(int words, std::size_t end, int places, T* passed) const {
    if constexpr (most > 0) {
      if (words != most) return test_places<most - 1>(words, end, places, passed);
      test_words<most>(end, places, passed);
    }
  }

  /// Clears the lengths at which both rows' series end in long enough runs of zeros.
  template <int words>
  HWY_NOINLINE void test_words(std::size_t end, int places, T* HWY_RESTRICT passed) const {
    const Tag tag;
    const std::size_t word_stride = lengths_in_word() * lanes;
    const T* row = rows_.at(end * fields * lanes);
    const T* oldest = windows_.at(0);
    const int highest_term = degree_ - wrap_;
    const int slack = slack_;
    for (int place = 0; place < places; ++place, row += ends * fields * lanes) {
      const V p_a = hn::Load(tag, row);
      const V q_a = hn::Load(tag, row + lanes);
      V p_series[words];
      V q_series[words];
      for (int word = 0; word < words; ++word) p_series[word] = q_series[word] = hn::Zero(tag);
      const T* window = oldest;
      for (int term = highest_term; term >= 0; --term, window += lanes) {
        const V bit = hn::Set(tag, terms_[term]);
        const auto in_p = hn::TestBit(p_a, bit);
        const auto in_q = hn::TestBit(q_a, bit);
        BURSTCODE_UNROLL
        for (int word = 0; word < words; ++word) {
          const V shifted = hn::Load(tag, window + word * word_stride);
          p_series[word] = XorIf(in_p, p_series[word], shifted);
          q_series[word] = XorIf(in_q, q_series[word], shifted);
        }
      }
      // This ORs each bit with those below it, doubling the run at each turn until it has its
      // lane's length. A bit that is still zero then ends a run of zeros.
      const V q_shifts = hn::Load(tag, row + 2 * lanes);
      V p_left = hn::Sub(all(slack), q_shifts);
      V q_left = hn::Sub(q_shifts, all(1));
      for (int span = 1; span <= slack; span *= 2) {
        const V p_more = hn::Min(p_left, all(span));
        const V q_more = hn::Min(q_left, all(span));
        p_left = hn::Sub(p_left, p_more);
        q_left = hn::Sub(q_left, q_more);
        BURSTCODE_UNROLL
        for (int word = 0; word < words; ++word) {
          p_series[word] = hn::Or(p_series[word], hn::Shl(p_series[word], p_more));
          q_series[word] = hn::Or(q_series[word], hn::Shl(q_series[word], q_more));
        }
      }
      BURSTCODE_UNROLL
      for (int word = 0; word < words; ++word) {
        T* bits = passed + word * lanes;
        hn::Store(hn::And(hn::Load(tag, bits), hn::Or(p_series[word], q_series[word])), tag, bits);
      }
    }
  }

  /// The powers of two. Broadcasting one from memory is a load, and so takes no time from the
  /// vector arithmetic.
  static constexpr std::array<T, width> terms_ = [] {
    std::array<T, width> powers{};
    for (int term = 0; term < width; ++term) powers[term] = T{1} << term;
    return powers;
  }();

  int degree_ = 0;
  int burst_ = 0;
  int wrap_ = 0;
  int slack_ = 0;  ///< The check bits beyond one burst and one wrap.
  int room_ = 0;   ///< How many places `rows_` holds.
  Lanes<T> rows_{0};
  Lanes<T> windows_{most_windows * lanes};
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
