// Tables that were computed in advance, and are compiled into the library.
#pragma once

#include <cstdint>
#include <map>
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

  /// For each number of check bits that lacks some: the bursts from 1 up to this one are outside
  /// the catalogue.
  std::map<int, int> lacking{};
  int distance = 0;  ///< If it is set, only codes with at least this distance count.
};

/// With no `bursts`, every burst that the catalogue has. Outside the catalogue, throws an
/// InputError that gives the command to run.
LongestBlocks lookup_longest(Range check_bits, std::optional<Range> bursts = {});

/// The same among the codes with at least a Hamming distance. A pair with no such code has no row.
LongestBlocks lookup_longest_at_distance(Range check_bits, int distance,
                                         std::optional<Range> bursts = {});

}  // namespace burstcode
