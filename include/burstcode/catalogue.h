// Tables that were computed in advance, and are compiled into the library.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "burstcode/search.h"

namespace burstcode {

/// Element b - 1 is the last guard that the catalogue has for burst b. Guards start at 1.
std::vector<std::int64_t> catalogue_extent();

/// The same rows as table(), at once. Outside the catalogue, throws an InputError that gives the
/// command to run.
Table lookup(Range bursts, Range guards);

/// For each number of check bits and then each burst: the longest block with no wrap, and its
/// smallest generator. A burst of more than half the check bits has no code, and is left out.
struct LongestBlocks {
  std::vector<Code> codes;
};

/// With no `bursts`, every burst that the catalogue has. Outside the catalogue, throws an
/// InputError that gives the command to run.
LongestBlocks lookup_longest(Range check_bits, std::optional<Range> bursts = {});

}  // namespace burstcode
