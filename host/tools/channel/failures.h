// The failure of every cell of one burst, over a range of lengths.
#pragma once

#include <cstdint>
#include <vector>

#include "tools/channel/transitions.h"

namespace burstcode {

class Failures {
 public:
  /// The channel must be valid. It serves the wraps up to `most_wrap`.
  Failures(const Channel& channel, int burst, int most_wrap, Range lengths);

  /// The failure of a cell. Its length must be at least burst + wrap - 1.
  [[nodiscard]] double at(std::int64_t length, int wrap) const;

  /// The chance of any error in this many bits. That may be up to two bursts less than the shortest
  /// length of the range.
  [[nodiscard]] double any_error(std::int64_t bits) const;

 private:
  /// The chances of two events in a run of bits, for each state that the run may start in.
  struct Ahead {
    Chances any_error;
    Chances too_long;  ///< The errors span more than the burst.
  };

  /// A block either has no error where a wrapping burst could end, and then fails as a shorter
  /// block does; or it has, and fails if another error comes in a certain run.
  struct Weights {
    Chances clean_start;
    std::vector<Chances> by_shortfall;  ///< Element j is for a run of length - burst - j bits.
  };

  [[nodiscard]] const Ahead& ahead(std::int64_t bits) const;

  int burst_;
  Chances steady_;
  std::int64_t first_kept_;
  std::vector<Ahead> ahead_;
  std::vector<Weights> weights_;  ///< By wrap.
};

/// The catalogue's highest rates on the channel, as Link::choose_codes gives them.
ChannelReport choose_codes(const Channel& channel, double most_failure, int count);

}  // namespace burstcode
