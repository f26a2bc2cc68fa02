// The words that mark a partial result in CSV, Markdown and text. They are part of those formats:
// stored files have them and `verify` looks for them, so they cannot be reworded.
#pragma once

#include <string_view>

namespace burstcode {

inline constexpr std::string_view stopped_mark = "search was stopped";

}  // namespace burstcode
