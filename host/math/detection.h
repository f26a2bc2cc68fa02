// The detection span for every burst, from a few walks.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/analysis.h"
#include "burstcode/polynomial.h"
#include "math/scan_progress.h"

namespace burstcode {

/// Element b is the span for bursts of b bits that do not wrap, for b from 1 to `most_burst`, which
/// the generator must correct at this length.
std::vector<int> detection_spans(Polynomial generator, std::int64_t length, int most_burst,
                                 ScanProgress& progress);

/// As safety_of, for a code whose detection span is known.
Safety safety_with(const Code& code, int span);

}  // namespace burstcode
