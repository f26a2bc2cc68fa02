// The sieve's elimination, at one end of the block. Each thread takes 32 pairs of a polynomial and
// a goal, one to each bit of its words, and lists those in which it finds no collision.
#pragma once

#include "lattice/goal_job.cuh"
#include "lattice/register_series.cuh"
#include "searcher/filter/collisions.h"

namespace burstcode::gpu {

inline constexpr int warp_pairs = 32 * warp_lanes;

/// The work of a thread on its 32 pairs. The columns and rows are those of passes_elimination.
template <int most_slack, int most_depth>
class Elimination {
 public:
  static constexpr int rows = most_slack + most_depth;
  static constexpr int last_place = 12;
  static constexpr int turn_steps = 8;

  /// Sums over the taps run this far past the lowest, where they must find zeros.
  static constexpr int zero_taps = rows + word_group;

  /// The terms that are kept end with those of `last_place` columns after the block.
  BURSTCODE_SHARED static int kept_terms(const Slice& slice) {
    return (slice.degree - slice.burst + most_depth + last_place + word_group + turn_steps - 1) &
           -turn_steps;
  }

  static int shared_words(const Slice& slice) {
    return zero_taps + slice.degree + kept_terms(slice);
  }

  /// The longest far part that is tried with the inside burst at this place. It is no longer than
  /// any lane's wrap, and stays clear of that burst in every block.
  BURSTCODE_SHARED static int depth_at(const Slice& slice, const GoalGroup& group, int place) {
    return lesser(lesser(most_depth, slice.degree - slice.burst - most_slack),
                  group.first_length - slice.degree + place);
  }

  /// Whether plain columns of H have a collision where this test looks for one.
  static bool is_rightly_dropped(const GoalJob& job, bool second_end, const Decision& decision) {
    if (!job.has_pair(decision)) return false;
    const Slice& slice = job.slice;
    const Goal goal = job.goals[decision.goal];
    if (slice.degree - slice.burst - goal.wrap > most_slack) return false;
    const std::uint64_t generator = slice.generator(decision.offset);
    const BlockEnd end(second_end ? mirror(generator, slice.degree) : generator, slice.burst,
                       goal.length);
    for (int place = 0; place <= last_place; place += position_stride) {
      if (end.any_part_collides(goal.wrap, depth_at(slice, job.group, place), place)) return true;
    }
    return false;
  }

  __device__ __forceinline__ Elimination(const Slice& slice, const GoalGroup& group,
                                         LaneBits* memory)
      : slice_(slice),
        group_(group),
        taps_(memory + zero_taps),
        terms_end_(taps_ + slice.degree + kept_terms(slice)) {
#pragma unroll 1
    for (int word = 0; word < zero_taps; ++word) memory[word] = 0;
  }

  /// Pair i is pairs[i * warp_lanes], and those past `last` are taken to be that one. Returns the
  /// lanes that pass.
  __device__ __forceinline__ LaneBits run(const Pair* pairs, int last, const Goal* goals,
                                          bool second_end) {
    LaneBits indices[32];
    LaneBits sizes[32];
    BURSTCODE_UNROLL
    for (int at = 0; at < 32; ++at) {
      const Pair pair = pairs[min(at * warp_lanes, last)];
      const Goal goal = goals[goal_of(pair)];
      indices[at] = static_cast<std::uint32_t>(slice_.base) + offset_of(pair);
      // The slack is written as that many ones, so that each bit is one of MixedSlack's words.
      const int slack = min(slice_.degree - slice_.burst - goal.wrap, most_slack + 1);
      sizes[at] =
          ((1U << slack << delay_bits) - (1U << delay_bits)) | (steps() - terms_for(goal.length));
    }
    transpose_numbers<std::uint32_t>(indices);
    store_taps(indices, second_end);
    transpose_numbers<std::uint32_t>(sizes);
    make_terms(sizes);
    MixedSlack<most_slack> slack;
    BURSTCODE_UNROLL
    for (int less = 0; less < most_slack; ++less) slack.over[less] = sizes[delay_bits + less];
    return try_places(slack) | sizes[delay_bits + most_slack];
  }

 private:
  static constexpr int delay_bits = 11;
  static_assert((longest_eliminated + 4 * turn_steps) >> delay_bits == 0);

  __device__ __forceinline__ void store_taps(const LaneBits (&index_bits)[32], bool reversed) {
    const int degree = slice_.degree;
    const int direction = reversed ? -1 : 1;
    LaneBits* tap = taps_ + (reversed ? degree - 1 : 1);
    BURSTCODE_UNROLL
    for (int bit = 0; bit < 32; ++bit, tap += direction) {
      if (bit < degree - 1) *tap = index_bits[bit];
    }
#pragma unroll 1
    for (int bit = 32; bit < degree - 1; ++bit, tap += direction)
      *tap = 0 - static_cast<LaneBits>((slice_.base >> bit) & 1);
    taps_[0] = ~LaneBits{0};
  }

  /// The terms of a block's series that are needed, from the top term of column degree - 1.
  [[nodiscard]] __device__ __forceinline__ int terms_for(int length) const {
    return length + last_place - (slice_.degree - 1);
  }

  [[nodiscard]] __device__ __forceinline__ int steps() const {
    return (max(terms_for(group_.last_length), kept_terms(slice_)) + turn_steps - 1) & -turn_steps;
  }

  /// The lanes' blocks differ in length, and must all end at the same step. So each lane's series
  /// starts after its own number of steps, whose bits are `delays`.
  __device__ __forceinline__ void make_terms(const LaneBits* delays) {
    constexpr int turn_bits = 3;
    RegisterSeries<64, turn_steps> series;
    LaneBits* const kept = taps_ + slice_.degree;
#pragma unroll 1
    for (int turn = 0, place = kept_terms(slice_) - steps(); place < kept_terms(slice_);
         ++turn, place += turn_steps) {
      LaneBits starting = ~LaneBits{0};
      BURSTCODE_UNROLL
      for (int bit = turn_bits; bit < delay_bits; ++bit)
        starting = gate<EqualAnd>(starting, delays[bit], 0 - ((turn >> (bit - turn_bits)) & 1));
      LaneBits made[turn_steps];
      BURSTCODE_UNROLL
      for (int at = 0; at < turn_steps; ++at) {
        made[at] = starting;
        BURSTCODE_UNROLL
        for (int bit = 0; bit < turn_bits; ++bit)
          made[at] &= ((at >> bit) & 1) != 0 ? delays[bit] : ~delays[bit];
      }
      series.extend<-1>(kept, slice_.degree, ~LaneBits{0}, made);
      if (place < 0) continue;
      BURSTCODE_UNROLL
      for (int at = 0; at < turn_steps; ++at) kept[place + at] = made[at];
    }
  }

  /// Sum i is that of left[-d] * right[-d - i], over the low rows d and a few more.
  template <int count>
  __device__ __forceinline__ void correlate(const LaneBits* left, const LaneBits* right,
                                            LaneBits (&sums)[count]) const {
    BURSTCODE_UNROLL
    for (LaneBits& sum : sums) sum = 0;
#pragma unroll 1
    for (int row = 0; row < slice_.degree - slice_.burst;
         row += word_group, left -= word_group, right -= word_group) {
      BURSTCODE_UNROLL
      for (int down = 0; down < word_group; ++down) {
        BURSTCODE_UNROLL
        for (int at = 0; at < count; ++at)
          sums[at] = gate<AddIfBoth>(sums[at], left[-down], right[-down - at]);
      }
    }
  }

  /// The columns would not all fit in registers. So it keeps the low rows of the block's last
  /// column, and low row 0 of the others, and makes each column from the one after it.
  __device__ __forceinline__ LaneBits try_places(const MixedSlack<most_slack>& slack) const {
    const int bits = slice_.degree - slice_.burst;
    const LaneBits* const last_top = terms_end_ - last_place - 1;
    const LaneBits* const row_taps = taps_ + bits - 1;
    LaneBits last_column[rows];
    LaneBits first_rows[most_depth];
    correlate(last_top - 1, row_taps, last_column);
    correlate(row_taps, last_top - 1, first_rows);

    LaneBits passed = ~LaneBits{0};
#pragma unroll 1
    for (int place = 0; place <= last_place; place += position_stride) {
      LaneBits low[rows];
      const auto make_column = [&](int back, LaneBits(&column)[rows]) {
        BURSTCODE_UNROLL
        for (int row = rows - 1; row >= 0; --row) {
          low[row] = back == 0  ? last_column[row]
                     : row == 0 ? first_rows[back]
                                : gate<AddIfBoth>(low[row - 1], row_taps[1 - row], last_top[-back]);
          column[row] = row < last_place && row < place ? last_top[row - back] : low[row];
        }
      };
      passed &= passes_elimination<most_depth>(slack, depth_at(slice_, group_, place), make_column);
    }
    return passed;
  }

  const Slice& slice_;
  const GoalGroup& group_;
  LaneBits* taps_;  ///< All but the top one.
  LaneBits* terms_end_;
};

/// Records the drop of pairs[i * warp_lanes] for each bit i of `lanes`.
__device__ __forceinline__ void drop_pairs(const Pair* pairs, LaneBits lanes, Recorder& recorder) {
  BURSTCODE_UNROLL
  for (int at = 0; at < 32; ++at) {
    if ((lanes & (1U << at)) != 0) recorder.add_mark(mark_of(pairs[at * warp_lanes]));
  }
#pragma unroll 1
  for (LaneBits sampled = recorder.drop_lanes(lanes); sampled != 0; sampled &= sampled - 1) {
    const Pair pair = pairs[lowest_one(sampled) * warp_lanes];
    recorder.hand_back({.offset = offset_of(pair), .goal = goal_of(pair)});
  }
}

/// A block is one warp. `stride` is odd, which avoids shared memory's conflicts.
template <class Thread>
__global__ void __launch_bounds__(warp_lanes)
    eliminate(AccountRef account, Slice slice, GoalGroup group, const Goal* goals, bool second_end,
              int stride, List<Pair> pairs, List<Pair> passed) {
  extern __shared__ LaneBits memory[];
  Thread thread(slice, group, memory + lane() * stride);
  const std::uint32_t count = pairs.size();
  Recorder recorder(account, count);
  for (std::uint32_t first = blockIdx.x * warp_pairs; first < count;
       first += gridDim.x * warp_pairs) {
    const Pair* const own = pairs.items + min(first + lane(), count - 1);
    const int left = static_cast<int>(count - first - lane());
    const int present = min((left + warp_lanes - 1) / warp_lanes, 32);
    const LaneBits used = present > 0 ? ~LaneBits{0} >> (32 - present) : 0;
    const LaneBits lanes = thread.run(own, max(left - 1, 0), goals, second_end);
    recorder.pass_each(passed, used & lanes, [own](int at) { return own[at * warp_lanes]; });
    drop_pairs(own, used & ~lanes, recorder);
  }
  recorder.close();
}

class EliminationStage {
 public:
  static constexpr std::size_t most_lists = 2;
  static constexpr std::size_t stages = 2;

  /// Returns the pairs that pass at both ends. They are in `buffer`, as `pairs` are.
  Handover<Pair> run(Submission& submission, const GoalJob& job, Handover<Pair> pairs,
                     Buffer& buffer, ListSize size) {
    for (const bool second_end : {false, true}) {
      const List<Pair> passed = submission.new_list<Pair>(second_end ? buffer : between_, size);
      // The depths are the most that fit in the registers.
      const auto launch = job.group.most_slack == small_slack
                              ? launch_as<Elimination<small_slack, 11>>
                              : launch_as<Elimination<large_slack, 8>>;
      pairs = {passed, launch(submission, job, second_end, pairs, passed)};
    }
    return pairs;
  }

 private:
  template <class Thread>
  static StageId launch_as(Submission& submission, const GoalJob& job, bool second_end,
                           const Handover<Pair>& pairs, const List<Pair>& passed) {
    const StageId stage =
        submission.open({.name = "elimination",
                         .source = pairs.stage,
                         .is_right = std::bind_front(Thread::is_rightly_dropped, job, second_end),
                         .sampling = job.sampling / stages});
    const int stride = Thread::shared_words(job.slice) | 1;
    submission.launch(stage, eliminate<Thread>,
                      {.most_items = pairs.list.capacity,
                       .block_items = warp_pairs,
                       .threads = warp_lanes,
                       .shared_bytes = sizeof(LaneBits) * stride * warp_lanes},
                      job.slice, job.group, job.goals_on_device, second_end, stride, pairs.list,
                      passed);
    return stage;
  }

  Buffer between_;
};

}  // namespace burstcode::gpu
