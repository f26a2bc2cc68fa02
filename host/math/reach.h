// The longest block in which one polynomial corrects each burst.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/polynomial.h"
#include "math/scan_progress.h"

namespace burstcode {

/// Element b is the reach for bursts of b bits, or `limit` if that is less, for b from 1 to half
/// the degree. A reach of the degree or less means that there is no code.
std::vector<std::int64_t> reaches_of(Polynomial generator, std::int64_t limit,
                                     ScanProgress& progress);

/// The same for one burst, of at most half the degree, by the walk alone.
std::int64_t reach_of(Polynomial generator, int burst, std::int64_t limit,
                      ScanProgress progress = {});

/// The longest block, up to `limit`, in which no burst of `detect` bits is taken for one of
/// `burst`.
std::int64_t detecting_reach_of(Polynomial generator, int burst, int detect, std::int64_t limit,
                                ScanProgress progress = {});

}  // namespace burstcode
