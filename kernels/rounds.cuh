// Work that is too long for one launch: a kernel parks what is unfinished, and the next resumes it.
#pragma once

#include <cmath>

#include "submission.cuh"

namespace burstcode::gpu {

struct RoundCount {
  double most;    ///< After so many, nothing can be left.
  double likely;  ///< After so many, the rounds are probably empty.
};

/// For `items` that each take up to `most_steps`, and end with a chance of `hazard` at each.
inline RoundCount count_rounds(double items, double most_steps, double hazard, int round_steps) {
  constexpr double rare = 1e-3;
  return {std::max(1.0, std::ceil(most_steps / round_steps)),
          std::log(items / rare) / hazard / round_steps};
}

class Rounds {
 public:
  static constexpr std::size_t most_lists = 3;

  /// Calls launch(resumed, parked) for each round. The first round's `resumed` is `first`. The
  /// last one's `parked` has no memory, so that a miscount is a fault and not a loss.
  template <class T, class Launch>
  void run(Submission& submission, RoundCount rounds, ListSize size, const List<T>& first,
           Launch launch) {
    if (rounds.most <= 1) return launch(first, List<T>{});
    List<T> parked = submission.new_list<T>(buffers_[0], size);
    launch(first, parked);
    // The first list keeps its count, which shows an overflow. Later ones can only be shorter.
    const List<T> later[] = {submission.new_list<T>(buffers_[0], size),
                             submission.new_list<T>(buffers_[1], size)};
    int queued = 0;
    for (std::int64_t round = 1;; ++round) {
      queued += static_cast<double>(round) < rounds.likely ? busy_round : 1;
      if (queued > most_queued) {
        if (submission.wait_for_counts() > 1 || submission.count(parked) == 0 ||
            submission.cancelled())
          return;
        queued = 0;
      }
      if (static_cast<double>(round + 1) >= rounds.most) return launch(parked, List<T>{});
      const List<T>& next = later[round % 2];
      submission.stream.zero(next.count, 1);
      launch(parked, next);
      parked = next;
    }
  }

 private:
  // The host must look up for a stop every few tenths of a second. A round with a few stragglers
  // takes a small part of the time of a full one.
  static constexpr int busy_round = 16;
  static constexpr int most_queued = 8 * busy_round;

  Buffer buffers_[2];
};

}  // namespace burstcode::gpu
