#include "common/system/limits.h"

#include <fmt/format.h>

#include "burstcode/errors.h"

namespace burstcode {

void require_range(std::string_view what, std::int64_t value, std::int64_t least,
                   std::int64_t most) {
  if (value < least || value > most)
    throw InputError(fmt::format("{} must be from {} to {}, not {}", what, least, most, value));
}

void require_range(std::string_view what, Range range, std::int64_t least, std::int64_t most) {
  if (range.first > range.last)
    throw InputError(
        fmt::format("{} must be an ascending range, not {}..{}", what, range.first, range.last));
  require_range(what, range.first, least, most);
  require_range(what, range.last, least, most);
}

void require_probability(std::string_view what, double value) {
  if (!(value >= 0 && value <= 1))
    throw InputError(fmt::format("{} must be a probability from 0 to 1, not {}", what, value));
}

void require_max_miscorrection(double value) {
  if (!(value > 0 && value <= 1))
    throw InputError(
        fmt::format("`max_miscorrection` must be over 0 and at most 1, not {}", value));
}

}  // namespace burstcode
