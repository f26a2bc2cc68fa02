// The second stage of both methods: each thread tries short far parts on one polynomial, at each
// end of the block, and lists the goals that it may still fill.
#pragma once

#include <cub/block/block_radix_sort.cuh>

#include "lattice/far_parts.cuh"
#include "lattice/goal_job.cuh"
#include "runtime/reach_account.cuh"

namespace burstcode::gpu {

/// A block's share of the candidates at one time, sorted by reach so that the threads of a warp
/// have about as many columns each.
class SortedShare {
 public:
  static constexpr int items_each = 4;
  static constexpr int size = block_threads * items_each;
  static constexpr int rank_bits = 4;

  /// For a whole block.
  __device__ __forceinline__ SortedShare(const Reached* items, std::uint32_t count,
                                         const GoalGroup& group)
      : items_(items), count_(count) {
    const int span = group.last_length - group.first_length;
    const int coarseness = max(32 - __clz(span) - rank_bits, 0);
    BURSTCODE_UNROLL
    for (int item = 0; item < items_each; ++item) {
      const std::uint32_t index = item * block_threads + threadIdx.x;
      const int gain = min(max(at(index).reach - group.first_length, 0), span);
      keys_[item] = (gain >> coarseness << index_bits) | index;
    }
    if (group.spans == 1 || group.sieve_steps == 0) return;
    using Sort = cub::BlockRadixSort<std::uint32_t, block_threads, items_each>;
    __shared__ Sort::TempStorage storage;
    Sort(storage).SortBlockedToStriped(keys_, index_bits, index_bits + rank_bits);
    __syncthreads();
  }

  /// Gives the thread's next candidate. Past the end of the list it gives one with reach 0, and
  /// returns false.
  __device__ __forceinline__ bool take(Reached& candidate) {
    const std::uint32_t index = keys_[0] % (1U << index_bits);
    BURSTCODE_UNROLL
    for (int item = 1; item < items_each; ++item) keys_[item - 1] = keys_[item];
    candidate = at(index);
    return index < count_;
  }

 private:
  static constexpr int index_bits = 16;

  [[nodiscard]] __device__ __forceinline__ Reached at(std::uint32_t index) const {
    return index < count_ ? items_[index] : Reached{0, 0};
  }

  const Reached* items_;
  std::uint32_t count_;
  std::uint32_t keys_[items_each];
};

/// For a whole warp.
template <class Wide>
__device__ __forceinline__ void sieve_candidate(const Slice& slice, const GoalGroup& group,
                                                const LengthSpan* spans, Reached candidate,
                                                const List<Pair>& pairs, Recorder& recorder) {
  // No span is sieved at a higher degree, whose generators would not fit in a word.
  const int degree = min(slice.degree, max_narrow_degree);
  const std::uint64_t generator = candidate_at(slice.base + candidate.offset, degree);
  FarParts<Wide> end(generator, degree);
  // The reversal of the generator gives the same test at the block's other end.
  FarParts<Wide> other_end(mirror(generator, degree), degree);
  for (const LengthSpan* span = spans; span < spans + group.spans; ++span) {
    const int lengths = min(candidate.reach - span->first_length + 1, 32);
    if (!any_lane(lengths > 0)) return;
    LaneBits passed = lengths > 0 ? span->goal_mask & (~0U >> (32 - lengths)) : 0;
#pragma unroll 1
    for (int turn = 0; turn < 2 && span->most_slack > 0; ++turn) {
      passed &= span->most_slack == small_slack
                    ? end.template passes<small_slack>(*span, slice.burst)
                    : end.template passes<large_slack>(*span, slice.burst);
      const FarParts<Wide> done = end;
      end = other_end;
      other_end = done;
    }
    recorder.pass_each(
        pairs, passed, [&, goals = span->goal_mask, first = span->first_goal](int bit) {
          return make_pair(first + __popc(goals & ((1U << bit) - 1)), candidate.offset);
        });
  }
}

// The second launch bound stops ptxas from spilling registers in order to fit one more block.
template <class Wide>
__global__ void __launch_bounds__(block_threads, 2)
    sieve(AccountRef account, Slice slice, GoalGroup group, const LengthSpan* spans,
          List<Reached> reached, List<Pair> pairs) {
  const std::uint32_t count = reached.size();
  Recorder recorder(account, count);
  for (std::uint32_t first = blockIdx.x * SortedShare::size; first < count;
       first += gridDim.x * SortedShare::size) {
    SortedShare share(reached.items + first, count - first, group);
#pragma unroll 1
    for (int item = 0; item < SortedShare::items_each; ++item) {
      Reached candidate;
      const bool present = share.take(candidate);
      const auto before = static_cast<std::uint32_t>(recorder.passed_checksum());
      sieve_candidate<Wide>(slice, group, spans, candidate, pairs, recorder);
      if (recorder.drop(present, mark_of(candidate))) {
        recorder.hand_back(
            {.offset = candidate.offset,
             .place = candidate.reach,
             .detail = static_cast<std::uint32_t>(recorder.passed_checksum()) - before});
      }
    }
  }
  recorder.close();
}

/// The low half of the checksum of the pairs that the sieve should make of a candidate, by plain
/// columns of H.
inline std::uint32_t sieve_on_cpu(const GoalJob& job, Reached candidate) {
  const Slice& slice = job.slice;
  std::optional<std::array<BlockEnd, 2>> ends;
  const auto collides = [&](Goal goal) {
    const std::uint64_t generator = slice.generator(candidate.offset);
    if (!ends) {
      ends = {BlockEnd(generator, slice.burst, goal.length),
              BlockEnd(mirror(generator, slice.degree), slice.burst, goal.length)};
    }
    return std::ranges::any_of(*ends, [&](BlockEnd& end) {
      end.lengthen(goal.length);
      return end.short_part_collides(goal.wrap, longest_short_part(slice.degree, goal));
    });
  };
  Digest pairs;
  const LengthSpan* span = job.spans.data();
  for (std::uint32_t at = job.group.first_goal; job.has_goal(at); ++at) {
    const Goal goal = job.goals[at];
    if (goal.length > candidate.reach) break;
    if (goal.length >= span->first_length + span->lengths) ++span;
    const bool is_sieved =
        span->most_slack > 0 && slice.degree - slice.burst - goal.wrap <= span->most_slack;
    if (!is_sieved || !collides(goal)) pairs.add(mark_of(make_pair(at, candidate.offset)));
  }
  return static_cast<std::uint32_t>(pairs.checksum);
}

/// It also confirms the reach with which the first stage listed the candidate.
inline bool is_rightly_sieved(const GoalJob& job, const Decision& decision) {
  return (decision.place >= job.slice.last_length ||
          ends_there(job.slice, decision.offset, decision.place)) &&
         job.slice.has_candidate(decision.offset) &&
         decision.detail == sieve_on_cpu(job, {decision.offset, decision.place});
}

/// `spans` are all those of the plan, on the device.
inline StageId run_sieve(Submission& submission, const GoalJob& job, const LengthSpan* spans,
                         const Handover<Reached>& reached, const List<Pair>& pairs) {
  const StageId stage = submission.open({.name = "sieve",
                                         .source = reached.stage,
                                         .is_right = std::bind_front(is_rightly_sieved, job),
                                         .sampling = job.sampling,
                                         .decisions_each = job.group.goals_reached,
                                         .makes_pairs = true});
  submission.launch(stage, job.slice.degree <= 32 ? sieve<std::uint32_t> : sieve<std::uint64_t>,
                    {.most_items = reached.list.capacity, .block_items = SortedShare::size},
                    job.slice, job.group, spans + job.group.first_span, reached.list, pairs);
  return stage;
}

}  // namespace burstcode::gpu
