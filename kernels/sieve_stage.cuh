// The second stage of both methods: each thread sieves one polynomial for wrapping bursts at a run
// of lengths, and lists the goals that it may still fill.
#pragma once

#include <cub/block/block_radix_sort.cuh>
#include <cub/warp/warp_scan.cuh>

#include "columns.cuh"
#include "math/scalar_lanes.h"
#include "sieve_plan.h"
#include "slice.cuh"
#include "submission.cuh"

namespace burstcode::gpu {

/// The columns of H, one after another, with the inside burst's bits cut out.
template <class Wide>
struct CutColumns {
  Columns<Wide> columns;
  Wide column;
  std::uint32_t above_burst;
  int burst;

  __device__ __forceinline__ std::uint32_t take() {
    constexpr int down = Columns<Wide>::width - 32;
    const auto upper = static_cast<std::uint32_t>(column >> down);
    const auto lower = static_cast<std::uint32_t>((column << burst) >> down);
    column = columns.next(column);
    return ((upper & above_burst) | (lower & ~above_burst)) >> (32 - kept_bits);
  }
};

/// A word whose top bit is set if some column of the window is under its limit.
template <int depth>
__device__ __forceinline__ std::uint32_t shortfall(const std::uint32_t (&window)[depth],
                                                   std::uint32_t oldest_limit) {
  std::uint32_t differences = 0;
  BURSTCODE_UNROLL
  for (int age = 0; age < depth; ++age)
    differences |= window[age] + oldest_limit * (~0U << (depth - 1 - age));
  return differences;
}

/// A mask of those of a segment's first `lengths` that fail with the inside burst at one place.
template <int depth, class Wide>
__device__ __forceinline__ std::uint64_t failures_at(const Segment& segment, int lengths,
                                                     CutColumns<Wide> cut) {
  if constexpr (depth > 1) {
    if (segment.depth < depth) return failures_at<depth - 2>(segment, lengths, cut);
  }
  std::uint32_t window[depth] = {};
  BURSTCODE_UNROLL
  for (int filled = 0; filled < depth - 1; ++filled) scalar::slide(window, cut.take(), filled);
  std::uint64_t last_first = 0;
#pragma unroll 1
  for (int index = 0; index < lengths; ++index) {
    scalar::slide(window, cut.take());
    last_first = 2 * last_first + (shortfall(window, segment.limits[index]) >> 31);
  }
  return __brevll(last_first) >> (64 - lengths);
}

/// The goals of a segment that a candidate reaches and may fill, as a mask.
template <class Wide>
__device__ __forceinline__ std::uint64_t sieve_segment(const Slice& slice, const Segment& segment,
                                                       Reached candidate) {
  const int lengths = min(candidate.reach - segment.first_length + 1, segment.lengths);
  if (lengths <= 0) return 0;
  std::uint64_t passed = segment.goal_mask & (~std::uint64_t{0} >> (64 - lengths));
  if (segment.depth == 0) return passed;
  std::uint64_t generator = slice.generator(candidate.offset);
  const int places = min(thread_sieve_places, usable_sieve_places(slice.degree, slice.burst));
  // The reversal of the generator gives the same test at the block's other end.
#pragma unroll 1
  for (int end = 0; end < 2 && passed != 0; ++end, generator = mirror(generator, slice.degree)) {
    const Columns<Wide> columns(generator, slice.degree);
    const Wide first = columns.at(segment.first_length - segment.depth);
#pragma unroll 1
    for (int place = 0; place < places && passed != 0; ++place) {
      const CutColumns<Wide> cut{columns, first, ~(~0U >> (place * position_stride)), slice.burst};
      passed &=
          ~failures_at<max_sieve_depth>(segment, 64 - __clzll(static_cast<long long>(passed)), cut);
    }
  }
  return passed;
}

/// For a whole warp.
__device__ __forceinline__ void copy_segment(const Segment& from, Segment& to) {
  __syncwarp();
  if (lane() == 0) static_cast<SegmentSpan&>(to) = from;
  for (unsigned index = lane(); index < Segment::most_lengths; index += warp_lanes)
    to.limits[index] = from.limits[index];
  __syncwarp();
}

/// For a whole warp: a pair for each bit of each lane's `passed`.
__device__ __forceinline__ void list_pairs(const Segment& segment, std::uint32_t offset,
                                           std::uint64_t passed, const List<Pair>& pairs) {
  using Scan = cub::WarpScan<unsigned>;
  __shared__ Scan::TempStorage storage[block_warps];
  unsigned before = 0;
  unsigned total = 0;
  Scan(storage[warp_in_block()]).ExclusiveSum(__popcll(passed), before, total);
  __syncwarp();
  if (total == 0) return;
  for (Counter place = pairs.claim(total) + before; passed != 0; passed &= passed - 1) {
    const std::uint64_t shorter = segment.goal_mask & ~passed & (passed - 1);
    pairs.put(place++, make_pair(segment.first_goal + __popcll(shorter), offset));
  }
}

/// A block's share of the candidates at one time, sorted by reach so that the threads of a warp
/// have about as many columns each.
class SortedShare {
 public:
  static constexpr int items_each = 4;
  static constexpr int size = block_threads * items_each;
  static constexpr int rank_bits = 8;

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
    if (span == 0 || group.sieve_steps == 0) return;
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

template <class Wide>
__global__ void __launch_bounds__(block_threads)
    sieve(Slice slice, GoalGroup group, const Segment* segments, List<Reached> reached,
          List<Pair> pairs) {
  __shared__ Segment copies[block_warps];
  Segment& segment = copies[warp_in_block()];
  int copied = -1;
  const std::uint32_t count = reached.size();
  for (std::uint32_t first = blockIdx.x * SortedShare::size; first < count;
       first += gridDim.x * SortedShare::size) {
    SortedShare share(reached.items + first, count - first, group);
#pragma unroll 1
    for (int item = 0; item < SortedShare::items_each; ++item) {
      const Reached candidate = share.take();
      int next_length = group.first_length;
      for (int index = 0; index < group.segments && any_lane(candidate.reach >= next_length);
           ++index) {
        if (copied != index) copy_segment(segments[index], segment);
        copied = index;
        list_pairs(segment, candidate.offset, sieve_segment<Wide>(slice, segment, candidate),
                   pairs);
        next_length = segment.first_length + segment.lengths;
      }
    }
  }
}

/// `segments` are all those of the plan, on the device.
inline void run_sieve(Submission& submission, const Slice& slice, const GoalGroup& group,
                      const Segment* segments, const List<Reached>& reached,
                      const List<Pair>& pairs) {
  submission.launch(slice.degree <= 32 ? sieve<std::uint32_t> : sieve<std::uint64_t>,
                    {.name = "sieve", .input = reached, .block_items = SortedShare::size}, slice,
                    group, segments + group.first_segment, reached, pairs);
}

}  // namespace burstcode::gpu
