// Each lane walks a candidate, and takes the next between two rounds if its own has ended.
// clang-format off
#include "searcher/lattice/targets.h"
// clang-format on

#include "catalogue/vector_walk.h"

#include <algorithm>

#include "searcher/lattice/math/scalar_lanes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "catalogue/vector_walk.cpp"
#include <hwy/foreach_target.h>

#include "searcher/lattice/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The steps of one vector wait for each other, so several vectors take turns.
constexpr std::size_t ways = 3;
constexpr std::size_t lanes = lanes_of<std::uint32_t>;

struct Walkers {
  using Field = std::uint32_t[ways * lanes];

  Field p_a, p_b, q_a, q_b, lead;
  Field length;  ///< Each has reached this length.
  Field lives;   ///< 0 once a walker has failed.
  std::uint64_t generator[ways * lanes];
};

void walk_round(Walkers& all, int steps, int fatal) {
  const hn::ScalableTag<std::uint32_t> tag;
  using V = hn::Vec<decltype(tag)>;
  const V one = hn::Set(tag, 1);
  Basis<V> basis[ways] = {};
  V lives[ways];
  V length[ways];
  for (std::size_t way = 0, at = 0; way < ways; ++way, at += lanes) {
    basis[way] = {hn::LoadU(tag, all.p_a + at), hn::LoadU(tag, all.p_b + at),
                  hn::LoadU(tag, all.q_a + at), hn::LoadU(tag, all.q_b + at),
                  hn::LoadU(tag, all.lead + at)};
    lives[way] = one;
    length[way] = hn::LoadU(tag, all.length + at);
  }
  for (int step = 0; step < steps; ++step) {
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way) {
      lives[way] = hn::IfThenElseZero(separates(basis[way], hn::Set(tag, fatal)), lives[way]);
      length[way] = hn::Add(length[way], lives[way]);
      advance(basis[way], one);
    }
  }
  for (std::size_t way = 0, at = 0; way < ways; ++way, at += lanes) {
    hn::StoreU(basis[way].p_a, tag, all.p_a + at);
    hn::StoreU(basis[way].p_b, tag, all.p_b + at);
    hn::StoreU(basis[way].q_a, tag, all.q_a + at);
    hn::StoreU(basis[way].q_b, tag, all.q_b + at);
    hn::StoreU(basis[way].lead, tag, all.lead + at);
    hn::StoreU(lives[way], tag, all.lives + at);
    hn::StoreU(length[way], tag, all.length + at);
  }
}

std::vector<CandidateReach> walk_batch(const Batch& batch) {
  const int degree = batch.degree;
  const int last_length = batch.goals.back().length;
  const int steps = std::min(4 << (degree - 2 * batch.burst) / 2, 256);
  std::vector<CandidateReach> reaches;
  Walkers all{};
  std::uint64_t next = batch.begin;
  for (bool busy = true; busy; walk_round(all, steps, fatal_lead(degree, batch.burst))) {
    busy = false;
    for (std::size_t at = 0; at < ways * lanes; ++at) {
      const int length = std::min(static_cast<int>(all.length[at]), last_length);
      std::uint64_t& generator = all.generator[at];
      if (generator != 0 && (all.lives[at] == 0 || length == last_length)) {
        if (length >= batch.goals.front().length) reaches.push_back({generator, length});
        generator = 0;
      }
      while (generator == 0 && next < batch.end) {
        const std::uint64_t fresh = candidate_at(next++, degree);
        if (!batch.with_reversals && fresh > mirror(fresh, degree)) continue;
        generator = fresh;
        const auto basis = scalar::first_basis<std::uint32_t>(fresh, degree);
        all.p_a[at] = basis.p_a;
        all.p_b[at] = basis.p_b;
        all.q_a[at] = basis.q_a;
        all.q_b[at] = basis.q_b;
        all.lead[at] = basis.lead;
        all.length[at] = first_distance(degree) + batch.burst - 1;
      }
      busy = busy || generator != 0;
    }
  }
  return reaches;
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burstcode {

HWY_EXPORT(walk_batch);

std::vector<CandidateReach> reaches_by_walk(const Batch& batch) {
  return HWY_DYNAMIC_DISPATCH(walk_batch)(batch);
}

}  // namespace burstcode
#endif
