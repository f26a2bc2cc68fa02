// What the two catalogues already say of a pass, so that a design need not run it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "burstcode/search.h"
#include "search/engine/task.h"

namespace burstcode {

class CatalogueAnswers {
 public:
  /// The findings that the whole pass would give, if the catalogues settle all of it. They have not
  /// been verified.
  std::optional<std::vector<Finding>> of(const PassSpec& spec);

 private:
  /// The smallest generator for one of the pass's cells, or 0 if there is none.
  std::optional<Polynomial> smallest(const PassSpec& spec, Goal cell);

  /// The longest block with no wrap and no detection.
  std::optional<Code> longest(int check_bits, int burst);

  /// The tables' rows for a burst, by guard and wrap.
  const std::vector<Row>& rows_of(int burst);

  std::map<int, std::vector<Row>> rows_;
};

}  // namespace burstcode
