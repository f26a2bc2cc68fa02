// The words that mark a partial result, for those who write it and those who read it.
#pragma once

#include <string_view>

namespace burstcode {

inline constexpr std::string_view stopped_mark = "search was stopped";

}  // namespace burstcode
