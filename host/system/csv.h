// The one splitter of CSV, for users' files and for the tables that are compiled in.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace burstcode {

using Fields = std::vector<std::string>;

/// Calls `each` with the first line and the fields of every record, until it returns false. Throws
/// InputError for a record that is too long, or has an unclosed quote.
void read_csv(std::string_view text, char separator,
              const std::function<bool(std::size_t line, const Fields&)>& each);

void require_short_line(std::size_t bytes, std::size_t line);

}  // namespace burstcode
