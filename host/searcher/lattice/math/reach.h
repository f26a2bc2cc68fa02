// How far one polynomial reaches, in the block that it corrects and in the bursts that it detects.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/analysis.h"
#include "burstcode/polynomial.h"
#include "common/math/scan_progress.h"

namespace burstcode {

/// Element b is the reach for bursts of b bits, or `limit` if that is less, for b from 1 to half
/// the degree. A reach of the degree or less means that there is no code.
std::vector<std::int64_t> reaches_of(Polynomial generator, std::int64_t limit,
                                     ScanProgress& progress);

/// The longest burst that the generator corrects in a block with no wrap.
int longest_burst_of(Polynomial generator, std::int64_t length, ScanProgress progress = {});

/// Takes the result of reaches_of on to a higher limit. The old one must be 2^14 or more.
void extend_reaches(Polynomial generator, std::vector<std::int64_t>& reaches,
                    std::int64_t old_limit, std::int64_t limit, ScanProgress& progress);

/// The reach for one burst, of at most half the degree, by the walk alone.
std::int64_t reach_of(Polynomial generator, int burst, std::int64_t limit,
                      ScanProgress progress = {});

/// The longest block, up to `limit`, in which no burst of `detect` bits is taken for one of
/// `burst`.
std::int64_t detecting_reach_of(Polynomial generator, int burst, int detect, std::int64_t limit,
                                ScanProgress progress = {});

/// Under this length the walk is quicker, since each lane needs a start of its own.
inline constexpr std::int64_t least_wall_scan = 1 << 14;

/// The reach for a burst, or `limit` if that is less. It must be known to be at least `reached`,
/// which must be at least least_wall_scan.
std::int64_t reach_by_wall(Polynomial generator, int burst, std::int64_t reached,
                           std::int64_t limit, ScanProgress& progress);

/// Element b is the span for bursts of b bits that do not wrap, for b from 1 to `most_burst`, which
/// the generator must correct at this length.
std::vector<int> detection_spans(Polynomial generator, std::int64_t length, int most_burst,
                                 ScanProgress& progress);

/// As safety_of, for a code whose detection span is known.
Safety safety_with(const Code& code, int span);

}  // namespace burstcode
