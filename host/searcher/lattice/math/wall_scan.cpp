// The number wall of one polynomial, with another stretch of its series in each lane. A collision
// depends only on the last r + 1 terms, so a lane may start anywhere if it ignores its first steps.
#include <algorithm>
#include <optional>
#include <vector>

#include "common/math/residue.h"
#include "searcher/lattice/math/reach.h"
#include "searcher/lattice/math/wall_layout.h"

namespace burstcode {
namespace one_series {
namespace {

/// Every 64-bit processor has vectors of this size, so no choice of target is needed.
using LaneBits [[gnu::vector_size(16)]] = std::uint64_t;
constexpr int stretches = 128;
constexpr int unrolled = 8;
constexpr int stint = 64;

#include "searcher/lattice/math/gates.inc"

template <class Formula>
BURSTCODE_SHARED LaneBits gate(LaneBits first, LaneBits second, LaneBits third) {
  return Formula::of(first, second, third);
}

#include "searcher/lattice/math/wall_math.inc"

Uint128 as_number(LaneBits word) {
  return (Uint128{word[1]} << 64) | word[0];
}

class Sweeper {
 public:
  Sweeper(Polynomial generator, int burst)
      : generator_(generator),
        layout_({.degree = degree(generator),
                 .burst = burst,
                 .skew = 0,
                 .first_length = burst + 1,
                 .last_length = burst + 1,
                 .begin = 0,
                 .end = 1},
                unrolled, stint),
        warm_up_((layout_.degree / stint + 1) * stint) {
    layout_.share_taps_of(generator);
  }

  /// The first step with a collision, among the stretches from `first` on.
  std::optional<std::int64_t> first_collision(std::int64_t first, int stretch) {
    memory_.assign(layout_.words, LaneBits{});
    const NumberWall<unrolled, 2> wall(layout_, memory_.data());
    wall.set_taps(generator_);
    start_series(wall.past_terms(), first - warm_up_, stretch);
    std::optional<std::int64_t> found;
    Uint128 earlier_lanes = ~Uint128{0};
    for (int step = -warm_up_; step < stretch && earlier_lanes != 0; step += unrolled) {
      const int in_stint = (step + warm_up_) % stint;
      if (in_stint == 0 && step > -warm_up_) wall.start_stint(LaneBits{});
      LaneBits collisions[unrolled];
      wall.advance(in_stint, collisions);
      for (int at = 0; at < unrolled && step >= 0; ++at) {
        const Uint128 failed = as_number(collisions[at]) & earlier_lanes;
        if (failed == 0) continue;
        const Uint128 earliest = failed & (0 - failed);
        found = first + std::int64_t{degree(earliest)} * stretch + step + at;
        earlier_lanes = earliest - 1;
      }
    }
    return found;
  }

 private:
  /// Term t of the series, from 0, is the top term of x^(t + r - 1). So the r terms that end with
  /// it are those of x^t and the powers after it.
  void start_series(LaneBits* terms, std::int64_t first, int stretch) const {
    const Modulus<Polynomial> modulus(generator_);
    const Polynomial to_next_lane = modulus.power_of_x(stretch);
    Polynomial start = modulus.power_of_x(first);
    for (int lane = 0; lane < stretches; ++lane, start = modulus.product(start, to_next_lane)) {
      Polynomial power = start;
      for (int term = 0; term < layout_.degree; ++term, power = modulus.times_x(power))
        terms[term][lane / 64] |= static_cast<std::uint64_t>(power >> (layout_.degree - 1))
                                  << (lane % 64);
    }
  }

  Polynomial generator_;
  WallLayout layout_;
  int warm_up_;
  std::vector<LaneBits> memory_;
};

}  // namespace
}  // namespace one_series

std::int64_t reach_by_wall(Polynomial generator, int burst, std::int64_t reached,
                           std::int64_t limit, ScanProgress& progress) {
  using one_series::stint;
  using one_series::stretches;
  constexpr std::int64_t longest_stretch = 1 << 13;
  one_series::Sweeper sweeper(generator, burst);
  while (reached < limit) {
    // A sweep at most doubles the length, so that little of it lies past the collision.
    const std::int64_t wanted = std::min({reached, limit - reached, stretches * longest_stretch});
    const auto stretch = static_cast<int>((wanted - 1) / stretches / stint + 1) * stint;
    if (const auto step = sweeper.first_collision(reached - burst, stretch))
      return std::min(*step + burst, limit);
    reached += std::int64_t{stretches} * stretch;
    progress.add(std::int64_t{stretches} * stretch);
  }
  return limit;
}

}  // namespace burstcode
