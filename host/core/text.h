// Small helpers for text that a user supplied.
#pragma once

#include <string>
#include <string_view>

namespace burstcode {

/// Without white space at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Only the ASCII letters, digits and `kept` characters, in lower case.
std::string simplified(std::string_view text, std::string_view kept = {});

/// In quotes and safe to print: cut short if it is long, with every byte outside ASCII escaped.
std::string quoted_text(std::string_view text);

}  // namespace burstcode
