// Tables as text, data, or a picture.
#pragma once

#include <ostream>

#include "burstcode/search.h"

namespace burstcode {

enum class Format { text, json, csv, markdown, latex };

/// JSON and CSV have a row for each code. The others have the paper's shape: a row for each guard.
void write_table(std::ostream& out, const Table& table, Format format);

/// An SVG picture of the best rate against the guard, with Gallager's bound, for each burst.
void write_plot(std::ostream& out, const Table& table);

}  // namespace burstcode
