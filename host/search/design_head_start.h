// A design's own order of passes may take long to find its first code. These passes come before
// them, so that a time limit or a stop still leaves one. No proof rests on them.
#pragma once

#include <vector>

#include "search/design_steps.h"

namespace burstcode {

/// Steps for one burst, with ever fewer check bits: from a trivial one, for as long as each
/// probably has a code and takes less than `most_work`.
std::vector<PassSpec> easy_degrees(const DesignSteps& steps, int burst, int most_check_bits,
                                   double most_work);

/// The longest burst that is trivial, if there is one.
std::vector<PassSpec> easy_burst(const DesignSteps& steps, int check_bits, int least_burst);

/// Ever longer blocks up to `most_length`, while they are trivial. The search for the longest
/// block would start with such a long code that verifying it takes seconds.
std::vector<PassSpec> easy_lengths(const DesignSteps& steps, Step step, int most_length);

}  // namespace burstcode
