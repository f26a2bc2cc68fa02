// Stage 2 of the lattice filter: a cheap test of wrapping bursts against inside bursts near the
// block's ends. It drops only candidates with a real collision, and leaves the rest to stage 3. The
// columns that it eliminates do not depend on the length, so one sweep serves a table's lengths.

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "filters/cpu/chunk.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// Neighbouring goals that share one run of columns, and what the sieve knows of them.
class SieveSegment {
 public:
  using Tag = hn::ScalableTag<std::uint16_t>;
  using LaneSet = hn::Mask<Tag>;
  static constexpr std::size_t lanes = lanes_of<std::uint16_t>;
  static constexpr int max_columns = 80;

  SieveSegment() {
    for (int exponent = -max_sieve_depth; exponent < sieve_bits; ++exponent) {
      std::fill_n(powers_.at((exponent + max_sieve_depth) * lanes), lanes,
                  sieve_threshold(exponent));
    }
  }

  /// Plans the segment for as many goals, from index `begin` on, as fit in max_columns.
  void plan(const Batch& batch, std::size_t begin) {
    const std::vector<Goal>& goals = batch.goals;
    degree_ = batch.degree;
    first_goal = begin;
    depth = 0;
    for (end_goal = begin; end_goal < goals.size(); ++end_goal) {
      if (goals[end_goal].length - goals[begin].length >= max_columns - max_sieve_depth) break;
      depth = std::max(depth, sieve_depth(batch.degree, batch.burst, goals[end_goal]));
    }
    // Only odd depths are compiled.
    if (depth > 0) depth |= 1;
    first_column = goals[begin].length - std::max(depth, 1);
    levels_.fill(0);
    for (std::size_t goal = begin; goal < end_goal; ++goal) {
      levels_[column_of(goals[goal])] = sieve_level(batch.degree, batch.burst, goals[goal]);
    }
  }

  [[nodiscard]] int column_of(Goal goal) const { return goal.length - 1 - first_column; }

  /// Clears in `passed` the lanes and lengths that fail with the inside burst at one place.
  template <int most = max_sieve_depth>
  void test(int place, int columns) {
    if constexpr (most > 0) {
      if (depth != most) return test<most - 2>(place, columns);
      const int first_room = sieve_room(degree_, first_column + 1, place);
      if (first_room > 0) return test_at_depth<most, false>(place, columns, first_room);
      test_at_depth<most, true>(place, columns, first_room);
    }
  }

  std::size_t first_goal = 0;
  std::size_t end_goal = 0;
  int depth = 0;
  int first_column = 0;
  Lanes<std::uint16_t> upper{max_columns * lanes};  ///< Each column's top bits.
  Lanes<std::uint16_t> lower{max_columns * lanes};  ///< The bits one burst further down.
  LaneSet passed[max_columns];  ///< Not std::array, whose constructor would lack the target.

 private:
  template <int size, bool short_block>
  HWY_NOINLINE void test_at_depth(int place, int columns, int first_room) {
    const Tag tag;
    using V = hn::Vec<Tag>;
    const V upper_bits = hn::Set(tag, sieve_upper_bits(place));
    const std::uint16_t* uppers = upper.at(0);
    const std::uint16_t* lowers = lower.at(0);
    const std::uint16_t* powers = powers_.at((max_sieve_depth - 1) * lanes);
    const auto column_at = [&](int column) HWY_ATTR {
      return hn::IfVecThenElse(upper_bits, hn::Load(tag, uppers + column * lanes),
                               hn::Load(tag, lowers + column * lanes));
    };
    V window[size];
    for (V& residue : window) residue = hn::Zero(tag);
    // Unrolled, the first columns cost half as much, since the window is not full yet.
    BURSTCODE_UNROLL
    for (int column = 0; column < size; ++column) slide(window, column_at(column), column);
    // The window is tested before it slides. In the other order GCC copies the whole window.
    for (int column = size - 1; column < columns; ++column) {
      const std::uint16_t* limits = powers + levels_[column] * lanes;
      // Two chains of comparisons, since each waits for the one before it.
      LaneSet pass[2] = {passed[column], passed[column]};
      const int room = first_room + column;
      BURSTCODE_UNROLL
      for (int age = size - 1; age >= 0; --age) {
        if (short_block && age >= room) continue;
        pass[age % 2] = AndAtLeast(pass[age % 2], window[age], hn::Load(tag, limits - age * lanes));
      }
      passed[column] = hn::And(pass[0], pass[1]);
      slide(window, column_at(column + 1));
    }
  }

  Lanes<std::uint16_t> powers_{(max_sieve_depth + sieve_bits) * lanes};
  std::array<int, max_columns> levels_{};
  int degree_ = 0;
};

/// Wide holds a column of H.
template <class Wide>
class Sieve {
 public:
  void start_batch() { planned_ = false; }

  /// Adds each candidate to the waiting list of every goal that it reaches and may fill.
  void run(const Batch& batch, const Reached& reached, Waiting& waiting) {
    if (reached.count > room_) {
      room_ = std::bit_ceil(reached.count);
      for (Registers& end : ends_) end = {Lanes<Wide>(room_), Lanes<Wide>(room_)};
    }
    column_ = -1;
    std::size_t first = 0;
    for (std::size_t goal = 0; goal < batch.goals.size(); goal = segment().end_goal) {
      while (first < reached.count && reached.reach[first] < batch.goals[goal].length) ++first;
      if (first == reached.count) return;
      select_segment(batch, goal);
      const std::size_t first_block = first - first % block;
      if (segment().depth > 0) move_registers(batch, reached, first_block);
      for (std::size_t start = first_block; start < reached.count; start += block) {
        sieve_block(batch, reached, start, waiting);
      }
    }
  }

 private:
  using Tag = hn::ScalableTag<Wide>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t lanes = lanes_of<Wide>;
  static constexpr std::size_t block = SieveSegment::lanes;
  static constexpr std::size_t parts = block / lanes;
  static constexpr int width = 8 * sizeof(Wide);

  /// A shift register for each candidate, which makes the columns of H. There is a set for the
  /// generators and one for their reversals, which test the block's other end.
  struct Registers {
    Lanes<Wide> taps{0};
    Lanes<Wide> state{0};
  };

  SieveSegment& segment() { return segments_[in_first_segment_ ? 0 : 1]; }

  /// Most candidates reach only the first segment, so its plan is kept for the whole batch.
  void select_segment(const Batch& batch, std::size_t goal) {
    in_first_segment_ = goal == 0;
    if (goal > 0 || !planned_) segment().plan(batch, goal);
    planned_ = true;
  }

  /// The candidates of a block are spread over its vectors in turn, so that `top_bits` puts them
  /// back in order.
  HWY_NOINLINE void load_registers(int degree, const Reached& reached, std::size_t first) {
    const Tag tag;
    const V to_top = hn::Set(tag, width - degree);
    const V state = hn::Set(tag, Wide{1} << (width - degree + column_));
    for (std::size_t start = first; start < reached.count; start += block) {
      for (std::size_t part = 0; part < parts; ++part) {
        HWY_ALIGN Wide taps[2][lanes];
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          const std::uint64_t generator = reached.generator[start + lane * parts + part];
          taps[0][lane] = static_cast<Wide>(generator);
          taps[1][lane] = static_cast<Wide>(mirror(generator, degree));
        }
        for (std::size_t end = 0; end < 2; ++end) {
          const std::size_t at = start + part * lanes;
          hn::Store(hn::Shl(hn::Load(tag, taps[end]), to_top), tag, ends_[end].taps.at(at));
          hn::Store(state, tag, ends_[end].state.at(at));
        }
      }
    }
  }

  HWY_NOINLINE void move_registers(const Batch& batch, const Reached& reached, std::size_t first) {
    const Tag tag;
    const int target = segment().first_column;
    if (column_ < 0) {
      column_ = std::min(target, batch.degree - 1);
      load_registers(batch.degree, reached, first);
    }
    // A step waits for the one before it, so several vectors take turns.
    constexpr std::size_t ways = 4;
    const V top = hn::Set(tag, Wide{1} << (width - 1));
    for (Registers& end : ends_) {
      for (std::size_t index = first; index < reached.count; index += ways * lanes) {
        V state[ways];
        for (std::size_t way = 0; way < ways; ++way)
          state[way] = hn::Load(tag, end.state.at(index + way * lanes));
        for (int column = column_; column < target; ++column) {
          BURSTCODE_UNROLL
          for (std::size_t way = 0; way < ways; ++way) {
            state[way] = times_x(state[way], hn::Load(tag, end.taps.at(index + way * lanes)), top);
          }
        }
        for (std::size_t way = 0; way < ways; ++way)
          hn::Store(state[way], tag, end.state.at(index + way * lanes));
      }
    }
    column_ = target;
  }

  /// The top 16 bits of every lane of a block's vectors, interleaved. It costs less than narrowing.
  static HWY_INLINE hn::Vec<SieveSegment::Tag> top_bits(const V (&words)[parts]) {
    const SieveSegment::Tag narrow;
    if constexpr (parts == 1) {
      return hn::TruncateTo(narrow, hn::ShiftRight<width - sieve_bits>(words[0]));
    } else {
      const auto pair = [&](std::size_t part) HWY_ATTR {
        return hn::OddEven(hn::BitCast(narrow, words[part + 1]),
                           hn::BitCast(narrow, hn::ShiftRight<16>(words[part])));
      };
      if constexpr (parts == 2) {
        return pair(0);
      } else {
        const hn::ScalableTag<std::uint32_t> half;
        const V low = hn::ShiftRight<32>(hn::BitCast(Tag(), pair(0)));
        return hn::BitCast(narrow, hn::OddEven(hn::BitCast(half, pair(2)), hn::BitCast(half, low)));
      }
    }
  }

  HWY_NOINLINE void make_columns(const Batch& batch, const Registers& end, std::size_t start,
                                 int columns) {
    const Tag tag;
    const SieveSegment::Tag narrow;
    const V top = hn::Set(tag, Wide{1} << (width - 1));
    const V burst = hn::Set(tag, batch.burst);
    std::uint16_t* upper = segment().upper.at(0);
    std::uint16_t* lower = segment().lower.at(0);
    V taps[parts];
    V state[parts];
    for (std::size_t part = 0; part < parts; ++part) {
      taps[part] = hn::Load(tag, end.taps.at(start + part * lanes));
      state[part] = hn::Load(tag, end.state.at(start + part * lanes));
    }
    for (int column = 0; column < columns; ++column, upper += block, lower += block) {
      hn::Store(top_bits(state), narrow, upper);
      V below_burst[parts];
      BURSTCODE_UNROLL
      for (std::size_t part = 0; part < parts; ++part) {
        below_burst[part] = hn::Shl(state[part], burst);
        state[part] = times_x(state[part], taps[part], top);
      }
      hn::Store(top_bits(below_burst), narrow, lower);
    }
  }

  HWY_NOINLINE void sieve_block(const Batch& batch, const Reached& reached, std::size_t start,
                                Waiting& waiting) {
    SieveSegment& plan = segment();
    const hn::ScalableTag<std::uint16_t> tag;
    const int most_columns = plan.column_of(batch.goals[plan.end_goal - 1]) + 1;
    HWY_ALIGN std::uint16_t columns_reached[block];
    int columns = 0;
    for (std::size_t lane = 0; lane < block; ++lane) {
      const int own =
          std::min(std::max(reached.reach[start + lane] - plan.first_column, 0), most_columns);
      columns_reached[lane] = static_cast<std::uint16_t>(own);
      columns = std::max(columns, own);
    }
    if (columns < std::max(plan.depth, 1)) return;

    const auto own_columns = hn::Load(tag, columns_reached);
    for (int column = std::max(plan.depth - 1, 0); column < columns; ++column) {
      plan.passed[column] =
          SmallLess(hn::Set(tag, static_cast<std::uint16_t>(column)), own_columns);
    }
    for (const Registers& end : ends_) {
      if (plan.depth == 0) break;
      make_columns(batch, end, start, columns);
      for (int place = 0; place < usable_sieve_places(batch.degree, batch.burst); ++place) {
        plan.test(place, columns);
      }
    }

    for (std::size_t goal = plan.first_goal; goal < plan.end_goal; ++goal) {
      const int column = plan.column_of(batch.goals[goal]);
      if (column >= columns) break;
      for (auto bits = lane_bits(tag, plan.passed[column]); bits != 0; bits &= bits - 1) {
        waiting.add(goal, reached.generator[start + std::countr_zero(bits)]);
      }
    }
  }

  SieveSegment segments_[2];
  bool in_first_segment_ = true;
  bool planned_ = false;
  Registers ends_[2];
  std::size_t room_ = 0;  ///< For how many candidates there are registers.
  int column_ = -1;       ///< The column of H that the registers hold; -1 before they are loaded.
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
