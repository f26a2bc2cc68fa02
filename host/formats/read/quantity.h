// Numbers, lengths and ranges as they are typed. Each reader throws an InputError that names the
// option and what it allows.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "burstcode/search.h"

namespace burstcode {

/// Digits, or a power such as 2^12 or 2^8-1.
std::int64_t read_number(const std::string& name, std::string_view text, Range allowed);

/// In bits. A number with no unit counts `bits_each`.
std::int64_t read_length(const std::string& name, std::string_view text, Range allowed,
                         int bits_each = 1);

/// The bits of a capture, which may also be written as 1e10 or 10,000,000.
std::int64_t read_big_length(const std::string& name, std::string_view text, std::int64_t most);

/// 7, or 5..10, 5-10 or 5:10. Both ends are included.
Range read_range(const std::string& name, std::string_view text, Range allowed);

/// A value of a register, in hexadecimal with or without 0x, or in another base with its prefix.
Polynomial read_value(const std::string& name, std::string_view text);

/// Such as 30, 30s, 5min or 2h.
double read_seconds(const std::string& name, std::string_view text);

/// Such as 0.5, 1e-9, 10^-10 or 1/3. It is finite, and nothing else is checked.
double read_real(const std::string& name, std::string_view text);

/// The same, or a percentage such as 5%.
double read_probability(const std::string& name, std::string_view text);

/// Takes 1024, 0d1024, 1024.0, 1,024, 1 024 and 1.024E+03. Gives nothing for 1.000, which may be
/// one or a thousand, nor for 1.02E+03, which has lost a digit.
std::optional<std::int64_t> read_count(std::string_view text);

}  // namespace burstcode
