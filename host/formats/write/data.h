// Reports for programs: JSON, and CSV made from it.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "burstcode/output.h"
#include "common/system/json.h"

namespace burstcode {

std::string csv_field(const Json& value);

/// The report as JSON, or its items as CSV. A column that an item lacks comes from the report.
void write(std::ostream& out, Format format, const Json& report, const Json& items,
           const std::vector<const char*>& columns);

}  // namespace burstcode
