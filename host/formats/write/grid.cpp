// Alignment and rules.
#include "formats/write/grid.h"

#include <fmt/format.h>

#include <algorithm>

namespace burstcode {

Grid::Grid(std::ostream& out, Format format, Cells header, bool last_is_text)
    : out_(out), format_(format), last_is_text_(last_is_text), widths_(header.size(), 3) {
  add(std::move(header));
}

void Grid::add(Cells cells) {
  constexpr std::size_t most_held = 4096;
  if (started_) return write(cells);
  for (std::size_t column = 0; column < cells.size(); ++column) {
    widths_[column] = std::max(widths_[column], cells[column].size());
  }
  held_.push_back(std::move(cells));
  if (held_.size() > most_held) flush();
}

void Grid::flush() {
  started_ = true;
  const std::size_t aligned = widths_.size() - (last_is_text_ ? 1 : 0);
  if (format_ == Format::latex) {
    out_ << "\\begin{tabular}{" << std::string(aligned, 'r') << (last_is_text_ ? "l" : "")
         << "}\n\\hline\n";
  }
  write(held_.front());
  if (format_ == Format::latex) out_ << "\\hline\n";
  if (format_ == Format::markdown) {
    Cells rule(widths_.size(), "---");
    for (std::size_t column = 0; column < aligned; ++column)
      rule[column] = std::string(widths_[column] - 1, '-') + ":";
    write(rule);
  }
  std::for_each(held_.begin() + 1, held_.end(), [this](const Cells& cells) { write(cells); });
  held_.clear();
}

void Grid::write(const Cells& cells) {
  const char* separator = format_ == Format::markdown ? " | "
                          : format_ == Format::latex  ? " & "
                                                      : "  ";
  std::string line = format_ == Format::markdown ? "| " : "";
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (column > 0) line += separator;
    const bool free_text = last_is_text_ && column + 1 == cells.size();
    line += fmt::format("{:>{}}", cells[column], free_text ? 0 : widths_[column]);
  }
  line.erase(line.find_last_not_of(' ') + 1);
  out_ << line
       << (format_ == Format::markdown ? " |\n"
           : format_ == Format::latex  ? " \\\\\n"
                                       : "\n");
}

void Grid::finish() {
  if (!started_) flush();
  if (format_ == Format::latex) out_ << "\\hline\n\\end{tabular}\n";
}

}  // namespace burstcode
