// Searched tables and those of the catalogue both go through here, so they have the same bytes.
#include "common/table_shape.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "burstcode/errors.h"
#include "common/system/limits.h"

namespace burstcode {

void validate_table(Range bursts, Range guards) {
  require_range("for a table of guards, `burst`", bursts, 1, max_table_burst);
  require_range("`guard`", guards, 1, max_length - bursts.last);
  const std::int64_t wraps = (bursts.first + bursts.last) * (bursts.last - bursts.first + 1) / 2;
  const std::int64_t cells = wraps * (guards.last - guards.first + 1);
  if (cells > max_table_cells) {
    throw InputError(fmt::format("`burst` and `guard` make a table of {} cells; the limit is {}",
                                 cells, max_table_cells));
  }
}

void arrange(Table& table) {
  const auto key = [](const Row& row) {
    return std::tuple(row.code.cell.burst, row.code.cell.guard(), row.code.cell.wrap);
  };
  std::sort(table.rows.begin(), table.rows.end(),
            [&](const Row& left, const Row& right) { return key(left) < key(right); });
  for (auto first = table.rows.begin(); first != table.rows.end();) {
    const Cell cell = first->code.cell;
    const auto last = std::find_if(first, table.rows.end(), [&](const Row& row) {
      return row.code.cell.burst != cell.burst || row.code.cell.guard() != cell.guard();
    });
    const auto best = std::max_element(first, last, [](const Row& left, const Row& right) {
      return has_higher_rate(right.code, left.code);
    });
    best->best = last - first == std::min<std::int64_t>(cell.burst, cell.guard() - cell.burst);
    first = last;
  }
}

}  // namespace burstcode
