// The patterns of errors on the wire that have a given syndrome, which must not be 0.
#pragma once

#include <span>
#include <vector>

#include "codec/frames/columns.h"

namespace burstcode {

/// The patterns that have been found to fit. It keeps the max_candidates with the fewest flips.
class Fits {
 public:
  void add(Places pattern);

  /// Notes that there are patterns which were not added.
  void leave_some_out() { more_ = true; }

  /// Each has ascending places, and comes once: by their flips, and then by their places.
  std::vector<Places>& patterns();

  /// Whether more fit than it has kept.
  bool more();

 private:
  std::vector<Places> patterns_;
  bool more_ = false;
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
