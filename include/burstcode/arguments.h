// A command's options as text.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "burstcode/options.h"

namespace burstcode {

/// By names such as "--burst" and "POLY". A flag's text is empty.
using Arguments = std::map<std::string, std::string>;
using OnNote = std::function<void(Severity, const std::string&)>;

/// From --n, --check-bits, and --k or its like. Any two give the length and the check bits.
struct Sizes {
  std::optional<std::int64_t> length;
  std::optional<std::int64_t> data_bits;
  std::optional<int> check_bits;
};

/// The one of "a|b|c" that the text is, in either letter case.
std::string read_choice(const std::string& name, const std::string& text,
                        const std::string& choices);

}  // namespace burstcode
