// The patterns of errors on the wire that have a given syndrome, which must not be 0.
#pragma once

#include <span>
#include <vector>

#include <algorithm>
#include <cstdint>
#include <optional>
#include "tools/codec/frames/columns.h"

namespace burstcode {

/// The patterns that have been found to fit. It keeps up to max_candidates, and none
/// that has more flips than one that it leaves out.
class Fits {
 public:
  void add(Places pattern);

  /// Notes that there are patterns which were not added, and that none has fewer flips than this.
  void leave_out_from(std::size_t flips) {
    lightest_left_out_ = std::min(lightest_left_out_, flips);
  }

  /// Whether it has no room for a pattern of so many flips.
  bool is_full_below(std::size_t flips);

  /// Each has ascending places, and comes once: by their flips, and then by their places.
  std::vector<Places>& patterns();

  /// If more fit than it has kept: the fewest flips that those may have.
  std::optional<std::size_t> lightest_left_out();

 private:
  std::vector<Places> patterns_;
  std::size_t lightest_left_out_ = SIZE_MAX;
};

/// Any pattern in the runs, which do not overlap and have at most 128 places in all.
void add_fits_within(const Wire& wire, std::span<const Range> runs, Polynomial syndrome,
                     Fits& fits);

/// `promised` means that no two such bursts within the data have one syndrome.
void add_bursts(const Wire& wire, int burst, bool promised, Polynomial syndrome, Fits& fits);

/// Up to `errors` wrong bits in the runs, which ascend and do not overlap.
void add_scattered(const Wire& wire, std::span<const Range> runs, int errors, Polynomial syndrome,
                   Fits& fits);

}  // namespace burstcode
