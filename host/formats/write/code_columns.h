// The columns of a list of codes. Every writer takes them from here.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "burstcode/search.h"

namespace burstcode {

/// A column of CSV, which is also a key of JSON.
struct DataColumn {
  const char* name;
  std::string (*value)(const Row&);
  bool quoted_in_json = false;
};

std::span<const DataColumn> data_columns();
std::vector<const char*> code_column_names();

/// A column that describes a code to a person, in text, Markdown or LaTeX.
struct DetailColumn {
  const char* heading;
  std::string (*value)(const Code&);
  bool is_formula = false;
};

std::span<const DetailColumn> detail_columns();

/// Whether this program writes a column of that name, in any format.
bool is_code_column(const std::string& name);

}  // namespace burstcode
