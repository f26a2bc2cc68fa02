// Stage 1 of the lattice filter by the number wall, for candidates that live long or seldom reach
// the first goal. Each lane counts through a run of candidates, and moves on as soon as one fails.

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "searcher/lattice/chunk.h"
#include "searcher/lattice/wall_plan.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

class RefilledWall {
 public:
  /// Filters the batch from `begin` on, until about a chunk's worth have reached the first goal.
  /// Returns the index at which it stopped.
  HWY_NOINLINE std::uint64_t run(const Batch& batch, std::uint64_t begin,
                                 const std::stop_token& cancel, Reached& reached) {
    const WallQuestion question = wall_question(batch, begin, batch.end);
    const WallPlan plan = plan_wall(batch, begin, wall_lanes);
    const WallLayout layout(question, wall_unrolled, plan.stint);
    const WallRuns runs(question, batch.with_reversals, plan.low_bits, plan.run_bits);
    const VectorWall wall(layout, memory_.zeroed(layout.words));
    wall.set_taps(wide_candidate_at(runs.tile_start(0), batch.degree));
    run_of_.fill(runs.tile_start(0));
    found_.clear();
    tile_ = 0;
    run_in_tile_ = 0;
    end_ = batch.end;

    LaneBits fresh = ~LaneBits{};
    LaneBits busy = give_runs(wall, runs, fresh);
    LaneBits old_enough{};
    while (any_lane(busy) && !cancel.stop_requested()) {
      const LaneBits failed = run_stint(wall, layout.stint, fresh);
      old_enough = (old_enough & ~fresh) | wall.ages().aged(layout.first_age);
      const LaneBits oldest = wall.ages().aged(layout.last_age);
      fresh = (failed | oldest) & busy;
      const LaneBits reaching = fresh & (old_enough | ~failed);
      if (any_lane(reaching)) report(wall, layout, runs, question, reaching);
      const LaneBits spent = wall.count_on(1 + runs.low_bits, runs.run_bits, fresh);
      if (any_lane(spent)) busy = (busy & ~spent) | give_runs(wall, runs, spent);
    }
    if (batch.goals.size() > 1) std::ranges::sort(found_, {}, &CandidateReach::length);
    reached.resize(found_.size());
    for (std::size_t at = 0; at < found_.size(); ++at) {
      reached.generator[at] = static_cast<std::uint64_t>(found_[at].generator);
      reached.reach[at] = found_[at].length;
    }
    return end_;
  }

 private:
  /// Returns the lanes that met a collision.
  HWY_NOINLINE LaneBits run_stint(const VectorWall wall, int steps, LaneBits fresh) {
    wall.start_stint(fresh);
    LaneBits failed{};
    for (int step = 0; step < steps; step += wall_unrolled) {
      LaneBits collisions[wall_unrolled];
      wall.advance(step, collisions);
      BURSTCODE_UNROLL
      for (int at = 0; at < wall_unrolled; ++at) failed_by_[step + at] = failed |= collisions[at];
    }
    return failed;
  }

  static HWY_INLINE bool bit_of(const LaneBits& word, int lane) {
    return ((word[lane / 64] >> (lane % 64)) & 1) != 0;
  }

  static HWY_INLINE std::uint64_t number_in(const LaneBits* words, int count, int lane) {
    std::uint64_t number = 0;
    for (int bit = 0; bit < count; ++bit) number |= std::uint64_t{bit_of(words[bit], lane)} << bit;
    return number;
  }

  HWY_NOINLINE void report(const VectorWall& wall, const WallLayout& layout, const WallRuns& runs,
                           const WallQuestion& question, const LaneBits& lanes) {
    for (int word = 0; word < wall_words; ++word) {
      for (std::uint64_t left = lanes[word]; left != 0; left &= left - 1) {
        const int lane = 64 * word + std::countr_zero(left);
        const std::uint64_t turn = number_in(wall.taps() + 1 + runs.low_bits, runs.run_bits, lane);
        const std::uint64_t index = run_of_[lane] | (turn << runs.low_bits);
        const LaneBits* failure = std::partition_point(
            failed_by_, failed_by_ + layout.stint,
            [lane](const LaneBits& failed) HWY_ATTR { return !bit_of(failed, lane); });
        const auto age = static_cast<int>(number_in(wall.ages().words, layout.age_bits, lane));
        const int reach =
            age * layout.stint + static_cast<int>(failure - failed_by_) + layout.burst;
        if (reach >= question.first_length && runs.wants(index))
          found_.push_back(
              {wide_candidate_at(index, layout.degree), std::min(reach, question.last_length)});
      }
    }
  }

  /// Gives each of these lanes the next run, while there is one. Returns those that got one. Their
  /// counting taps must be 0.
  HWY_NOINLINE LaneBits give_runs(const VectorWall& wall, const WallRuns& runs,
                                  const LaneBits& lanes) {
    LaneBits served{};
    for (int word = 0; word < wall_words; ++word) {
      for (std::uint64_t left = lanes[word]; left != 0; left &= left - 1) {
        if (run_in_tile_ == runs.in_tile) {
          run_in_tile_ = 0;
          ++tile_;
          if (found_.size() >= chunk_size) end_ = std::min(end_, runs.tile_start(tile_));
        }
        if (runs.tile_start(tile_) >= end_) return served;
        const std::uint64_t own_bit = left & (0 - left);
        std::uint64_t& run = run_of_[64 * word + std::countr_zero(left)];
        const std::uint64_t next = runs.first_index(tile_, run_in_tile_++);
        for (std::uint64_t changed = run ^ next; changed != 0; changed &= changed - 1)
          wall.taps()[1 + std::countr_zero(changed)][word] ^= own_bit;
        run = next;
        served[word] |= own_bit;
      }
    }
    return served;
  }

  /// For each step of the stint, the lanes that have failed by then.
  alignas(wall_bytes) LaneBits failed_by_[longest_stint];
  std::array<std::uint64_t, wall_lanes> run_of_{};  ///< The first index of each lane's run.
  std::vector<CandidateReach> found_;
  std::uint64_t tile_ = 0;
  unsigned run_in_tile_ = 0;
  std::uint64_t end_ = 0;
  WallMemory memory_;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
