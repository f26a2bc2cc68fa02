// The second stage of both methods: each thread tries short far parts on one polynomial, at each
// end of the block, and lists the goals that it may still fill.
#pragma once

#include <cub/block/block_radix_sort.cuh>

#include "far_parts.cuh"
#include "slice.cuh"
#include "submission.cuh"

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

  /// The thread's next candidate. Past the end of the list it gives one with reach 0.
  __device__ __forceinline__ Reached take() {
    const std::uint32_t index = keys_[0] % (1U << index_bits);
    BURSTCODE_UNROLL
    for (int item = 1; item < items_each; ++item) keys_[item - 1] = keys_[item];
    return at(index);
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
                                                const List<Pair>& pairs) {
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
    pairs.add_each(passed, [&, goals = span->goal_mask, first = span->first_goal](int bit) {
      return make_pair(first + __popc(goals & ((1U << bit) - 1)), candidate.offset);
    });
  }
}

// The second launch bound stops ptxas from spilling registers in order to fit one more block.
template <class Wide>
__global__ void __launch_bounds__(block_threads, 2)
    sieve(Slice slice, GoalGroup group, const LengthSpan* spans, List<Reached> reached,
          List<Pair> pairs) {
  const std::uint32_t count = reached.size();
  for (std::uint32_t first = blockIdx.x * SortedShare::size; first < count;
       first += gridDim.x * SortedShare::size) {
    SortedShare share(reached.items + first, count - first, group);
#pragma unroll 1
    for (int item = 0; item < SortedShare::items_each; ++item)
      sieve_candidate<Wide>(slice, group, spans, share.take(), pairs);
  }
}

/// `spans` are all those of the plan, on the device.
inline void run_sieve(Submission& submission, const Slice& slice, const GoalGroup& group,
                      const LengthSpan* spans, const List<Reached>& reached,
                      const List<Pair>& pairs) {
  submission.launch(slice.degree <= 32 ? sieve<std::uint32_t> : sieve<std::uint64_t>,
                    {.name = "sieve", .input = reached, .block_items = SortedShare::size}, slice,
                    group, spans + group.first_span, reached, pairs);
}

}  // namespace burstcode::gpu
