// Stage 1 of the lattice filter: how long a block each candidate reaches, wraps aside.
#if defined(BURSTCODE_WALK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BURSTCODE_WALK_INL_H
#undef BURSTCODE_WALK_INL_H
#else
#define BURSTCODE_WALK_INL_H
#endif

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>
#include <vector>

#include "core/filter.h"
#include "cpu/chunk.h"
#include "cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// Walks a chunk breadth first, in rounds, and packs the living lanes together after each.
template <class T>
class Walk {
 public:
  void run(const Batch& batch, Chunk chunk, const std::stop_token& cancel, Reached& reached) {
    const auto [family_bits, distance] =
        shared_walk(batch.degree, batch.burst, batch.goals.front().length);
    const int shared_length = distance + batch.burst - 1;
    finished_ = 0;
    found_families(batch.degree, chunk, family_bits);
    walk(batch, first_distance(batch.degree) + batch.burst - 1, shared_length, cancel);
    split_families(batch, chunk, family_bits, distance);
    walk(batch, shared_length, batch.goals.back().length, cancel);
    const std::uint64_t base = candidate_at(chunk.base, batch.degree);
    reached.count = finished_;
    std::transform(finished_offset_.at(0), finished_offset_.at(finished_), reached.generator.data(),
                   [base](std::uint64_t offset) { return base | (offset << 1); });
    std::fill_n(std::copy_n(finished_reach_.at(0), finished_, reached.reach.data()),
                Reached::padding, 0);
  }

 private:
  using Tag = hn::ScalableTag<T>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t lanes = lanes_of<T>;

  /// A step is one long chain of dependent instructions, so as many vectors as fit in the
  /// registers take turns.
  static constexpr std::size_t ways = HWY_TARGET == HWY_AVX3 ? 3 : 2;

  static HWY_INLINE V all(std::uint64_t value) { return hn::Set(Tag(), static_cast<T>(value)); }

  /// Walking candidates, one array for each field.
  struct Walkers {
    explicit Walkers(std::size_t size)
        : offset(size), p_a(size), p_b(size), q_a(size), q_b(size), lead(size) {}

    [[nodiscard]] HWY_INLINE Basis<V> load(std::size_t at) const {
      const Tag tag;
      return {hn::Load(tag, p_a.at(at)), hn::Load(tag, p_b.at(at)), hn::Load(tag, q_a.at(at)),
              hn::Load(tag, q_b.at(at)), hn::Load(tag, lead.at(at))};
    }

    /// Writes the kept lanes from `at` on, and returns how many they are.
    HWY_INLINE std::size_t keep(hn::Mask<Tag> kept, V offsets, const Basis<V>& basis,
                                std::size_t at) {
      pack(offsets, kept, offset.at(at));
      pack(basis.p_a, kept, p_a.at(at));
      pack(basis.p_b, kept, p_b.at(at));
      pack(basis.q_a, kept, q_a.at(at));
      pack(basis.q_b, kept, q_b.at(at));
      pack(basis.lead, kept, lead.at(at));
      return hn::CountTrue(Tag(), kept);
    }

    Lanes<T> offset, p_a, p_b, q_a, q_b, lead;
    std::size_t count = 0;
  };

  void found_families(int degree, Chunk chunk, int family_bits) {
    const Tag tag;
    const int distance = first_distance(degree);
    const std::uint64_t base = candidate_at(chunk.base, degree);
    const std::uint64_t split = std::uint64_t{1} << distance;
    const std::size_t first = chunk.begin >> family_bits;
    walkers_.count = ((chunk.end - 1) >> family_bits) - first + 1;
    for (std::size_t index = 0; index < walkers_.count; index += lanes) {
      const V offset = hn::ShiftLeftSame(hn::Iota(tag, static_cast<T>(first + index)), family_bits);
      const V bits = hn::Add(offset, offset);
      const Basis<V> basis{all(split), all(1), hn::And(hn::Or(all(base), bits), all(split - 1)),
                           hn::Or(all(base >> distance), hn::ShiftRightSame(bits, distance)),
                           all(first_lead(degree))};
      walkers_.keep(hn::FirstN(tag, lanes), offset, basis, index);
    }
  }

  /// Replaces each family by those of its members that the batch asks for.
  HWY_NOINLINE void split_families(const Batch& batch, Chunk chunk, int family_bits, int distance) {
    const Tag tag;
    const int degree = batch.degree;
    const std::uint64_t base = candidate_at(chunk.base, degree);
    // A generator and its reversal differ in their upper halves, or not at all.
    const int lower_half = degree / 2 + 1;
    const std::uint64_t always = batch.with_reversals ? ~std::uint64_t{0} : 0;
    T mirrored_member[1 << max_family_bits];
    for (unsigned member = 0; member >> family_bits == 0; ++member) {
      mirrored_member[member] = static_cast<T>(mirror(member << 1, degree) >> lower_half);
    }
    std::size_t count = 0;
    for (std::size_t index = 0; index < walkers_.count; index += lanes) {
      HWY_ALIGN T mirrored[lanes];
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::uint64_t generator = base | (walkers_.offset[index + lane] << 1);
        mirrored[lane] = static_cast<T>((mirror(generator, degree) >> lower_half) | always);
      }
      const V family = hn::Load(tag, walkers_.offset.at(index));
      const V generator = hn::Or(all(base), hn::Add(family, family));
      const V upper = hn::Or(all(base >> lower_half),
                             hn::ShiftRightSame(hn::Add(family, family), std::min(lower_half, 31)));
      const auto present = hn::FirstN(tag, walkers_.count - index);
      Basis<V> basis = walkers_.load(index);
      const V p_multiple = multiple_of(basis.p_a, generator, distance - batch.burst + 1, all(1));
      const V q_multiple = multiple_of(basis.q_a, generator, distance - batch.burst + 1, all(1));
      // The members come in Gray order, so each differs from the last in one bit.
      for (unsigned step = 0; step >> family_bits == 0; ++step) {
        const unsigned member = step ^ (step >> 1);
        if (step > 0) flip_bit(basis, p_multiple, q_multiple, all(1 + std::countr_zero(step)));
        const V reversal = hn::Or(hn::Load(tag, mirrored), all(mirrored_member[member]));
        auto wanted = hn::AndNot(hn::Lt(reversal, upper), present);
        if (hn::AllFalse(tag, wanted)) continue;
        const V offset = hn::Or(family, all(member));
        wanted = hn::AndNot(SmallLess(offset, all(chunk.begin)),
                            AndSmallLess(wanted, offset, all(chunk.end)));
        count += spare_.keep(wanted, offset, basis, count);
      }
    }
    std::swap(walkers_, spare_);
    walkers_.count = count;
  }

  void walk(const Batch& batch, int length, int last_length, const std::stop_token& cancel) {
    // Packing costs about a step, and a longer round carries more dead lanes. This balances them.
    const int round_steps =
        2 * static_cast<int>(std::lround(std::sqrt(mean_lifetime(batch.degree, batch.burst) / 2)));
    while (length < last_length && walkers_.count > 0 && !cancel.stop_requested()) {
      const int steps = std::min(round_steps, last_length - length);
      walk_round(batch, length, steps);
      length += steps;
    }
  }

  /// Every living candidate reaches `length` already.
  HWY_NOINLINE void walk_round(const Batch& batch, int length, int steps) {
    const Tag tag;
    const V fatal = all(fatal_lead(batch.degree, batch.burst));
    const V too_short = all(batch.goals.front().length - 1);
    const bool can_finish = length + steps >= batch.goals.front().length;
    const V walk_on_above = all(length + steps - (length + steps < batch.goals.back().length));
    const std::size_t living = walkers_.count;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < living; index += ways * lanes) {
      // Without the braces GCC calls an implicit constructor, which lacks the target on NEON.
      Basis<V> basis[ways] = {};
      hn::Mask<Tag> alive[ways];
      V reach[ways];
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way) {
        const std::size_t at = index + way * lanes;
        basis[way] = walkers_.load(at);
        alive[way] = hn::FirstN(tag, living - std::min(at, living));
        reach[way] = hn::IfThenElseZero(alive[way], all(length));
      }
      // Steps go in pairs, which lets the two rows change registers without copies.
      for (int left = steps; left >= 2; left -= 2) {
        step(basis, alive, reach, fatal);
        step(basis, alive, reach, fatal);
      }
      if (steps % 2 != 0) step(basis, alive, reach, fatal);
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way) {
        const V offset = hn::Load(tag, walkers_.offset.at(index + way * lanes));
        const auto keep = SmallLess(walk_on_above, reach[way]);
        if (can_finish)
          finish(offset, reach[way], hn::AndNot(keep, SmallLess(too_short, reach[way])));
        kept += walkers_.keep(keep, offset, basis[way], kept);
      }
    }
    walkers_.count = kept;
  }

  static HWY_INLINE void step(Basis<V>* basis, hn::Mask<Tag>* alive, V* reach, V fatal) {
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way) {
      alive[way] = AndSmallLess(alive[way], fatal, basis[way].lead);
      reach[way] = AddIf(alive[way], reach[way], all(1));
      advance(basis[way], all(1));
    }
  }

  HWY_INLINE void finish(V offset, V reach, hn::Mask<Tag> finished) {
    pack(offset, finished, finished_offset_.at(finished_));
    pack(reach, finished, finished_reach_.at(finished_));
    finished_ += hn::CountTrue(Tag(), finished);
  }

  Walkers walkers_{chunk_size}, spare_{chunk_size};
  Lanes<T> finished_offset_{chunk_size}, finished_reach_{chunk_size};
  std::size_t finished_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
