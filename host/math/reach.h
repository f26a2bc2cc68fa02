// The walk of one polynomial: the longest block in which it corrects each burst.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/polynomial.h"
#include "math/scan_progress.h"

namespace burstcode {

/// Element b is the reach for bursts of b bits, or `limit` if that is less, for b from
/// `least_burst` to half the degree. A reach of the degree or less means that there is no code.
std::vector<std::int64_t> reaches_of(Polynomial generator, int least_burst, std::int64_t limit,
                                     ScanProgress& progress);

/// The burst must be at most half the degree.
inline std::int64_t reach_of(Polynomial generator, int burst, std::int64_t limit,
                             ScanProgress progress = {}) {
  return reaches_of(generator, burst, limit, progress)[burst];
}

/// The longest block, up to `limit`, in which no burst of `detect` bits is taken for one of
/// `burst`.
std::int64_t detecting_reach_of(Polynomial generator, int burst, int detect, std::int64_t limit,
                                ScanProgress progress = {});

}  // namespace burstcode
