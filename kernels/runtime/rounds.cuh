// Spreads work that is too long for one launch over several. Each launch is a round: it gives every
// item a limited number of steps, and parks the unfinished ones in a list for the next round.
#pragma once

#include "runtime/submission.cuh"

namespace burstcode::gpu {

/// Round 1 parks into buffer 0, round 2 into buffer 1, round 3 into buffer 0 again, and so on. Each
/// round reads the list that the round before it wrote.
///
/// The invariant: a round parks no more items than it reads, so only round 1's list can overflow.
/// That list has a counter of its own, which is never cleared, so the host sees any overflow.
class Rounds {
 public:
  static constexpr std::size_t most_lists = 3;

  /// Calls launch(input, parked) for each round. No item needs more than `most_rounds`, which may
  /// be a fraction. `first_input` is round 1's. The last possible round gets a `parked` with no
  /// memory, so that a miscount of rounds faults and loses nothing.
  template <class T, class Launch>
  void run(Submission& submission, double most_rounds, ListSize size, const List<T>& first_input,
           Launch launch) {
    const List<T> no_memory{};
    submission.make_time_for(std::min(most_rounds, 1.0));
    if (most_rounds <= 1) return launch(first_input, no_memory);
    List<T> parked = submission.new_list<T>(buffers_[0], size);
    launch(first_input, parked);

    const List<T> odd_rounds = submission.new_list<T>(buffers_[0], size);
    const List<T> even_rounds = submission.new_list<T>(buffers_[1], size);
    for (std::int64_t round = 2;; ++round) {
      // A round takes its full time even if only one item is left.
      if (submission.make_time_for(1) && (submission.is_void() || submission.count(parked) == 0))
        return;
      if (static_cast<double>(round) >= most_rounds) return launch(parked, no_memory);
      const List<T>& next = round % 2 == 0 ? even_rounds : odd_rounds;
      submission.stream.zero(next.count, 1);
      launch(parked, next);
      parked = next;
    }
  }

 private:
  Buffer buffers_[2];
};

}  // namespace burstcode::gpu
