// Walks without families: for degrees above 63, and for detection, which walks both ways round.
#if defined(BURSTCODE_SINGLE_WALK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BURSTCODE_SINGLE_WALK_INL_H
#undef BURSTCODE_SINGLE_WALK_INL_H
#else
#define BURSTCODE_SINGLE_WALK_INL_H
#endif

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <vector>

#include "math/scalar_lanes.h"
#include "search/cpu/chunk.h"
#include "search/cpu/double-inl.h"
#include "search/filter.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// Each lane holds a candidate. Every few steps, those that have ended are replaced.
template <class Row>
class SingleWalk {
 public:
  SingleWalk(const Batch& batch, bool reversed, std::vector<SingleWalker>& walkers)
      : batch_(batch), reversed_(reversed), single_walkers_(walkers), next_(walkers.begin()) {}

  /// Lowers each candidate's reach to where its walk ends.
  void run(const std::stop_token& cancel) {
    // A refill costs several steps, while more steps between refills waste more on failed lanes.
    const int lifetime = mean_lifetime(batch_.degree - batch_.skew(), batch_.burst);
    const int refill_steps = std::min(2 * static_cast<int>(std::sqrt(4 * lifetime)),
                                      batch_.goals.back().length - batch_.degree / 2);
    while (refill() && !cancel.stop_requested()) {
      walk(refill_steps);
      for (std::size_t slot = 0; slot < slots; ++slot) {
        if (held_[slot] == nullptr) continue;
        length_[slot] += static_cast<int>(survived_[slot]);
        if (static_cast<int>(survived_[slot]) == refill_steps && length_[slot] < held_[slot]->reach)
          continue;
        held_[slot]->reach = std::min(held_[slot]->reach, length_[slot]);
        held_[slot] = nullptr;
      }
    }
  }

 private:
  static constexpr bool doubled = sizeof(Row) == 16;
  using T = std::conditional_t<doubled, std::uint64_t, Row>;
  using Tag = hn::ScalableTag<T>;
  using V = std::conditional_t<doubled, Double, hn::Vec<Tag>>;
  static constexpr std::size_t lanes = lanes_of<T>;
  static constexpr std::size_t ways = (HWY_TARGET == HWY_AVX3 ? 3 : 2) - (doubled ? 1 : 0);
  static constexpr std::size_t slots = ways * lanes;

  /// One member of every slot's basis.
  struct Field {
    HWY_INLINE void set(std::size_t slot, Row value) {
      halves[slot] = static_cast<T>(value);
      if constexpr (doubled) halves[slots + slot] = static_cast<T>(value >> 64);
    }

    [[nodiscard]] HWY_INLINE V load(std::size_t way) const {
      const T* from = halves + way * lanes;
      if constexpr (doubled) {
        return {hn::LoadU(Tag(), from), hn::LoadU(Tag(), from + slots)};
      } else {
        return hn::LoadU(Tag(), from);
      }
    }

    HWY_INLINE void store(std::size_t way, V value) {
      T* to = halves + way * lanes;
      if constexpr (doubled) {
        hn::StoreU(value.low, Tag(), to);
        hn::StoreU(value.high, Tag(), to + slots);
      } else {
        hn::StoreU(value, Tag(), to);
      }
    }

    T halves[(doubled ? 2 : 1) * slots] = {};
  };

  static HWY_INLINE V all(int value) {
    if constexpr (doubled) {
      return {hn::Set(Tag(), static_cast<T>(value)), hn::Zero(Tag())};
    } else {
      return hn::Set(Tag(), static_cast<T>(value));
    }
  }

  /// False once every slot is free.
  bool refill() {
    bool any = false;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      if (held_[slot] == nullptr && next_ != single_walkers_.end()) {
        held_[slot] = &*next_++;
        const Polynomial generator =
            reversed_ ? wide_mirror(held_[slot]->generator, batch_.degree) : held_[slot]->generator;
        const auto basis = scalar::skewed_basis<Row>(generator, batch_.degree, batch_.skew());
        p_a_.set(slot, basis.p_a);
        p_b_.set(slot, basis.p_b);
        q_a_.set(slot, basis.q_a);
        q_b_.set(slot, basis.q_b);
        lead_.set(slot, basis.lead);
        length_[slot] = first_distance(batch_.degree + batch_.skew()) + batch_.burst - 1;
      }
      any = any || held_[slot] != nullptr;
    }
    return any;
  }

  HWY_NOINLINE void walk(int steps) {
    const V one = all(1);
    const V fatal = all(fatal_lead(batch_.degree + batch_.skew(), batch_.burst + batch_.skew()));
    Basis<V> basis[ways] = {};
    hn::Mask<Tag> alive[ways];
    hn::Vec<Tag> survived[ways];
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way) {
      basis[way] = {p_a_.load(way), p_b_.load(way), q_a_.load(way), q_b_.load(way),
                    lead_.load(way)};
      alive[way] = hn::FirstN(Tag(), lanes);
      survived[way] = hn::Zero(Tag());
    }
    for (; steps > 0; --steps) {
      BURSTCODE_UNROLL
      for (std::size_t way = 0; way < ways; ++way) {
        alive[way] = AndSmallLess(alive[way], fatal, basis[way].lead);
        survived[way] = AddIf(alive[way], survived[way], hn::Set(Tag(), 1));
        advance(basis[way], one);
      }
    }
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way) {
      p_a_.store(way, basis[way].p_a);
      p_b_.store(way, basis[way].p_b);
      q_a_.store(way, basis[way].q_a);
      q_b_.store(way, basis[way].q_b);
      lead_.store(way, basis[way].lead);
      hn::StoreU(survived[way], Tag(), survived_ + way * lanes);
    }
  }

  const Batch& batch_;
  bool reversed_;
  std::vector<SingleWalker>& single_walkers_;
  std::vector<SingleWalker>::iterator next_;
  SingleWalker* held_[slots] = {};
  int length_[slots] = {};
  T survived_[slots] = {};
  Field p_a_, p_b_, q_a_, q_b_, lead_;
};

/// Keeps the candidates that reach the first goal, and detect what the batch asks for so far.
inline void walk_singly(const Batch& batch, std::vector<SingleWalker>& walkers,
                        const std::stop_token& cancel) {
  for (int way_round = 0; way_round < (batch.detect == 0 ? 1 : 2); ++way_round) {
    if (walk_fits_32_bits(batch.degree, batch.burst)) {
      SingleWalk<std::uint32_t>(batch, way_round == 1, walkers).run(cancel);
    } else if (walk_fits_64_bits(batch.degree, batch.burst)) {
      SingleWalk<std::uint64_t>(batch, way_round == 1, walkers).run(cancel);
    } else {
      SingleWalk<Uint128>(batch, way_round == 1, walkers).run(cancel);
    }
    std::erase_if(walkers, [&](const SingleWalker& walker) {
      return walker.reach < batch.goals.front().length;
    });
  }
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
