// Markdown tables as records. One in the paper's shape becomes a record for each row's best code.
#include <algorithm>
#include <optional>

#include "common/system/text.h"
#include "formats/read/records.h"

namespace burstcode {
namespace {

bool is_rule(std::string_view line) {
  return line.find("--") != std::string_view::npos && line.find('|') != std::string_view::npos &&
         line.find_first_not_of("|-: \t") == std::string_view::npos;
}

Fields cells_of(std::string_view line) {
  if (line.starts_with('|')) line.remove_prefix(1);
  if (line.ends_with('|')) line.remove_suffix(1);
  Fields cells;
  for (const std::string_view cell : split(line, '|')) cells.emplace_back(trimmed(cell));
  return cells;
}

void drop_emphasis(std::string& cell) {
  while (cell.size() > 1 && cell.front() == cell.back() && cell.find_first_of("*`$") == 0)
    cell = cell.substr(1, cell.size() - 2);
}

/// A table in the paper's shape. Each row has a guard, a cell for each wrap with the best in bold,
/// and then columns that describe that best code.
class PaperShape {
 public:
  PaperShape(const Fields& header, std::string burst) : burst_(std::move(burst)) {
    while (wraps_ + 1 < header.size() && header[wraps_ + 1] == "wrap " + std::to_string(wraps_ + 1))
      ++wraps_;
  }

  void flatten_header(Fields& header) const {
    if (wraps_ > 0) header.insert(header.end(), {"burst", "wrap", "[n,k]"});
  }

  /// False for a guard that has no best code.
  bool flatten(Fields& cells) const {
    if (wraps_ == 0) return true;
    for (std::size_t wrap = 1; wrap <= wraps_ && wrap < cells.size(); ++wrap) {
      if (!cells[wrap].starts_with("**")) continue;
      const std::string size = cells[wrap];
      cells.insert(cells.end(), {burst_, std::to_string(wrap), size});
      return true;
    }
    return cells.size() <= wraps_ + 1 || !cells[cells.size() - 2].empty();
  }

 private:
  std::string burst_;
  std::size_t wraps_ = 0;
};

}  // namespace

bool read_markdown(std::string_view text,
                   const std::function<void(std::size_t, const Fields&)>& each) {
  const auto next_line = [](std::string_view& rest) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    return trimmed(line);
  };
  std::optional<PaperShape> shape;
  std::string burst;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = next_line(text);
    if (line.starts_with("### Burst ")) burst = line.substr(line.rfind(' ') + 1);
    if (line.find('|') == std::string_view::npos || is_rule(line)) continue;
    std::string_view ahead = text;
    const bool is_header = is_rule(next_line(ahead));
    if (!is_header && !shape) continue;
    require_short_line(line.size(), number);
    Fields cells = cells_of(line);
    if (is_header) {
      shape.emplace(cells, burst).flatten_header(cells);
    } else if (!shape->flatten(cells)) {
      continue;
    }
    std::ranges::for_each(cells, drop_emphasis);
    each(number, cells);
  }
  return shape.has_value();
}

}  // namespace burstcode
