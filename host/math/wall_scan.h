// The number wall of one polynomial, with a stretch of its series in each lane.
#pragma once

#include <cstdint>

#include "burstcode/polynomial.h"
#include "math/scan_progress.h"

namespace burstcode {

/// Under this length the walk is quicker, since each lane needs a start of its own.
inline constexpr std::int64_t least_wall_scan = 1 << 14;

/// The reach for a burst, or `limit` if that is less. It must be known to be at least `reached`,
/// which must be at least least_wall_scan.
std::int64_t reach_by_wall(Polynomial generator, int burst, std::int64_t reached,
                           std::int64_t limit, ScanProgress& progress);

}  // namespace burstcode
