// Stage 1 of the lattice filter by the walk: the longest block in which each candidate corrects the
// burst, if wrapping bursts are ignored. It is the cheapest where candidates fail in a few steps.

#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>
#include <utility>
#include <vector>

#include "filters/cpu/chunk.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// Walks a chunk breadth first, in rounds, and packs the living lanes together after each.
class Walk {
 public:
  /// Filters one chunk of the batch, from `begin` on, and returns the index at which it stopped.
  /// The rows must fit in 32 bits, and the batch must not ask for detection.
  std::uint64_t run(const Batch& batch, std::uint64_t begin, const std::stop_token& cancel,
                    Reached& reached) {
    const std::uint64_t start = begin - begin % chunk_size;
    const Chunk chunk{.base = start,
                      .begin = begin - start,
                      .end = std::min<std::uint64_t>(batch.end - start, chunk_size)};
    const auto [family_bits, distance] =
        family_split(batch.degree, batch.burst, batch.goals.front().length);
    const int shared_length = distance + batch.burst - 1;
    finished_ = 0;
    found_families(batch.degree, chunk, family_bits);
    walk(batch, first_distance(batch.degree) + batch.burst - 1, shared_length, cancel);
    split_families(batch, chunk, family_bits, distance);
    walk(batch, shared_length, batch.goals.back().length, cancel);
    const std::uint64_t base = candidate_at(chunk.base, batch.degree);
    reached.resize(finished_);
    std::transform(finished_offset_.at(0), finished_offset_.at(finished_), reached.generator.data(),
                   [base](std::uint64_t offset) { return base | (offset << 1); });
    std::copy_n(finished_reach_.at(0), finished_, reached.reach.data());
    return chunk.base + chunk.end;
  }

 private:
  using T = std::uint32_t;
  using Tag = hn::ScalableTag<T>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t lanes = lanes_of<T>;

  /// The instructions of one step depend on each other, so this many vectors are walked in turn to
  /// keep the processor busy. More would not fit in the registers.
  static constexpr std::size_t ways = HWY_TARGET == HWY_AVX3 ? 3 : 2;

  static HWY_INLINE V all(std::uint64_t value) { return hn::Set(Tag(), static_cast<T>(value)); }

  /// When rows fit in 16 bits, two candidates share a 32-bit lane. That needs shifts of 16-bit
  /// lanes by varying counts, which of the x86 targets only AVX-512 has.
  static constexpr bool can_pair = HWY_TARGET == HWY_AVX3;
  using NarrowWord = std::conditional_t<can_pair, std::uint16_t, T>;

  /// One vector, or for narrow rows the low halves of two, interleaved.
  template <class Word>
  static HWY_INLINE hn::Vec<hn::ScalableTag<Word>> load_rows(const T* from) {
    if constexpr (sizeof(Word) == sizeof(T)) {
      return hn::Load(Tag(), from);
    } else {
      const hn::ScalableTag<Word> row_tag;
      return hn::OddEven(hn::BitCast(row_tag, hn::ShiftLeft<16>(hn::Load(Tag(), from + lanes))),
                         hn::BitCast(row_tag, hn::Load(Tag(), from)));
    }
  }

  /// Walking candidates, one array for each field.
  struct Walkers {
    explicit Walkers(std::size_t size)
        : offset(size), p_a(size), p_b(size), q_a(size), q_b(size), lead(size) {}

    template <class Word = T>
    [[nodiscard]] HWY_INLINE Basis<hn::Vec<hn::ScalableTag<Word>>> load(std::size_t at) const {
      return {load_rows<Word>(p_a.at(at)), load_rows<Word>(p_b.at(at)), load_rows<Word>(q_a.at(at)),
              load_rows<Word>(q_b.at(at)), load_rows<Word>(lead.at(at))};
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
    // Packing the survivors costs about as much as a step, while a longer round wastes more steps
    // on lanes that have failed. This length balances the two.
    const int round_steps =
        2 * static_cast<int>(std::lround(std::sqrt(mean_lifetime(batch.degree, batch.burst) / 2)));
    auto round = &Walk::walk_round<T>;
    if (walk_fits(16, batch.degree, batch.burst)) round = &Walk::walk_round<NarrowWord>;
    while (length < last_length && walkers_.count > 0 && !cancel.stop_requested()) {
      const int steps = std::min(round_steps, last_length - length);
      (this->*round)(batch, length, steps);
      length += steps;
    }
  }

  /// Every living candidate reaches `length` already. The steps are taken in lanes of type Word.
  template <class Word>
  HWY_NOINLINE void walk_round(const Batch& batch, int length, int steps) {
    using Words = hn::Vec<hn::ScalableTag<Word>>;
    constexpr std::size_t parts = lanes_of<Word> / lanes;
    const Tag tag;
    const hn::ScalableTag<Word> row_tag;
    const Words fatal = hn::Set(row_tag, static_cast<Word>(fatal_lead(batch.degree, batch.burst)));
    const V too_short = all(batch.goals.front().length - 1);
    const bool can_finish = length + steps >= batch.goals.front().length;
    const V walk_on_above = all(length + steps - (length + steps < batch.goals.back().length));
    const std::size_t living = walkers_.count;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < living; index += ways * parts * lanes) {
      // Without the braces GCC calls an implicit constructor, which lacks the target on NEON.
      Basis<Words> basis[ways] = {};
      hn::Mask<decltype(row_tag)> alive[ways];
      Words survived[ways];
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way) {
        basis[way] = walkers_.load<Word>(index + way * parts * lanes);
        alive[way] = hn::FirstN(row_tag, parts * lanes);
        survived[way] = hn::Zero(row_tag);
      }
      // Steps go in pairs, which lets the two rows change registers without copies.
      for (int left = steps; left >= 2; left -= 2) {
        step(basis, alive, survived, fatal);
        step(basis, alive, survived, fatal);
      }
      if (steps % 2 != 0) step(basis, alive, survived, fatal);
      BURSTCODE_UNROLL
      for (std::size_t vector = 0; vector < ways * parts; ++vector) {
        const std::size_t at = index + vector * lanes;
        const std::size_t way = vector / parts;
        const V gain = hn::And(part_of(survived[way], vector % parts), all(0xFFFF));
        const V reach = hn::IfThenElseZero(hn::FirstN(tag, living - std::min(at, living)),
                                           hn::Add(all(length), gain));
        const V offset = hn::Load(tag, walkers_.offset.at(at));
        const auto keep = SmallLess(walk_on_above, reach);
        if (can_finish) finish(offset, reach, hn::AndNot(keep, SmallLess(too_short, reach)));
        kept += walkers_.keep(keep, offset, part_of(basis[way], vector % parts), kept);
      }
    }
    walkers_.count = kept;
  }

  template <class Words, class Mask>
  static HWY_INLINE void step(Basis<Words>* basis, Mask* alive, Words* survived, Words fatal) {
    const Words one = hn::Set(hn::DFromV<Words>(), 1);
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way) {
      alive[way] = AndSmallLess(alive[way], fatal, basis[way].lead);
      survived[way] = AddIf(alive[way], survived[way], one);
      advance(basis[way], one);
    }
  }

  /// Takes one of the vectors that load_rows interleaved. The first still has the second in its
  /// upper bits, which is harmless, since a walk of narrow rows never reads them.
  template <class Words>
  static HWY_INLINE V part_of(Words rows, std::size_t part) {
    const V both = hn::BitCast(Tag(), rows);
    return part == 0 ? both : hn::ShiftRight<16>(both);
  }

  template <class Words>
  static HWY_INLINE Basis<V> part_of(const Basis<Words>& basis, std::size_t part) {
    return {part_of(basis.p_a, part), part_of(basis.p_b, part), part_of(basis.q_a, part),
            part_of(basis.q_b, part), part_of(basis.lead, part)};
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
