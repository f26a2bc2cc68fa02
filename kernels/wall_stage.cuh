// The first stage of method lattice by the number wall, for any degree and for detection. Each
// thread keeps a wall, in registers if it fits and otherwise in shared memory. It saves that to
// global memory if its launch ends first.
#pragma once

#include "filters/cost_estimate.h"
#include "register_wall.cuh"
#include "rounds.cuh"
#include "wall_thread.cuh"

namespace burstcode::gpu {

/// A block of threads is one warp, so that as many walls as possible fit in a multiprocessor.
struct WallRound {
  std::uint32_t block_walls;  ///< Fewer than a warp's threads, if that many would not fit.
  int stride;  ///< The words between two walls. It is odd, which avoids shared memory's conflicts.
  int stints;  ///< For each thread, before it is parked.
  LaneBits* saved;  ///< For each 32 threads, the first word of all their walls, then the second.
};

/// `resumed` has no memory in the first round, which starts the job's threads.
template <class Wall>
__global__ void __launch_bounds__(warp_lanes)
    wall_round(Slice slice, WallJob job, WallRound round, List<WallState> resumed,
               List<WallState> parked, List<Reached> reached) {
  extern __shared__ LaneBits walls[];
  LaneBits* const memory = walls + lane() * round.stride;
  const std::uint32_t count = resumed.items != nullptr ? resumed.size() : job.threads;
  for (std::uint32_t first = blockIdx.x * round.block_walls; first < count;
       first += gridDim.x * round.block_walls) {
    WallThread<Wall> wall(job, memory);
    const auto move_state = [&](auto move) {
      LaneBits* saved =
          round.saved + wall.state.thread % warp_lanes +
          wall.state.thread / warp_lanes * warp_lanes * (job.shared_words + Wall::register_words);
#pragma unroll 1
      for (int word = 0; word < job.shared_words; ++word, saved += warp_lanes)
        move(memory[word], *saved);
      wall.wall().for_each_register([&](LaneBits& word) {
        move(word, *saved);
        saved += warp_lanes;
      });
    };
    const bool has_memory = lane() < round.block_walls;
#pragma unroll 1
    for (int word = 0; has_memory && word < job.shared_words; ++word) memory[word] = 0;
    if (has_memory && first + lane() < count) {
      if (resumed.items == nullptr) {
        wall.start(first + lane());
      } else {
        wall.state = resumed.items[first + lane()];
        move_state([](LaneBits& word, const LaneBits& saved) { word = saved; });
      }
    }
    const bool wants_all = wall.wants_all();
    for (int stint = 0; stint < round.stints && any_lane(wall.state.busy != 0); ++stint) {
      // If an idle thread skipped the stint, the others would have to copy all their registers.
      const bool working = Wall::register_words > 0 || wall.state.busy != 0;
      const LaneBits ended = working ? wall.run_stint() : 0;
      reached.add_each(ended & wall.state.reached, [&](int lane) {
        // The list's places are claimed first, so an unwanted index is listed with no reach.
        const std::uint32_t offset = wall.index_in(lane) - static_cast<std::uint32_t>(slice.base);
        const bool wanted = wants_all || job.runs.wants(slice.base + offset);
        return Reached{offset, wanted ? wall.reach_in(lane) : 0};
      });
      if (working) wall.refill(ended);
    }
    if (wall.state.busy != 0)
      move_state([](const LaneBits& word, LaneBits& saved) { saved = word; });
    parked.add(wall.state.busy != 0, wall.state);
  }
}

class WallStage {
 public:
  /// The most indices outside a slice that can be listed, from the tiles at its two ends.
  static std::size_t strays_of(const Slice& slice) {
    return 2 * ((std::size_t{1} << low_bits_for(slice.count())) - 1);
  }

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
    // With fewer rows, there are registers for more diagonals at a time.
    run_first_of<RegisterWall<16, 36, 16>, RegisterWall<20, 44, 8>, RegisterWall<26, 60, 4>,
                 SharedWall>(submission, slice, question, reached);
  }

 private:
  template <class Wall, class... Larger>
  void run_first_of(Submission& submission, const Slice& slice, const WallQuestion& question,
                    const List<Reached>& reached) {
    if constexpr (sizeof...(Larger) > 0) {
      if (!Wall::can_take(question))
        return run_first_of<Larger...>(submission, slice, question, reached);
    }
    run_as<Wall>(submission, slice, question, reached);
  }

  template <class Wall>
  void run_as(Submission& submission, const Slice& slice, const WallQuestion& question,
              const List<Reached>& reached) {
    const WallLayout layout(question, Wall::turn_steps, stint_for<Wall>(question));
    const int shared_words = Wall::shared_words(layout);
    WallRound round{.block_walls = 0,
                    .stride = shared_words | 1,
                    .stints = std::max(1, submission.limits.thread_steps / layout.stint),
                    .saved = nullptr};
    round.block_walls = std::min<int>(warp_lanes, most_shared_words / round.stride);
    const std::size_t shared_bytes = sizeof(LaneBits) * round.stride * round.block_walls;
    const int blocks =
        submission.stream.resident_blocks(wall_round<Wall>, warp_lanes, shared_bytes);
    WallJob job = plan_job(question, layout, slice.with_reversals, blocks * round.block_walls);
    job.shared_words = shared_words;
    const RoundCount rounds = rounds_for(job, slice.last_length, round.stints);
    if (rounds.most > 1) {
      const std::size_t words =
          (std::size_t{job.threads} + warp_lanes) * (shared_words + Wall::register_words);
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
      submission.launch(wall_round<Wall>, work, slice, job, round, resumed, parked, reached);
    };
    rounds_.run(submission, rounds, {.candidates = job.threads}, List<WallState>{}, launch);
  }

  /// A refill and its listing cost about five steps, and a lane that fails idles for half a stint.
  /// In shared memory a longer stint would take more room.
  template <class Wall>
  static int stint_for(const WallQuestion& question) {
    if (Wall::register_words == 0) return Wall::turn_steps;
    const CostEstimate cost(Method::lattice, question.burst, question.degree);
    const double steps = std::sqrt(10 * (question.burst + cost.mean_steps(question.last_length)));
    return Wall::turn_steps * std::clamp<int>(std::lround(steps / Wall::turn_steps), 1, most_turns);
  }

  /// Every device gives a block 48 KiB without being asked. Listing takes a little.
  static constexpr int most_shared_words = (47 << 10) / sizeof(LaneBits);

  /// A warp goes on until its last lane has ended, so each lane should have several candidates.
  static constexpr std::uint32_t fewest_for_a_thread = 4 * wall_lanes;

  /// More low bits leave out more of the reversals, but make more and shorter runs.
  static int low_bits_for(std::uint64_t candidates) {
    const int size_bits = static_cast<int>(std::bit_width(candidates));
    return size_bits > 20 ? 7 : std::clamp(size_bits - 9, 0, 5);
  }

  /// Shares the slice among as many threads as the device holds at once. More would only add to
  /// the time in which the last lanes end.
  static WallJob plan_job(const WallQuestion& question, const WallLayout& layout,
                          bool with_reversals, std::uint32_t resident_threads) {
    const WallRuns runs(question, with_reversals, low_bits_for(question.end - question.begin), 0);
    const auto tiles = static_cast<std::uint32_t>(runs.count / runs.in_tile);
    const std::uint32_t parts = std::max(1U, resident_threads / runs.in_tile);
    const std::uint32_t tiles_each = std::max(fewest_for_a_thread, (tiles + parts - 1) / parts);
    const int last_step = question.first_length - question.burst - 1;
    return {.layout = layout,
            .runs = runs,
            .tiles = tiles,
            .tiles_each = tiles_each,
            .threads = (tiles + tiles_each - 1) / tiles_each * runs.in_tile,
            .shared_words = 0,
            .goal_age = last_step / layout.stint,
            .goal_steps = last_step % layout.stint + 1};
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
            .likely = likely_steps / layout.stint / stints};
  }

  Rounds rounds_;
  Buffer saved_;
};

}  // namespace burstcode::gpu
