// The first stage for degrees above 63, and for detection. Each thread walks one polynomial with no
// family, and for detection its reversal too. It takes another as soon as its own has ended.
#pragma once

#include "rounds.cuh"
#include "search/cost_estimate.h"
#include "slice.cuh"
#include "walk_step.cuh"

namespace burstcode::gpu {

template <class Row>
struct alignas(16) SingleWalker {
  scalar::Basis<Row> basis;
  std::uint32_t offset;
  int length;  ///< It reaches this far already, this way round.
  int limit;   ///< The most that it may reach.
  int turned;  ///< 1 while its reversal walks.
};

struct SingleWalkRound {
  int skew;
  int refill_steps;
  int steps;  ///< For each candidate, before it is parked.
};

template <class Row>
__device__ __forceinline__ void start_walk(const Slice& slice, int skew, Polynomial generator,
                                           SingleWalker<Row>& walker) {
  walker.basis = scalar::skewed_basis<Row>(generator, slice.degree, skew);
  walker.length = first_distance(slice.degree + skew) + slice.burst - 1;
}

/// Starts or resumes the candidate with an index. False if it is left out as a reversal.
template <class Row>
__device__ __forceinline__ bool take_walker(const Slice& slice, int skew,
                                            const List<SingleWalker<Row>>& resumed,
                                            std::uint32_t index, SingleWalker<Row>& walker) {
  if (resumed.items != nullptr) {
    walker = resumed.items[index];
    return true;
  }
  walker.offset = slice.begin + index;
  walker.limit = slice.last_length;
  walker.turned = 0;
  const Polynomial generator = slice.wide_generator(walker.offset);
  start_walk(slice, skew, generator, walker);
  return slice.with_reversals || generator <= wide_mirror(generator, slice.degree);
}

template <class Row>
__global__ void __launch_bounds__(block_threads)
    walk_single(Slice slice, SingleWalkRound round, List<SingleWalker<Row>> resumed,
                List<SingleWalker<Row>> parked, List<Reached> reached) {
  WarpShare share(resumed.items != nullptr ? resumed.size() : slice.count());
  const int fatal = fatal_lead(slice.degree + round.skew, slice.burst + round.skew);
  SingleWalker<Row> walker{};
  int allowance = 0;
  for (bool held = false; any_lane(held) || !share.spent();) {
    std::uint32_t index = 0;
    if (share.take(!held, index)) {
      held = take_walker(slice, round.skew, resumed, index, walker);
      allowance = round.steps;
    }
    const int lived = walk<1>(walker.basis, round.refill_steps, fatal);
    walker.length += held ? lived : 0;
    allowance -= held ? round.refill_steps : 0;
    const bool ended = held && (lived < round.refill_steps || walker.length >= walker.limit);
    if (ended) walker.limit = min(walker.limit, walker.length);
    const bool good = ended && walker.limit >= slice.first_length;
    const bool turns = good && round.skew > 0 && walker.turned == 0;
    reached.add(good && !turns, {walker.offset, walker.limit});
    if (turns) {
      walker.turned = 1;
      start_walk(slice, round.skew, wide_mirror(slice.wide_generator(walker.offset), slice.degree),
                 walker);
    }
    const bool goes_on = (held && !ended) || turns;
    parked.add(goes_on && allowance <= 0, walker);
    held = goes_on && allowance > 0;
  }
}

class SingleWalkStage {
 public:
  void run(Submission& submission, const Slice& slice, int skew, const List<Reached>& reached) {
    if (walk_fits_32_bits(slice.degree, slice.burst))
      return run_rounds<std::uint32_t>(submission, slice, skew, reached);
    if (walk_fits_64_bits(slice.degree, slice.burst))
      return run_rounds<std::uint64_t>(submission, slice, skew, reached);
    run_rounds<Uint128>(submission, slice, skew, reached);
  }

 private:
  template <class Row>
  void run_rounds(Submission& submission, const Slice& slice, int skew,
                  const List<Reached>& reached) {
    const double hazard = CostEstimate(Method::lattice, slice.burst, slice.degree - skew).hazard();
    const SingleWalkRound round{skew, static_cast<int>(std::min(std::sqrt(12 / hazard), 32.0)),
                                submission.limits.thread_steps};
    const double most_steps = (skew > 0 ? 2.0 : 1.0) * (slice.last_length + round.refill_steps);
    const auto launch = [&](const List<SingleWalker<Row>>& resumed,
                            const List<SingleWalker<Row>>& parked) {
      submission.launch(walk_single<Row>,
                        {.name = "walk_single",
                         .input = resumed.items != nullptr ? Input(resumed) : slice.count()},
                        slice, round, resumed, parked, reached);
    };
    rounds_.run(submission, count_rounds(slice.count(), most_steps, hazard, round.steps),
                {.candidates = slice.count(), .steps_each = 1.0 * round.steps},
                List<SingleWalker<Row>>{}, launch);
  }

  Rounds rounds_;
};

}  // namespace burstcode::gpu
