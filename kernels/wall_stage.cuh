// The first stage of method lattice by the number wall, for any degree and for detection. Each
// thread keeps a wall in shared memory, and saves it to global memory if its launch ends first.
#pragma once

#include "filters/cost_estimate.h"
#include "rounds.cuh"
#include "wall_thread.cuh"

namespace burstcode::gpu {

/// A block of threads is one warp, so that as many walls as possible fit in a multiprocessor.
struct WallRound {
  std::uint32_t block_walls;  ///< Fewer than a warp's threads, if that many would not fit.
  int stride;  ///< The words between two walls. It is odd, which avoids shared memory's conflicts.
  int stints;  ///< For each thread, before it is parked.
  LaneBits* saved;  ///< Word i of thread t's wall is at i * threads + t.
};

/// For a whole warp: lists the candidates in each thread's `lanes`.
__device__ __forceinline__ void list_lanes(const Slice& slice, const WallJob& job,
                                           const WallThread& wall, LaneBits lanes,
                                           ListWriter<Reached>& finished) {
  for (; any_lane(lanes != 0); lanes &= lanes - 1) {
    Reached item{};
    if (lanes != 0) {
      const int lane = __ffs(static_cast<int>(lanes)) - 1;
      item = {wall.index_in(lane) - static_cast<std::uint32_t>(slice.base), wall.reach_in(lane)};
    }
    finished.add(lanes != 0 && job.runs.wants(slice.base + item.offset), item);
  }
}

/// `resumed` has no memory in the first round, which starts the job's threads.
__global__ void __launch_bounds__(warp_lanes)
    wall_round(Slice slice, WallJob job, WallRound round, List<WallState> resumed,
               List<WallState> parked, List<Reached> reached) {
  extern __shared__ LaneBits walls[];
  __shared__ Reached writer_storage[1][2 * warp_lanes];
  ListWriter<Reached> finished(reached, writer_storage);
  LaneBits* const memory = walls + lane() * round.stride;
  const std::uint32_t count = resumed.items != nullptr ? resumed.size() : job.threads;
  for (std::uint32_t first = blockIdx.x * round.block_walls; first < count;
       first += gridDim.x * round.block_walls) {
    WallThread wall(job, memory);
    const bool present = lane() < round.block_walls && first + lane() < count;
    if (present && resumed.items != nullptr) {
      wall.state = resumed.items[first + lane()];
      for (int word = 0; word < job.layout.words; ++word)
        memory[word] = round.saved[word * job.threads + wall.state.thread];
    } else if (present) {
      for (int word = 0; word < job.layout.words; ++word) memory[word] = 0;
      wall.start(first + lane());
    }
    for (int stint = 0; stint < round.stints && any_lane(wall.state.busy != 0); ++stint) {
      const bool working = wall.state.busy != 0;
      const LaneBits ended = working ? wall.run_stint() : 0;
      list_lanes(slice, job, wall, ended & wall.state.reached, finished);
      if (working) wall.refill(ended);
    }
    if (wall.state.busy != 0) {
      for (int word = 0; word < job.layout.words; ++word)
        round.saved[word * job.threads + wall.state.thread] = memory[word];
    }
    parked.add(wall.state.busy != 0, wall.state);
  }
  finished.flush();
}

class WallStage {
 public:
  /// The slice's indices must differ only in their lowest 31 bits.
  void run(Submission& submission, const Slice& slice, int skew, const List<Reached>& reached) {
    const WallQuestion question{.degree = slice.degree,
                                .burst = slice.burst,
                                .skew = skew,
                                .first_length = slice.first_length,
                                .last_length = slice.last_length,
                                .begin = slice.base + slice.begin,
                                .end = slice.base + slice.end,
                                .high_terms = slice.high_terms};
    const WallLayout layout(question, wall_stint, wall_stint);
    WallRound round{.block_walls = 0,
                    .stride = layout.words | 1,
                    .stints = std::max(1, submission.limits.thread_steps / wall_stint),
                    .saved = nullptr};
    round.block_walls = std::min<int>(warp_lanes, most_shared_words / round.stride);
    const std::size_t shared_bytes = sizeof(LaneBits) * round.stride * round.block_walls;
    const int blocks = submission.stream.resident_blocks(wall_round, warp_lanes, shared_bytes);
    const WallJob job =
        plan_job(question, layout, slice.with_reversals, blocks * round.block_walls);
    const RoundCount rounds = rounds_for(job, slice.last_length, round.stints);
    if (rounds.most > 1) {
      const std::size_t words = std::size_t{job.threads} * layout.words;
      if (!saved_.holds<LaneBits>(words)) submission.stream.wait();
      round.saved = saved_.reserve<LaneBits>(words);
    }

    const auto launch = [&](const List<WallState>& resumed, const List<WallState>& parked) {
      Launch work{.name = "wall_round",
                  .input = resumed.items != nullptr ? Input(resumed) : job.threads,
                  .block_items = round.block_walls,
                  .threads = warp_lanes,
                  .shared_bytes = shared_bytes,
                  .candidates_each = job.tiles_each};
      submission.launch(wall_round, work, slice, job, round, resumed, parked, reached);
    };
    rounds_.run(submission, rounds, {.candidates = job.threads}, List<WallState>{}, launch);
  }

 private:
  /// Every device gives a block 48 KiB without being asked. The list's writer takes a little.
  static constexpr int most_shared_words = (47 << 10) / sizeof(LaneBits);

  /// A warp goes on until its last lane has ended, so each lane should have several candidates.
  static constexpr std::uint32_t fewest_for_a_thread = 4 * wall_lanes;

  /// Shares the slice among as many threads as the device holds at once. More would only add to
  /// the time in which the last lanes end.
  static WallJob plan_job(const WallQuestion& question, const WallLayout& layout,
                          bool with_reversals, std::uint32_t resident_threads) {
    const int size_bits = static_cast<int>(std::bit_width(question.end - question.begin));
    const WallRuns runs(question, with_reversals, std::clamp(size_bits - 9, 0, 5), 0);
    const auto tiles = static_cast<std::uint32_t>(runs.count / runs.in_tile);
    const std::uint32_t parts = std::max(1U, resident_threads / runs.in_tile);
    const std::uint32_t tiles_each = std::max(fewest_for_a_thread, (tiles + parts - 1) / parts);
    const int last_step = question.first_length - question.burst - 1;
    return {.layout = layout,
            .runs = runs,
            .tiles = tiles,
            .tiles_each = tiles_each,
            .threads = (tiles + tiles_each - 1) / tiles_each * runs.in_tile,
            .goal_age = last_step / wall_stint,
            .goal_steps = last_step % wall_stint + 1};
  }

  static RoundCount rounds_for(const WallJob& job, int last_length, int stints) {
    const WallLayout& layout = job.layout;
    const CostEstimate cost(Method::lattice, layout.burst, layout.degree,
                            layout.burst + layout.skew);
    // Every lane is busy until the thread's last candidate starts.
    const double turns = (std::min(job.tiles_each, job.tiles) - 1) / double{wall_lanes};
    const double likely_steps =
        turns * (layout.burst + cost.mean_steps(last_length)) + cost.longest_steps(last_length);
    return {.most = std::ceil((turns + 1) * (layout.last_age + 1) / stints),
            .likely = likely_steps / wall_stint / stints};
  }

  Rounds rounds_;
  Buffer saved_;
};

}  // namespace burstcode::gpu
