// The first stage for degrees above 63, and for detection. Each thread walks one polynomial with no
// family, and for detection its reversal too. It takes another as soon as its own has ended.
#pragma once

#include "rounds.cuh"
#include "search/work_model.h"
#include "slice.cuh"
#include "walk_step.cuh"

namespace burstcode::gpu {

template <class Row>
struct alignas(16) Lone {
  scalar::Basis<Row> basis;
  std::uint32_t offset;
  int length;  ///< It reaches this far already, this way round.
  int limit;   ///< The most that it may reach.
  int turned;  ///< 1 while its reversal walks.
};

struct LoneRound {
  int skew;
  int stint;
  int steps;  ///< For each candidate, before it is parked.
};

template <class Row>
__device__ __forceinline__ void start_walk(const Slice& slice, int skew, Polynomial generator,
                                           Lone<Row>& lone) {
  lone.basis = scalar::skewed_basis<Row>(generator, slice.degree, skew);
  lone.length = first_distance(slice.degree + skew) + slice.burst - 1;
}

/// Starts or resumes the candidate with an index. False if it is left out as a reversal.
template <class Row>
__device__ __forceinline__ bool take_lone(const Slice& slice, int skew,
                                          const List<Lone<Row>>& resumed, std::uint32_t index,
                                          Lone<Row>& lone) {
  if (resumed.items != nullptr) {
    lone = resumed.items[index];
    return true;
  }
  lone.offset = slice.begin + index;
  lone.limit = slice.last_length;
  lone.turned = 0;
  const Polynomial generator = slice.wide_generator(lone.offset);
  start_walk(slice, skew, generator, lone);
  return slice.with_reversals || generator <= wide_mirror(generator, slice.degree);
}

template <class Row>
__global__ void __launch_bounds__(block_threads)
    walk_alone(Slice slice, LoneRound round, List<Lone<Row>> resumed, List<Lone<Row>> parked,
               List<Reached> reached) {
  WarpShare share(resumed.items != nullptr ? resumed.size() : slice.count());
  const int fatal = fatal_lead(slice.degree + round.skew, slice.burst + round.skew);
  Lone<Row> lone{};
  int allowance = 0;
  for (bool held = false; any_lane(held) || !share.spent();) {
    std::uint32_t index = 0;
    if (share.take(!held, index)) {
      held = take_lone(slice, round.skew, resumed, index, lone);
      allowance = round.steps;
    }
    const int lived = walk<1>(lone.basis, round.stint, fatal);
    lone.length += held ? lived : 0;
    allowance -= held ? round.stint : 0;
    const bool ended = held && (lived < round.stint || lone.length >= lone.limit);
    if (ended) lone.limit = min(lone.limit, lone.length);
    const bool good = ended && lone.limit >= slice.first_length;
    const bool turns = good && round.skew > 0 && lone.turned == 0;
    reached.add(good && !turns, {lone.offset, lone.limit});
    if (turns) {
      lone.turned = 1;
      start_walk(slice, round.skew, wide_mirror(slice.wide_generator(lone.offset), slice.degree),
                 lone);
    }
    const bool goes_on = (held && !ended) || turns;
    parked.add(goes_on && allowance <= 0, lone);
    held = goes_on && allowance > 0;
  }
}

class LoneStage {
 public:
  void run(Flight& flight, const Slice& slice, int skew, const List<Reached>& reached) {
    if (walk_fits_32_bits(slice.degree, slice.burst))
      return run_rounds<std::uint32_t>(flight, slice, skew, reached);
    if (walk_fits_64_bits(slice.degree, slice.burst))
      return run_rounds<std::uint64_t>(flight, slice, skew, reached);
    run_rounds<Uint128>(flight, slice, skew, reached);
  }

 private:
  template <class Row>
  void run_rounds(Flight& flight, const Slice& slice, int skew, const List<Reached>& reached) {
    const double hazard = WorkModel(Method::lattice, slice.burst, slice.degree - skew).hazard();
    const LoneRound round{skew, static_cast<int>(std::min(std::sqrt(12 / hazard), 32.0)),
                          flight.limits.thread_steps};
    const double most_steps = (skew > 0 ? 2.0 : 1.0) * (slice.last_length + round.stint);
    const auto launch = [&](const List<Lone<Row>>& resumed, const List<Lone<Row>>& parked) {
      flight.launch(walk_alone<Row>,
                    {.name = "walk_alone",
                     .input = resumed.items != nullptr ? Input(resumed) : slice.count()},
                    slice, round, resumed, parked, reached);
    };
    rounds_.run(flight, count_rounds(slice.count(), most_steps, hazard, round.steps),
                {slice.count(), 1, 1.0 * round.steps}, List<Lone<Row>>{}, launch);
  }

  Rounds rounds_;
};

}  // namespace burstcode::gpu
