// A table of strings, laid out as aligned text, Markdown or LaTeX.
#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "burstcode/output.h"

namespace burstcode {

/// Cells must be marked up for the format already. Text is flush right, but for a last column of
/// free text.
class Grid {
 public:
  using Cells = std::vector<std::string>;

  Grid(std::ostream& out, Format format, Cells header, bool last_is_text = true);

  /// Rows are held back to learn the columns' widths, but only the first few thousand.
  void add(Cells cells);
  void finish();

 private:
  void flush();
  void write(const Cells& cells);

  std::ostream& out_;
  Format format_;
  bool last_is_text_;
  std::vector<std::size_t> widths_;
  std::vector<Cells> held_;
  bool started_ = false;
};

}  // namespace burstcode
