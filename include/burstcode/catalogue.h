// Tables that were computed in advance, and are compiled into the library.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/search.h"

namespace burstcode {

/// Element b - 1 is the last guard that the catalogue has for burst b. Guards start at 1.
std::vector<std::int64_t> catalogue_extent();

/// The same rows as table(), at once. Outside the catalogue, throws an InputError that gives the
/// command to run.
Table lookup(Range bursts, Range guards);

}  // namespace burstcode
