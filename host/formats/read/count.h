// Whole numbers, as spreadsheets write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace burstcode {

/// Takes 1024, 0d1024, 1024.0, 1,024, 1 024 and 1.024E+03. Gives nothing for 1.000, which may be
/// one or a thousand, nor for 1.02E+03, which has lost a digit.
std::optional<std::int64_t> read_count(std::string_view text);

}  // namespace burstcode
