// Writes codes one to a row, as they come, in any format.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "burstcode/output.h"
#include "formats/write/code_columns.h"
#include "formats/write/grid.h"

namespace burstcode {

/// Keys, and their values as JSON text.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;

/// "[27,20]".
std::string size_of(const Code& code);

class CodeWriter {
 public:
  CodeWriter(std::ostream& out, Format format, const ExtraColumns& extra = {});

  void add(const Row& row);

  /// `verdict` is the program's own words, and `extras` more keys for JSON. CSV has no place for
  /// them.
  void finish(bool complete, const std::string& verdict = {}, const JsonMembers& extras = {});

 private:
  void start();

  std::ostream& out_;
  Format format_;
  ExtraColumns extra_;
  std::optional<Grid> grid_;
  bool empty_ = true;
};

}  // namespace burstcode
