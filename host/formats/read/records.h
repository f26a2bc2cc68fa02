// From the bytes of a CSV, Markdown or JSON file to rows of text fields. All of it throws
// InputError.
#pragma once

#include <cstddef>
#include <functional>
#include <istream>
#include <string>
#include <string_view>

#include "common/system/csv.h"

namespace burstcode {

/// The whole input, without a byte-order mark, and with \n for every kind of line end.
std::string read_text(std::istream& input);

/// Calls `each` with the rows of its tables, headers included. False if it has no table.
bool read_markdown(std::string_view text,
                   const std::function<void(std::size_t line, const Fields&)>& each);

/// Calls `each` with the keys and values of every object in the list `codes`, or in a bare list.
/// A whole number comes as its digits after "0d", so that its base is not in doubt. Returns
/// false if the text says that it is not `complete`.
bool read_json(std::string_view text,
               const std::function<void(const Fields& keys, const Fields& values)>& each);

}  // namespace burstcode
