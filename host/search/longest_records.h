// The rows of data/catalogue/longest.csv, which the build compiles in.
#pragma once

#include <span>

#include "burstcode/code.h"

namespace burstcode {

/// In ascending order, each generator that reaches further than all before it, as a code of its own
/// reach with no wrap. So the last is the longest block, and the first that reaches a length is the
/// smallest generator for it. Empty if the catalogue does not have the pair.
std::span<const Code> longest_records(int check_bits, int burst);

}  // namespace burstcode
