// The columns of a list of codes. Every writer takes them from here.
#pragma once

#include <optional>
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

/// Columns that only some results have. They come after the others in CSV and JSON.
struct ExtraColumns {
  std::optional<bool> optimal{};  ///< For CSV and JSON.
  int detect = 0;                 ///< If not 0, the detection span that every row was asked for.
  bool shows_check_bits = false;  ///< For text, Markdown and LaTeX.
};

/// Whether this program writes a column of that name, in any format.
bool is_code_column(const std::string& name);

}  // namespace burstcode
