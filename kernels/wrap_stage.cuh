// The last stage of both methods: each thread takes one polynomial and one goal, and tries every
// wrapping burst against every inside burst.
#pragma once

#include <vector>

#include "stage.cuh"

namespace burstcode::gpu {

/// Column wrap - 2 and the block's last column, each divided by x^position.
struct EndColumns {
  std::uint64_t head;
  std::uint64_t tail;
};

/// Part of one sweep over the inside burst's positions.
struct WrapRound {
  int sweep;
  int done;
  int positions;
};

/// `size` is at least wrap - 1. The window's loop is unrolled to it, and so stays in registers.
template <class Wide, class Narrow, int size>
__device__ __forceinline__ bool wraps_collide(Wide head, Wide tail, Wide half, int burst, int wrap,
                                              WrapColumns usable) {
  Narrow window[size] = {};
  Wide column = head;
  for (int index = usable.head; index < wrap - 1; ++index)
    column = scalar::over_x(column, half, Wide{1});
  for (int index = 0; index < usable.head + usable.tail;
       ++index, column = scalar::over_x(column, half, Wide{1})) {
    if (index == usable.head) column = tail;
    auto newest = static_cast<Narrow>(column >> burst);
    Narrow entering = newest;
    BURSTCODE_UNROLL
    for (int age = 0; age < size; ++age) {
      if (age >= wrap - 1) break;
      const Narrow older = window[age];
      window[age] = entering;
      entering = scalar::eliminate(newest, older);
    }
    if (newest == 0) return true;
  }
  return false;
}

template <class Wide, class Narrow, int size>
__global__ void wrap_round(Slice slice, WrapRound round, const Goal* goals,
                           const std::uint64_t* pairs, EndColumns* ends, Worklist list) {
  BURSTCODE_GRID_LOOP(index, list.count) {
    const std::uint32_t pair = list.items[index];
    const Goal goal = goals[rank_of(pairs[pair])];
    const Sweep sweep = wrap_sweep(round.sweep, slice.degree, slice.burst, goal.length);
    list.keep[index] = 1;
    if (goal.wrap == 1 || round.done >= sweep.count) continue;

    const std::uint64_t generator = slice.generator(offset_of(pairs[pair]));
    const auto half = static_cast<Wide>(generator >> 1);
    auto head = static_cast<Wide>(ends[pair].head);
    auto tail = static_cast<Wide>(ends[pair].tail);
    if (round.done == 0) {
      head = Wide{1} << (goal.wrap - 2);
      for (int step = 0; step < sweep.first; ++step) head = scalar::over_x(head, half, Wide{1});
      tail = scalar::column_at(goal.length - 1 - sweep.first, static_cast<Wide>(generator),
                               slice.degree);
    }
    for (int done = round.done; done < lesser(round.done + round.positions, sweep.count); ++done) {
      const WrapColumns usable = wrap_columns(sweep.first + done * sweep.stride, slice.burst, goal);
      if (wraps_collide<Wide, Narrow, size>(head, tail, half, slice.burst, goal.wrap, usable)) {
        list.keep[index] = 0;
        break;
      }
      for (int step = 0; step < sweep.stride; ++step) {
        head = scalar::over_x(head, half, Wide{1});
        tail = scalar::over_x(tail, half, Wide{1});
      }
    }
    ends[pair] = {head, tail};
  }
}

static __global__ void list_all(Worklist list) {
  BURSTCODE_GRID_LOOP(index, list.count) {
    list.items[index] = index;
  }
}

static __global__ void gather(Worklist list, const std::uint64_t* pairs, std::uint64_t* listed) {
  BURSTCODE_GRID_LOOP(index, list.count) {
    listed[index] = pairs[list.items[index]];
  }
}

class WrapStage {
 public:
  /// The keys of the pairs that pass, in ascending order.
  std::vector<std::uint64_t> run(const Context& context, const Slice& slice,
                                 const std::vector<Goal>& goals, const Goal* device_goals,
                                 std::uint64_t* pairs, std::uint32_t count) {
    if (count == 0) return {};
    Queue& queue = context.queue;
    // Sorted by goal, the threads of a warp have the same positions and the same wrap.
    queue.sort(pairs, count);
    EndColumns* ends = ends_.reserve(count);
    Worklist list = queue.new_worklist(count);
    queue.launch(list_all, {count}, list);
    int tried = 0;
    for (int sweep = 0; sweep < sweep_count; ++sweep) {
      int wrap = 1;
      int positions = 0;
      for (const Goal goal : goals) {
        if (goal.wrap == 1) continue;
        wrap = std::max(wrap, goal.wrap);
        positions =
            std::max(positions, wrap_sweep(sweep, slice.degree, slice.burst, goal.length).count);
      }
      for (WrapRound round{sweep, 0, 0}; round.done < positions && context.busy(list);
           round.done += round.positions) {
        // Rounds grow as the pairs that are left prove hardy.
        round.positions =
            std::clamp(context.launch_steps(list.count) / (wrap * wrap / 4 + 1), 1, tried + 1);
        tried += std::min(round.positions, positions);
        queue.launch(kernel_for(slice, wrap), {list.count}, slice, round, device_goals, pairs, ends,
                     list);
        queue.compact(list);
      }
    }
    queue.launch(gather, {list.count}, list, pairs, passed_.reserve(list.count));
    return queue.download(passed_.data(), list.count);
  }

 private:
  using Kernel = void (*)(Slice, WrapRound, const Goal*, const std::uint64_t*, EndColumns*,
                          Worklist);

  static Kernel kernel_for(const Slice& slice, int wrap) {
    if (slice.degree <= 32) return wrap_round<std::uint32_t, std::uint32_t, 15>;
    if (slice.degree - slice.burst <= 32 && wrap <= 24)
      return wrap_round<std::uint64_t, std::uint32_t, 23>;
    return wrap_round<std::uint64_t, std::uint64_t, 30>;
  }

  Buffer<EndColumns> ends_;
  Buffer<std::uint64_t> passed_;
};

}  // namespace burstcode::gpu
