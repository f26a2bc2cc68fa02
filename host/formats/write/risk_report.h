// The risks of scattered errors, as `check`, `design` and `search` report them.
#pragma once

#include <ostream>
#include <string>

#include "burstcode/risks.h"
#include "common/system/json.h"

namespace burstcode {

/// An object with the keys for the distance and for the counts.
Json keys_of(const Risks& risks);

/// A line on the distance, and a table of the counts.
void write_risks(std::ostream& out, const Risks& risks);

/// A sentence on garbled blocks and two-bit errors, and one on the distance, with no full stop.
std::string risks_in_words(const Risks& risks, double garbled);

}  // namespace burstcode
