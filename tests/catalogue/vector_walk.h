// The walk on the CPU's vectors. Searches use the wall, and this is what rechecks it.
#pragma once

#include <vector>

#include "searcher/filter/filter.h"

namespace burstcode {

/// As reaches_by_wall. The batch must have no detection, and its rows must fit in 32 bits.
std::vector<CandidateReach> reaches_by_walk(const Batch& batch);

}  // namespace burstcode
