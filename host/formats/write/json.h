// JSON with integers of any size, and CSV made from it.
#pragma once

#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <vector>

#include "burstcode/output.h"

namespace burstcode {

using Json = nlohmann::ordered_json;

Json whole_number(Uint128 value);
std::string dump(const Json& value, int indent = -1);
std::string csv_field(const Json& value);

/// The report as JSON, or its items as CSV. A column that an item lacks comes from the report.
void write(std::ostream& out, Format format, const Json& report, const Json& items,
           const std::vector<const char*>& columns);

}  // namespace burstcode
