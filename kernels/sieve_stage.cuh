// The second stage of both methods: each thread sieves one polynomial for wrapping bursts at a run
// of lengths, and lists the goals that it may still fill.
#pragma once

#include <optional>
#include <vector>

#include "stage.cuh"

namespace burstcode::gpu {

/// Neighbouring goals, one for each bit of a word.
struct Segment {
  static constexpr int span = 64;

  const Goal* goals;
  std::uint32_t first_goal;
  int count;
  int depth;
};

/// Clears the bit of each goal that fails with the inside burst at one place.
template <class Wide>
__device__ __forceinline__ std::uint64_t sift_place(const Slice& slice, const Segment& segment,
                                                    Wide taps, Wide column, int place,
                                                    std::uint64_t passed) {
  constexpr int width = 8 * sizeof(Wide);
  const Wide top = Wide{1} << (slice.degree - 1);
  const std::uint32_t upper_bits = sieve_upper_bits(place);
  std::uint32_t window[max_sieve_depth] = {};
  int length = segment.goals[0].length - segment.depth;
  for (int index = 0; index < segment.count && passed >> index != 0; ++index) {
    const Goal goal = segment.goals[index];
    for (; length < goal.length; ++length, column = scalar::times_x(column, taps, top)) {
      const Wide aligned = column << (width - slice.degree);
      const auto upper = static_cast<std::uint32_t>(aligned >> (width - sieve_bits));
      const auto lower =
          static_cast<std::uint32_t>((aligned << slice.burst) >> (width - sieve_bits));
      scalar::slide(window, (upper & upper_bits) | (lower & ~upper_bits));
    }
    const int usable = lesser(segment.depth, sieve_room(slice.degree, length, place));
    std::uint32_t threshold = sieve_threshold(sieve_level(slice.degree, slice.burst, goal) - 1);
    bool failed = false;
    BURSTCODE_UNROLL
    for (int age = 0; age < max_sieve_depth; ++age, threshold >>= 1)
      failed |= age < usable && window[age] < threshold;
    if (failed) passed &= ~(std::uint64_t{1} << index);
  }
  return passed;
}

template <class Wide>
__global__ void sieve(Slice slice, Segment segment, const std::uint64_t* reached,
                      std::uint32_t count, KeyList pairs) {
  BURSTCODE_GRID_LOOP(index, count) {
    const std::uint64_t key = reached[index];
    std::uint64_t passed = 0;
    for (int goal = 0; goal < segment.count && segment.goals[goal].length <= rank_of(key); ++goal)
      passed = 2 * passed + 1;
    std::uint64_t generator = slice.generator(offset_of(key));
    // The block's far end is the near end of the reversal.
    for (int end = 0; end < 2 && segment.depth > 0 && passed != 0;
         ++end, generator = mirror(generator, slice.degree)) {
      const auto taps = static_cast<Wide>(generator);
      const Wide column =
          scalar::column_at(segment.goals[0].length - segment.depth, taps, slice.degree);
      for (int place = 0; place < usable_sieve_places(slice.degree, slice.burst); ++place) {
        passed = sift_place(slice, segment, taps, column, place, passed);
      }
    }
    for (std::uint32_t goal = segment.first_goal; passed != 0; ++goal, passed >>= 1) {
      if ((passed & 1) != 0) pairs.add(make_key(goal, offset_of(key)));
    }
  }
}

/// `device_goals` is a copy of `goals`. Returns the number of pairs, or nothing if they overflow.
inline std::optional<std::uint32_t> run_sieve(const Context& context, const Slice& slice,
                                              const std::vector<Goal>& goals,
                                              const Goal* device_goals, const KeyList& reached,
                                              KeyList pairs) {
  Queue& queue = context.queue;
  const std::uint32_t reached_count = queue.download(reached.count, 1).front();
  if (reached_count == 0) return 0;
  // Sorted by reach, the threads of a warp have about as many columns each.
  queue.sort(reached.keys, reached_count);
  queue.zero(pairs.count);
  const auto kernel = slice.degree <= 32 ? sieve<std::uint32_t> : sieve<std::uint64_t>;
  constexpr double steps_each = 4.0 * sieve_places * (Segment::span + max_sieve_depth);
  const auto most_threads =
      static_cast<std::uint32_t>(std::clamp(context.limits.launch_work / steps_each, 1.0, 1e7));
  std::uint32_t listed = 0;
  for (std::uint32_t next = 0; next < goals.size() && !context.cancel.stop_requested();) {
    Segment segment{device_goals + next, next, 0, 0};
    for (; next < goals.size() &&
           goals[next].length - goals[segment.first_goal].length < Segment::span;
         ++next) {
      ++segment.count;
      segment.depth = std::max(segment.depth, sieve_depth(slice.degree, slice.burst, goals[next]));
    }
    for (std::uint32_t first = 0; first < reached_count; first += most_threads) {
      const std::uint32_t count = std::min(most_threads, reached_count - first);
      queue.launch(kernel, {count}, slice, segment, reached.keys + first, count, pairs);
      listed = queue.download(pairs.count, 1).front();
      if (listed > pairs.capacity) return std::nullopt;
    }
  }
  return listed;
}

}  // namespace burstcode::gpu
