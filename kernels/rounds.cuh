// Spreads work that is too long for one launch over several. Each launch is a round: it gives every
// item a limited number of steps, and parks the unfinished ones in a list for the next round.
#pragma once

#include <cmath>

#include "submission.cuh"

namespace burstcode::gpu {

struct RoundCount {
  double most;    ///< After this many rounds no item can be left.
  double likely;  ///< After this many, there is probably none left.
};

/// The rounds for `items` that each take up to `most_steps`, and end with a chance of `hazard` at
/// each step.
inline RoundCount count_rounds(double items, double most_steps, double hazard, int round_steps) {
  constexpr double chance_of_a_leftover = 1e-3;
  return {.most = std::max(1.0, std::ceil(most_steps / round_steps)),
          .likely = std::log(items / chance_of_a_leftover) / hazard / round_steps};
}

/// Round 1 parks into buffer 0, round 2 into buffer 1, round 3 into buffer 0 again, and so on. Each
/// round reads the list that the round before it wrote.
///
/// The invariant: a round parks no more items than it reads, so only round 1's list can overflow.
/// That list has a counter of its own, which is never cleared, so the host sees any overflow.
class Rounds {
 public:
  static constexpr std::size_t most_lists = 3;

  /// Calls launch(input, parked) for each round. `first_input` is round 1's. The last possible
  /// round gets a `parked` with no memory, so that a miscount of rounds faults and loses nothing.
  template <class T, class Launch>
  void run(Submission& submission, RoundCount rounds, ListSize size, const List<T>& first_input,
           Launch launch) {
    const List<T> no_memory{};
    if (rounds.most <= 1) return launch(first_input, no_memory);
    List<T> parked = submission.new_list<T>(buffers_[0], size);
    launch(first_input, parked);

    const List<T> odd_rounds = submission.new_list<T>(buffers_[0], size);
    const List<T> even_rounds = submission.new_list<T>(buffers_[1], size);
    double queued_work = 0;
    for (std::int64_t round = 2;; ++round) {
      const bool probably_busy = static_cast<double>(round - 1) < rounds.likely;
      queued_work += probably_busy ? 1 : work_of_a_sparse_round;
      if (queued_work > most_queued_work) {
        if (is_over(submission, parked)) return;
        queued_work = 0;
      }
      if (static_cast<double>(round) >= rounds.most) return launch(parked, no_memory);
      const List<T>& next = round % 2 == 0 ? even_rounds : odd_rounds;
      submission.stream.zero(next.count, 1);
      launch(parked, next);
      parked = next;
    }
  }

 private:
  // Work is counted in full rounds. The host waits for the device after a few of them, so that it
  // notices a request to stop within some tenths of a second.
  static constexpr double most_queued_work = 8;
  static constexpr double work_of_a_sparse_round = 1.0 / 16;

  /// Waits for the queued rounds, and tells whether more would be useless.
  template <class T>
  static bool is_over(Submission& submission, const List<T>& parked) {
    const bool overflowed = submission.wait_for_counts() > 1;
    return overflowed || submission.count(parked) == 0 || submission.cancelled();
  }

  Buffer buffers_[2];
};

}  // namespace burstcode::gpu
