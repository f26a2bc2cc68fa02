// The checks that a number is within its limits.
#pragma once

#include <cstdint>
#include <string_view>

#include "burstcode/search.h"

namespace burstcode {

/// Throws an InputError that starts with `what`, such as "`burst`", and gives the limits.
void require_range(std::string_view what, std::int64_t value, std::int64_t least,
                   std::int64_t most);

/// The same for both ends of a range, which must also ascend.
void require_range(std::string_view what, Range range, std::int64_t least, std::int64_t most);

void require_probability(std::string_view what, double value);
void require_max_miscorrection(double value);

}  // namespace burstcode
