// Stage 3 of the lattice filter: it tries every wrapping burst against every inside burst, for one
// goal. Each lane has a candidate, and those that survive a position are packed together again.

#include <algorithm>
#include <vector>

#include "searcher/filter/filter.h"
#include "searcher/lattice/math/scalar_lanes.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// Writes 0 for the lanes where some `wrap` neighbours among the columns are dependent, else 1.
template <class T>
HWY_NOINLINE void eliminate_in_memory(T* columns, int count, int wrap, T* independent) {
  const hn::ScalableTag<T> tag;
  constexpr std::size_t lanes = lanes_of<T>;
  auto least = hn::Set(tag, 1);
  for (int column = 1; column < count; ++column) {
    auto newest = hn::Load(tag, columns + column * lanes);
    for (int older = column - 1; older >= std::max(0, column - wrap + 1); --older) {
      T* place = columns + older * lanes;
      hn::Store(eliminate(newest, hn::Load(tag, place)), tag, place);
    }
    least = hn::Min(least, newest);
  }
  hn::Store(least, tag, independent);
}

/// The same, twice as fast, for a wrap that is known when compiling.
template <int wrap, class T>
HWY_NOINLINE void eliminate_in_registers(const T* columns, int count, T* independent) {
  const hn::ScalableTag<T> tag;
  hn::Vec<decltype(tag)> window[wrap - 1];
  for (auto& residue : window) residue = hn::Zero(tag);
  auto least = hn::Set(tag, 1);
  int column = 0;
  // Unrolled, the first columns cost half as much, since the window is not full yet. That is worth
  // its time in the compiler only for the bursts whose tables go to long guards.
  if (wrap <= 13 && count >= wrap) {
    BURSTCODE_UNROLL
    for (; column < wrap - 1; ++column)
      least = hn::Min(least, slide(window, hn::Load(tag, columns + column * lanes_of<T>), column));
  }
  for (; column < count; ++column) {
    least = hn::Min(least, slide(window, hn::Load(tag, columns + column * lanes_of<T>)));
  }
  hn::Store(least, tag, independent);
}

template <int most = 20, class T>
HWY_INLINE void find_independent(T* columns, int count, int wrap, T* independent) {
  // Other wraps and lanes are too cheap or too rare to be worth their time in the compiler.
  if constexpr (most < 7 || sizeof(T) > 4 || lanes_of<T> < 8) {
    eliminate_in_memory(columns, count, wrap, independent);
  } else if (wrap == most) {
    eliminate_in_registers<most>(columns, count, independent);
  } else {
    find_independent<most - 1>(columns, count, wrap, independent);
  }
}

/// Wide holds a column of H; Narrow holds one without the inside burst's bits.
template <class Wide, class Narrow>
class WrapTest {
 public:
  /// Appends those of the generators that fill the goal. All of them must reach its length.
  void run(const Batch& batch, Goal goal, std::uint32_t goal_index,
           const std::vector<std::uint64_t>& generators, const std::stop_token& cancel,
           std::vector<Survivor>& survivors) {
    for (std::size_t start = 0; start < generators.size(); start += capacity) {
      living_ = std::min(capacity, generators.size() - start);
      for (std::size_t index = 0; index < living_; ++index) {
        half_[index] = static_cast<Wide>(generators[start + index] >> 1);
      }
      int position = 0;
      for (int index = 0; index < sweep_count && (index == 0 || living_ > few); ++index) {
        const Sweep sweep = wrap_sweep(index, batch.degree, batch.burst, goal.length);
        if (sweep.count <= 0) continue;
        position = sweep.first;
        load_registers(batch.degree, goal, position);
        for (int done = 0; done < sweep.count && living_ > few; ++done, position += sweep.stride) {
          if (cancel.stop_requested()) return;
          test_position(batch.burst, goal, position, sweep.stride);
        }
      }
      for (std::size_t index = 0; index < living_; ++index) {
        if (living_ <= few &&
            !fills_alone(half_[index], tail_[index], position, batch, goal, cancel))
          continue;
        survivors.push_back({goal_index, (std::uint64_t{half_[index]} << 1) | 1});
      }
    }
  }

 private:
  using Tag = hn::ScalableTag<Wide>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t capacity = 2048;
  static constexpr std::size_t lanes = lanes_of<Wide>;
  static constexpr std::size_t block = lanes_of<Narrow>;
  static constexpr std::size_t parts = block / lanes;
  static constexpr std::size_t max_side = 31;
  static constexpr std::size_t max_columns = 2 * max_side;

  /// When only this many candidates are left, most lanes are empty, and it is quicker to finish
  /// them one by one.
  static constexpr std::size_t few = lanes / 4;

  /// The whole test for one generator, with a position of the inside burst in each lane. Moving the
  /// burst on divides every column by x, so the lanes of a column are neighbouring terms of one
  /// sequence. `next_tail` is the block's last column divided by x^position, from which the value
  /// for position 0 is quickly found.
  HWY_NOINLINE static bool fills_alone(Wide half, Wide next_tail, int position, const Batch& batch,
                                       Goal goal, const std::stop_token& cancel) {
    const Tag tag;
    const int side = goal.wrap - 1;
    const int last_position = goal.length - batch.burst;
    const Wide outside = ~Wide{0} << batch.burst;
    const Wide top = Wide{1} << (batch.degree - 1);
    Wide next_head = Wide{1} << (side - 1);
    for (; position > 0; --position) {
      next_tail = scalar::times_x(next_tail, static_cast<Wide>(2 * half + 1), top);
    }
    Wide heads[lanes + max_side];
    Wide tails[lanes + max_side];
    for (int first = 0; first <= last_position; first += lanes) {
      if (cancel.stop_requested()) return false;
      Wide head = next_head;
      Wide tail = next_tail;
      for (int index = 0; index < int{lanes} + side; ++index) {
        if (index == lanes) {
          next_head = head;
          next_tail = tail;
        }
        // A column under the inside burst stays a unit vector there, on which no other depends.
        heads[index] = first + index < side ? head : head & outside;
        tails[index] = first + index < last_position ? tail & outside : tail;
        head = scalar::over_x(head, half, Wide{1});
        tail = scalar::over_x(tail, half, Wide{1});
      }
      HWY_ALIGN Wide columns[max_columns * lanes];
      for (int column = 0; column < side; ++column) {
        hn::Store(hn::LoadU(tag, heads + column), tag, columns + column * lanes);
        hn::Store(hn::LoadU(tag, tails + column), tag, columns + (side + column) * lanes);
      }
      HWY_ALIGN Wide least[lanes];
      find_independent(columns, 2 * side, goal.wrap, least);
      const auto collides = hn::Eq(hn::Load(tag, least), hn::Zero(tag));
      if (!hn::AllFalse(tag, hn::And(collides, hn::FirstN(tag, last_position + 1 - first))))
        return false;
    }
    return true;
  }

  /// A step waits for the one before it, so several vectors take turns.
  static constexpr std::size_t ways = 4;

  static HWY_INLINE void step_all(V (&columns)[ways], const V (&taps)[ways], V top, int steps) {
    for (; steps > 0; --steps) {
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way)
        columns[way] = times_x(columns[way], taps[way], top);
    }
  }

  static HWY_INLINE void square_all(V (&columns)[ways], const V (&taps)[ways], V top, int degree) {
    V squares[ways];
    for (V& square : squares) square = hn::Zero(Tag());
    for (V term = top; degree > 0; --degree, term = Halve(term)) {
      step_all(squares, taps, top, 1);
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way)
        squares[way] = XorIf(hn::TestBit(columns[way], term), squares[way], columns[way]);
    }
    for (std::size_t way = 0; way < ways; ++way) columns[way] = squares[way];
  }

  /// Everything is divided by x^position, which puts the inside burst on the lowest bits.
  HWY_NOINLINE void load_registers(int degree, Goal goal, int position) {
    const Tag tag;
    const V one = hn::Set(tag, 1);
    const V top = hn::Set(tag, Wide{1} << (degree - 1));
    const int exponent = goal.length - 1 - position;
    // A square costs about two steps for each bit of the degree.
    int squares = 0;
    while (exponent >> squares > 4 * degree) ++squares;
    const int unit = std::min(exponent >> squares, degree - 1);
    for (std::size_t index = 0; index < living_; index += ways * lanes) {
      V taps[ways];
      V tail[ways];
      for (std::size_t way = 0; way < ways; ++way) {
        const V half = hn::Load(tag, half_.at(index + way * lanes));
        V head = hn::Set(tag, Wide{1} << (goal.wrap - 2));
        for (int step = 0; step < position; ++step) head = over_x(head, half, one);
        hn::Store(head, tag, head_.at(index + way * lanes));
        taps[way] = hn::Or(hn::Add(half, half), one);
        tail[way] = hn::Set(tag, Wide{1} << unit);
      }
      step_all(tail, taps, top, (exponent >> squares) - unit);
      for (int left = squares - 1; left >= 0; --left) {
        square_all(tail, taps, top, degree);
        step_all(tail, taps, top, (exponent >> left) & 1);
      }
      for (std::size_t way = 0; way < ways; ++way)
        hn::Store(tail[way], tag, tail_.at(index + way * lanes));
    }
  }

  /// Makes the columns that a wrapping burst can cover, in one row: from the last of the block's
  /// head back to its first, and on round the end into its tail.
  HWY_INLINE void make_columns(std::size_t start, int burst, int side) {
    const Tag tag;
    const V one = hn::Set(tag, 1);
    const V shift = hn::Set(tag, burst);
    Narrow* columns = columns_.at(0);
    for (std::size_t part = 0; part < parts; ++part) {
      const V half = hn::Load(tag, half_.at(start + part * lanes));
      V head = hn::Load(tag, head_.at(start + part * lanes));
      V tail = hn::Load(tag, tail_.at(start + part * lanes));
      for (int column = 0; column < side; ++column) {
        store_low_bits(hn::Shr(head, shift), columns + column * block + part * lanes);
        store_low_bits(hn::Shr(tail, shift), columns + (side + column) * block + part * lanes);
        head = over_x(head, half, one);
        tail = over_x(tail, half, one);
      }
    }
  }

  HWY_NOINLINE void test_position(int burst, Goal goal, int position, int stride) {
    const Tag tag;
    const V one = hn::Set(tag, 1);
    const int side = goal.wrap - 1;
    const WrapColumns usable = wrap_columns(position, burst, goal);
    const std::size_t living = living_;
    std::size_t kept = 0;
    for (std::size_t start = 0; start < living; start += block) {
      make_columns(start, burst, side);
      HWY_ALIGN Narrow least[block];
      find_independent(columns_.at((side - usable.head) * block), usable.head + usable.tail,
                       goal.wrap, least);
      for (std::size_t index = start; index < std::min(living, start + block); index += lanes) {
        const auto keep =
            hn::And(hn::Eq(widen(least + (index - start)), one), hn::FirstN(tag, living - index));
        const V half = hn::Load(tag, half_.at(index));
        V head = hn::Load(tag, head_.at(index));
        V tail = hn::Load(tag, tail_.at(index));
        for (int step = 0; step < stride; ++step) {
          head = over_x(head, half, one);
          tail = over_x(tail, half, one);
        }
        pack(half, keep, half_.at(kept));
        pack(head, keep, head_.at(kept));
        pack(tail, keep, tail_.at(kept));
        kept += hn::CountTrue(tag, keep);
      }
    }
    living_ = kept;
  }

  static HWY_INLINE V widen(const Narrow* from) {
    if constexpr (sizeof(Narrow) == sizeof(Wide)) {
      return hn::Load(Tag(), from);
    } else {
      return hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<Narrow, Tag>(), from));
    }
  }

  Lanes<Wide> half_{capacity};  ///< The generator, divided by x.
  Lanes<Wide> head_{capacity};  ///< Column wrap - 2.
  Lanes<Wide> tail_{capacity};  ///< The block's last column.
  Lanes<Narrow> columns_{max_columns * block};
  std::size_t living_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
