// The last stage of both methods: the wrap test. First each thread tries one pair of a polynomial
// and a goal at a few positions of the inside burst, which rejects nearly all. Each pair that is
// still undecided then gets a team of lanes, which tries all positions.
#pragma once

#include "lattice/goal_job.cuh"
#include "lattice/wrap_trial.cuh"
#include "runtime/rounds.cuh"
#include "searcher/filter/collisions.h"

namespace burstcode::gpu {

inline constexpr int most_screenings = 32;

/// When a warp has only this many pairs left, it passes them on undecided, since screening them
/// would leave most of its lanes idle.
inline constexpr int few_trials = 3;

/// The positions that a pair is screened at: every third, from those that the sieve has not seen.
__device__ __forceinline__ Sweep screening(const Slice& slice, Goal goal) {
  Sweep sweep = wrap_sweep(0, slice.degree, slice.burst, goal.length);
  sweep.count = goal.wrap == 1 ? 0 : min(sweep.count, most_screenings);
  return sweep;
}

__device__ __forceinline__ void drop_pair(Pair pair, int position, std::uint32_t tail,
                                          Recorder& recorder) {
  if (!recorder.drop(true, mark_of(pair))) return;
  recorder.hand_back(
      {.offset = offset_of(pair), .goal = goal_of(pair), .place = position, .detail = tail});
}

/// Queues a trial for each of the warp's next pairs.
template <class Tester, class Wide>
__device__ __forceinline__ void start_trials(const Slice& slice, const Goal* goals,
                                             const Pair* pairs, WarpShare& share,
                                             WarpQueue<Trial<Wide>>& queue) {
  std::uint32_t index = 0;
  Trial<Wide> trial{};
  const bool present = share.take_each(index);
  if (present) {
    const Tester tester(slice, goals, pairs[index]);
    trial = tester.start(screening(slice, tester.goal()).first);
  }
  queue.push(present, trial);
}

// The second launch bound stops ptxas from spilling registers in order to fit one more block.
template <class Tester, class Wide = typename Tester::Wide>
__global__ void __launch_bounds__(block_threads, Tester::most_wrap > 24 ? 1 : 2)
    screen_wraps(AccountRef account, Slice slice, const Goal* goals, List<Pair> pairs,
                 List<Trial<Wide>> undecided) {
  __shared__ typename WarpQueue<Trial<Wide>>::Storage storage;
  WarpQueue<Trial<Wide>> queue(storage);
  WarpShare share(pairs.size());
  Recorder recorder(account, pairs.size());
  while (queue.size() > 0 || !share.spent()) {
    while (!queue.fills_warp() && !share.spent())
      start_trials<Tester>(slice, goals, pairs.items, share, queue);
    const bool last_turn = queue.size() <= few_trials;
    Trial<Wide> trial{};
    bool alive = queue.pop(true, trial);
    bool screened = false;
    if (alive) {
      const Tester tester(slice, goals, trial.pair);
      const Sweep sweep = screening(slice, tester.goal());
      const int tail = sweep.count == 0 ? 0 : tester.colliding_tail(trial);
      alive = tail == 0;
      if (!alive) drop_pair(trial.pair, trial.position, tail, recorder);
      tester.move_on(trial, position_stride);
      screened = last_turn || trial.position >= sweep.first + position_stride * sweep.count;
    }
    queue.push(alive && !screened, trial);
    recorder.pass(undecided, alive && screened, {trial.pair, 0, 0, 0});
  }
  recorder.close();
}

struct WrapRound {
  int least_team;      ///< The fewest lanes that share a pair: a power of 2.
  int lane_positions;  ///< For each lane, before its pair is parked.
};

/// Tries each pair at more positions, which the lanes of its team take in turn. Position 0 is a new
/// trial. A small team wastes fewer lanes on a short block, so teams grow only to fill the device.
template <class Tester, class Wide = typename Tester::Wide>
__global__ void __launch_bounds__(block_threads, Tester::most_wrap > 24 ? 1 : 2)
    finish_wraps(AccountRef account, Slice slice, const Goal* goals, WrapRound round,
                 List<Trial<Wide>> undecided, List<Trial<Wide>> parked, List<Pair> survivors) {
  const std::uint32_t count = undecided.size();
  Recorder recorder(account, count);
  int team = round.least_team;
  while (team < warp_lanes && count * team < gridDim.x * block_threads) team *= 2;
  const int member = static_cast<int>(lane()) & (team - 1);
  const unsigned team_lanes = (all_lanes >> (warp_lanes - team)) << (lane() - member);
  const std::uint32_t teams = warp_lanes / team;
  for (std::uint32_t base = warp_in_grid() * teams; base < count; base += grid_warps() * teams) {
    const std::uint32_t index = base + lane() / team;
    Trial<Wide> trial = undecided.items[min(index, count - 1)];
    const Tester tester(slice, goals, trial.pair);
    const int end = tester.goal().wrap == 1 ? 0 : tester.goal().length - slice.burst + 1;
    if (trial.position == 0) trial = tester.start(0);
    tester.move_on(trial, member);
    bool alive = index < count;
    int position = 0;
    int tail = 0;
    for (int turn = 0; turn < round.lane_positions && any_lane(alive && trial.position < end);
         ++turn) {
      if (alive && trial.position < end) {
        position = trial.position;
        tail = tester.colliding_tail(trial);
      }
      alive &= (__ballot_sync(all_lanes, tail > 0) & team_lanes) == 0;
      tester.move_on(trial, team);
    }
    // The first lane that found a collision reports it. If none did, the accounts show that.
    const unsigned finders = __ballot_sync(all_lanes, tail > 0) & team_lanes;
    if (tail > 0 && lowest_one(finders) == static_cast<int>(lane()))
      drop_pair(trial.pair, position, tail, recorder);
    recorder.pass(survivors, member == 0 && alive && trial.position >= end, trial.pair);
    parked.add(member == 0 && alive && trial.position < end, trial);
  }
  recorder.close();
}

class WrapStage {
 public:
  static constexpr std::size_t most_lists = 1 + Rounds::most_lists;
  static constexpr std::size_t stages = 2;

  /// The most that screening can take for one pair.
  static double pair_steps(const Slice& slice, const GoalGroup& group) {
    return most_screenings * position_steps(slice, group);
  }

  StageId run(Submission& submission, const GoalJob& job, const Handover<Pair>& pairs,
              const List<Pair>& survivors) {
    using std::uint32_t;
    using std::uint64_t;
    const Slice& slice = job.slice;
    if (slice.degree <= 32)
      return run_smallest<uint32_t, uint32_t, 5, 9, 13, 15>(submission, job, pairs, survivors);
    if (slice.degree - slice.burst <= 32 && job.group.most_wrap <= 24)
      return run_smallest<uint64_t, uint32_t, 9, 15, 19, 23>(submission, job, pairs, survivors);
    return run_smallest<uint64_t, uint64_t, 11, 30>(submission, job, pairs, survivors);
  }

 private:
  static bool is_rightly_dropped(const GoalJob& job, const Decision& decision) {
    if (!job.has_pair(decision)) return false;
    const Slice& slice = job.slice;
    const Goal goal = job.goals[decision.goal];
    const auto tail = static_cast<int>(decision.detail);
    return tail > 0 && tail < goal.wrap && decision.place >= 0 &&
           decision.place <= goal.length - tail - slice.burst &&
           wrap_collides_at(slice.generator(decision.offset), slice.burst, goal, decision.place,
                            tail);
  }

  static StageId open(Submission& submission, std::string_view name, const GoalJob& job,
                      StageId source) {
    return submission.open({.name = name,
                            .source = source,
                            .is_right = std::bind_front(is_rightly_dropped, job),
                            .sampling = job.sampling / stages,
                            .is_sampled_densely = true});
  }

  static int position_steps(const Slice& slice, const GoalGroup& group) {
    return (slice.degree <= 32 ? 1 : 2) * (8 + group.most_wrap * group.most_wrap / 6);
  }

  /// A warp goes on until its last pair is decided, so a long block gets a large team.
  static int least_team_for(int length) {
    constexpr unsigned positions_for_a_lane = 32;
    return std::min<int>(warp_lanes, std::bit_ceil(length / positions_for_a_lane));
  }

  /// Runs the kernels for the first of the window sizes that is large enough for the group's wraps.
  template <class Wide, class Narrow, int size, int... larger>
  StageId run_smallest(Submission& submission, const GoalJob& job, const Handover<Pair>& pairs,
                       const List<Pair>& survivors) {
    using Tester = WrapTester<Wide, Narrow, size>;
    if constexpr (sizeof...(larger) > 0) {
      if (job.group.most_wrap > Tester::most_wrap)
        return run_smallest<Wide, Narrow, larger...>(submission, job, pairs, survivors);
    }
    const int steps = position_steps(job.slice, job.group);
    const WrapRound round{.least_team = least_team_for(job.group.last_length),
                          .lane_positions = std::max(1, submission.limits.thread_steps / steps)};
    const int positions = warp_lanes * round.lane_positions;
    const ListSize list_size{
        .candidates = job.slice.count(),
        .items_each = job.group.goals,
        .steps_each = 1.0 * steps * std::min(positions, job.group.last_length)};
    const auto undecided = submission.new_list<Trial<Wide>>(undecided_, list_size);
    const StageId screening = open(submission, "screening of wraps", job, pairs.stage);
    submission.launch(screening, screen_wraps<Tester>, {.most_items = pairs.list.capacity},
                      job.slice, job.goals_on_device, pairs.list, undecided);

    const StageId stage = open(submission, "wrap test", job, screening);
    const double rounds = 1.0 * job.group.last_length / round.least_team / round.lane_positions;
    const auto launch = [&](const List<Trial<Wide>>& resumed, const List<Trial<Wide>>& parked) {
      submission.launch(stage, finish_wraps<Tester>,
                        {.most_items = resumed.capacity, .block_items = block_warps}, job.slice,
                        job.goals_on_device, round, resumed, parked, survivors);
    };
    rounds_.run(submission, rounds, list_size, undecided, launch);
    return stage;
  }

  Buffer undecided_;
  Rounds rounds_;
};

}  // namespace burstcode::gpu
