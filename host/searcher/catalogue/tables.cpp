// Answers from the files of data/catalogue, which the build joins and compiles in.
#include "burstcode/catalogue.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/csv.h"
#include "common/system/embedded.h"
#include "common/table_shape.h"

namespace burstcode {
namespace {

/// Element b - 1 is the rows of burst b, without the header that starts each file.
std::vector<std::string_view> sections() {
  const std::string_view all = burstcode_catalogue;
  const std::string_view header = all.substr(0, all.find('\n') + 1);
  std::vector<std::string_view> result;
  for (std::string_view rest = all; rest.starts_with(header);) {
    rest.remove_prefix(header.size());
    result.push_back(rest.substr(0, rest.find(header)));
    rest.remove_prefix(result.back().size());
  }
  return result;
}

/// Calls `each` with the code of every row, until it returns false. Released columns keep their
/// places, so a new one changes nothing here.
void for_each_code(std::string_view rows, const std::function<bool(const Code&)>& each) {
  enum Column { burst, guard, wrap, length, data_bits, generator };
  read_csv(rows, [&each](std::size_t /*line*/, const Fields& fields) {
    const Cell cell{std::stoi(fields.at(length)), std::stoi(fields.at(burst)),
                    std::stoi(fields.at(wrap))};
    return each({std::stoull(fields.at(generator), nullptr, 16), cell});
  });
}

std::string text_of(Range range) {
  return range.first == range.last ? std::to_string(range.first)
                                   : fmt::format("{}..{}", range.first, range.last);
}

std::string describe_extent(const std::vector<std::int64_t>& extent) {
  std::string text;
  for (auto first = extent.begin(); first != extent.end();) {
    const auto last =
        std::find_if(first, extent.end(), [&](std::int64_t guard) { return guard != *first; });
    text += fmt::format("{}burst {} to guard {}", text.empty() ? "" : " and ",
                        text_of({first - extent.begin() + 1, last - extent.begin()}), *first);
    first = last;
  }
  return text;
}

}  // namespace

std::vector<std::int64_t> catalogue_extent() {
  std::vector<std::int64_t> extent;
  for (const std::string_view rows : sections()) {
    for_each_code(rows.substr(rows.rfind('\n', rows.size() - 2) + 1), [&](const Code& last) {
      extent.push_back(last.cell.guard());
      return true;
    });
  }
  return extent;
}

Table lookup(Range bursts, Range guards) {
  validate_table(bursts, guards);
  const std::vector<std::int64_t> extent = catalogue_extent();
  if (bursts.last > std::ssize(extent) ||
      guards.last >
          *std::min_element(extent.begin() + bursts.first - 1, extent.begin() + bursts.last)) {
    // Each further bit of burst makes a table three to four times the work.
    constexpr int most_provable = 22;
    throw InputError(fmt::format(
        "the catalogue has {}. To compute this table, use\n  `table(burst = {}, guard = {})`{}",
        describe_extent(extent), text_of(bursts), text_of(guards),
        bursts.last <= most_provable
            ? ""
            : "\nThat is out of reach of one machine, but `design()` gives a good code"));
  }
  Table result{bursts, guards, {}, true};
  const std::vector<std::string_view> rows = sections();
  for (std::int64_t burst = bursts.first; burst <= bursts.last; ++burst) {
    for_each_code(rows[burst - 1], [&](const Code& code) {
      if (code.cell.guard() > guards.last) return false;
      if (code.cell.guard() >= guards.first) result.rows.push_back({code});
      return true;
    });
  }
  arrange(result);
  return result;
}

}  // namespace burstcode
