// The pieces that several reports for people have in common.
#pragma once

#include <ostream>
#include <string>

#include "burstcode/polynomial.h"

namespace burstcode {

/// As a percentage, unless it is tiny.
std::string share(double fraction);

/// A line with a name, and its value in a column of its own.
void write_field(std::ostream& out, const std::string& name, const std::string& value);

/// Its field, and another with its name if it is a known one.
void write_generator(std::ostream& out, Polynomial generator);

}  // namespace burstcode
