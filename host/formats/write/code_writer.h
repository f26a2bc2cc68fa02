// Writes codes one to a row, as they come, in any format. Every writer takes its columns from here.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "burstcode/output.h"
#include "burstcode/search.h"
#include "common/system/json.h"
#include "formats/write/grid.h"

namespace burstcode {

/// What decides the columns of one result.
struct ColumnChoice {
  std::optional<bool> optimal{};
  Conditions conditions{};  ///< Each that is set has a column.
  bool shows_check_bits = false;
  bool has_wrap = true;          ///< If not, people are spared the guard and all that rests on it.
  double max_miscorrection = 1;  ///< Any lower limit has a column.
  bool shows_miscorrection = false;  ///< In CSV and JSON. People get it in a sentence.
};

/// A column of CSV, which is also a key of JSON.
struct DataColumn {
  const char* name;
  std::function<Json(const Row&)> value;
};

std::vector<DataColumn> data_columns(const ColumnChoice& choice = {});
Json object_of(const Row& row, const ColumnChoice& choice = {});

/// A column for people, in text, Markdown or LaTeX.
struct TextColumn {
  enum Kind { plain, size, formula };

  const char* heading;
  std::function<std::string(const Code&)> value;
  Kind kind = plain;
};

std::vector<TextColumn> text_columns(const ColumnChoice& choice = {});

/// The last of those, from the rate on. A table in the paper's shape has only these.
std::vector<TextColumn> detail_columns(const ColumnChoice& choice = {});

class CodeWriter {
 public:
  CodeWriter(std::ostream& out, Format format, const ColumnChoice& choice = {});

  void add(const Row& row);

  /// `verdict` is the program's own words, and the last two give more members for JSON. CSV has no
  /// place for any of them.
  void finish(bool complete, const std::string& verdict = {},
              const std::optional<Ranking>& ranking = {}, const Json& keys = {});

 private:
  void start();

  std::ostream& out_;
  Format format_;
  bool marks_best_;
  std::vector<DataColumn> data_;
  std::vector<TextColumn> text_;
  JsonWriter json_;
  std::optional<Grid> grid_;
  bool empty_ = true;
};

}  // namespace burstcode
