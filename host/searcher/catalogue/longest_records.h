// The rows of longest.csv and distance.csv in data/catalogue, which the build compiles in.
#pragma once

#include <span>

#include "burstcode/code.h"

namespace burstcode {

/// In ascending order, each generator that reaches further than all before it, as a code of its own
/// reach with no wrap. So the last is the longest block, and the first that reaches a length is the
/// smallest generator for it. With a distance, a reach ends where the distance falls below that. It
/// is empty if there is no code, or if the catalogue does not have the entry.
std::span<const Code> longest_records(int check_bits, int burst, int distance = 0);

bool has_longest_records(int check_bits, int burst, int distance = 0);

}  // namespace burstcode
