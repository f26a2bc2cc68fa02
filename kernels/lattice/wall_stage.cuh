// The first stage of method lattice by the number wall, for any degree and for detection. Each
// thread keeps a wall, in registers if it fits and otherwise in shared memory. It saves that to
// global memory if its launch ends first.
#pragma once

#include "lattice/register_wall.cuh"
#include "lattice/wall_thread.cuh"
#include "runtime/reach_account.cuh"
#include "runtime/rounds.cuh"
#include "searcher/lattice/wall_plan.h"

namespace burstcode::gpu {

/// A block of threads is one warp, so that as many walls as possible fit in a multiprocessor.
struct WallRound {
  std::uint32_t block_walls;  ///< Fewer than a warp's threads, if that many would not fit.
  int stride;  ///< The words between two walls. It is odd, which avoids shared memory's conflicts.
  int stints;  ///< For each thread, before it is parked.
  LaneBits* saved;  ///< For each 32 threads, the first word of all their walls, then the second.
  int period;       ///< In stints. A drop that has lived through a whole one is handed back.
  int period_left;  ///< Of the one in which this round starts.
};

/// `resumed` has no memory in the first round, which starts the job's threads.
template <class Wall>
__global__ void __launch_bounds__(warp_lanes)
    wall_round(AccountRef account, Slice slice, WallJob job, WallRound round,
               List<WallState> resumed, List<WallState> parked, List<Reached> reached) {
  extern __shared__ LaneBits walls[];
  LaneBits* const memory = walls + lane() * round.stride;
  const std::uint32_t count = resumed.items != nullptr ? resumed.size() : job.threads;
  const auto base = static_cast<std::uint32_t>(slice.base);
  Recorder recorder(account, static_cast<std::uint32_t>(job.runs.count));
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
    int period_left = round.period_left;
    for (int stint = 0; stint < round.stints && any_lane(wall.state.busy != 0); ++stint) {
      // If an idle thread skipped the stint, the others would have to copy all their registers.
      const bool working = Wall::register_words > 0 || wall.state.busy != 0;
      const LaneBits ended = working ? wall.run_stint() : 0;
      recorder.pass_each(reached, ended & wall.state.reached, [&](int lane) {
        // The list's places are claimed first, so an unwanted index is listed with no reach.
        const std::uint32_t offset = wall.index_in(lane) - base;
        wall.state.mark += base + offset;
        const bool wanted = wants_all || job.runs.wants(slice.base + offset);
        return Reached{offset, wanted ? wall.reach_in(lane) : 0};
      });
      const LaneBits dropped = ended & ~wall.state.reached;
#pragma unroll 1
      for (LaneBits lanes = recorder.drop_lanes(dropped) | (dropped & wall.state.watched);
           lanes != 0; lanes &= lanes - 1) {
        const int lane = lowest_one(lanes);
        recorder.hand_back({.offset = wall.index_in(lane) - base, .place = wall.reach_in(lane)});
      }
      if (working) wall.refill(ended, dropped);
      if (--period_left == 0) {
        wall.start_period();
        period_left = round.period;
      }
    }
    if (wall.state.busy != 0) {
      move_state([](const LaneBits& word, LaneBits& saved) { saved = word; });
    } else {
      recorder.add_mark(wall.state.mark);
    }
    parked.add(wall.state.busy != 0, wall.state);
  }
  // The threads' marks cover the listed candidates too, so these must not count again.
  recorder.add_to_checksum(0 - recorder.passed_checksum());
  recorder.close();
}

class WallStage {
 public:
  /// The most indices outside a slice that can be listed, from the tiles at its two ends.
  static std::size_t strays_of(const Slice& slice) {
    return 2 * ((std::size_t{1} << low_bits_for(slice.count())) - 1);
  }

  /// How many times longer a wall takes than its instructions suggest. One in shared memory may
  /// leave a multiprocessor with fewer walls than keep it busy.
  static double slowdown_for(const Batch& batch) {
    constexpr double busy_walls = 6 * warp_lanes;
    constexpr double multiprocessor_words = 2 * most_shared_words;
    const WallQuestion question = wall_question(batch, batch.begin, batch.end);
    if (LargestRegisterWall::can_take(question)) return 1;
    const WallLayout layout(question, SharedWall::turn_steps, SharedWall::turn_steps);
    return std::max(1.0, busy_walls * layout.words / multiprocessor_words);
  }

  /// The slice's indices must differ only in their lowest 31 bits.
  StageId run(Submission& submission, const Slice& slice, const List<Reached>& reached) {
    const WallQuestion question{.degree = slice.degree,
                                .burst = slice.burst,
                                .skew = slice.skew,
                                .first_length = slice.first_length,
                                .last_length = slice.last_length,
                                .begin = slice.base + slice.begin,
                                .end = slice.base + slice.end,
                                .high_terms = slice.high_terms};
    // With fewer rows, there are registers for more diagonals at a time. The first has room for 16,
    // which would save 9% of its instructions, but its loop would outgrow a cache of 32 KiB.
    return run_first_of<RegisterWall<16, 36, 8>, RegisterWall<20, 44, 8>, LargestRegisterWall,
                        SharedWall>(submission, slice, question, reached);
  }

 private:
  using LargestRegisterWall = RegisterWall<26, 60, 4>;

  template <class Wall, class... Larger>
  StageId run_first_of(Submission& submission, const Slice& slice, const WallQuestion& question,
                       const List<Reached>& reached) {
    if constexpr (sizeof...(Larger) > 0) {
      if (!Wall::can_take(question))
        return run_first_of<Larger...>(submission, slice, question, reached);
    }
    return run_as<Wall>(submission, slice, question, reached);
  }

  template <class Wall>
  StageId run_as(Submission& submission, const Slice& slice, const WallQuestion& question,
                 const List<Reached>& reached) {
    const WallLayout layout(question, Wall::turn_steps, stint_for<Wall>(question));
    const int shared_words = Wall::shared_words(layout);
    WallRound round{.block_walls = 0,
                    .stride = shared_words | 1,
                    .stints = std::max(1, submission.limits.thread_steps / layout.stint),
                    .saved = nullptr,
                    .period = period_for(watched_length(submission, slice), layout),
                    .period_left = 1};
    round.block_walls = std::min<int>(warp_lanes, most_shared_words / round.stride);
    const std::size_t shared_bytes = sizeof(LaneBits) * round.stride * round.block_walls;
    const int blocks =
        submission.stream.resident_blocks(wall_round<Wall>, warp_lanes, shared_bytes);
    WallJob job = plan_job(question, layout, slice.with_reversals, blocks * round.block_walls);
    job.shared_words = shared_words;
    const double rounds = most_stints(job) / round.stints;
    if (rounds > 1) {
      const std::size_t words =
          (std::size_t{job.threads} + warp_lanes) * (shared_words + Wall::register_words);
      if (!saved_.holds<LaneBits>(words)) submission.stream.wait();
      round.saved = saved_.reserve<LaneBits>(words);
    }

    const StageId stage = open_reach_account(submission, "wall", slice, digest_of(job));
    const auto launch = [&](const List<WallState>& resumed, const List<WallState>& parked) {
      submission.launch(stage, wall_round<Wall>,
                        {.most_items = resumed.items != nullptr ? resumed.capacity : job.threads,
                         .block_items = round.block_walls,
                         .threads = warp_lanes,
                         .shared_bytes = shared_bytes},
                        slice, job, round, resumed, parked, reached);
      round.period_left -= round.stints % round.period;
      if (round.period_left <= 0) round.period_left += round.period;
    };
    rounds_.run(submission, rounds, {.candidates = job.threads}, List<WallState>{}, launch);
    return stage;
  }

  /// A lane must live for one to two periods before it has lived through a whole one. With this
  /// period, about as many are watched as reach the length.
  static int period_for(int watched_length, const WallLayout& layout) {
    return static_cast<int>(std::ceil(0.8 * (watched_length - layout.burst) / layout.stint));
  }

  /// Every index of the job's runs. Those that the runs leave out are above their reversals.
  static Digest digest_of(const WallJob& job) {
    const WallRuns& runs = job.runs;
    Digest all{.count = static_cast<std::uint32_t>(runs.count)};
    for (unsigned run = 0; run < runs.in_tile; ++run) {
      const std::uint64_t in_first_tile = runs.first_index(0, run);
      for (std::uint64_t tile = 0; tile < job.tiles; tile += job.tiles_each) {
        const std::uint64_t first = in_first_tile + (tile << runs.low_bits);
        const std::uint64_t count = std::min<std::uint64_t>(job.tiles_each, job.tiles - tile);
        const std::uint64_t sum = first * count + (count * (count - 1) / 2 << runs.low_bits);
        all.checksum += Digest::square(thread_mark(first) + sum);
      }
    }
    return all;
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

  /// Every lane is busy until the thread's last candidate starts.
  static double most_stints(const WallJob& job) {
    const double turns = (std::min(job.tiles_each, job.tiles) - 1) / double{wall_lanes};
    return (turns + 1) * (job.layout.last_age + 1);
  }

  Rounds rounds_;
  Buffer saved_;
};

}  // namespace burstcode::gpu
