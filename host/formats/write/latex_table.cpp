// A table of guards in the layout of the paper, as floats that fit the pages of a 12-point article.
// It needs no package.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "common/system/text.h"
#include "formats/write/reports.h"

namespace burstcode {
namespace {

// Widths are in points, in the tiny font of such an article.
constexpr double text_width = 390;
constexpr double digit_width = 3.7;
constexpr double column_width = 3.4;      ///< Its margins and its rule.
constexpr double cell_marks_width = 8.4;  ///< Brackets, a comma and a frame.
constexpr int page_rows = 50;

/// LaTeX holds back only so many floats.
constexpr int most_waiting = 8;

using Cells =
    std::map<std::tuple<int, std::int64_t, int>, const Row*>;  ///< By burst, guard and wrap.

/// So many wraps fit beside the guard, the generator and its mark.
int wraps_in_a_float(const Cells& cells, int burst, Range guards) {
  const auto digits = [](std::int64_t number) {
    return static_cast<double>(std::to_string(number).size());
  };
  double cell = 2 * digits(guards.last + burst);
  double generator = 9;
  double widest = 0;
  for (auto at = cells.lower_bound({burst, guards.first, 1});
       at != cells.lower_bound({burst, guards.last + 1, 1}); ++at) {
    const Code& code = at->second->code;
    widest = std::max(widest, digits(code.cell.length) + digits(code.data_bits()));
    generator = std::max(generator, 1.4 * (code.check_bits() + 4) / 4);
  }
  if (widest > 0) cell = widest;
  const double others = digit_width * (digits(guards.last) + generator + 6) + 3 * column_width;
  return static_cast<int>((text_width - others) /
                          (digit_width * cell + cell_marks_width + column_width));
}

void write_float(std::ostream& out, const Cells& cells, int burst, Range guards, Range wraps) {
  out << "\\begin{table}[htbp]\n\\centering\n{\\tiny\\setlength{\\tabcolsep}{1.5pt}\\setlength{"
         "\\fboxsep}{1pt}\n"
      << "\\renewcommand{\\arraystretch}{1.25}\n\\begin{tabular}{|*{"
      << wraps.last - wraps.first + 4 << "}{c|}}\n\\hline\n$g$";
  for (std::int64_t wrap = wraps.first; wrap <= wraps.last; ++wrap)
    out << fmt::format(" & ${}_{{{}}}$", burst, wrap);
  out << " & Generator & Cyclic \\\\\n\\hline\n";
  bool is_settled = true;
  for (std::int64_t guard = guards.first; guard <= guards.last; ++guard) {
    out << guard;
    std::string best = " & &";
    for (int wrap = 1; wrap <= burst; ++wrap) {
      const auto found = cells.find({burst, guard, wrap});
      const Row* const row = found == cells.end() ? nullptr : found->second;
      if (row != nullptr && row->best)
        best = fmt::format(" & {} & {}", to_hex(row->code.generator).substr(2),
                           row->code.cyclic() ? "Yes" : "No");
      if (wrap < wraps.first || wrap > wraps.last) continue;
      const bool is_open = row == nullptr && guard + wrap > 2 * std::int64_t{burst};
      is_settled = is_settled && !is_open;
      out << " & "
          << (row == nullptr ? (is_open ? "?" : "--")
              : row->best    ? "\\fbox{" + size_of(row->code) + "}"
                             : size_of(row->code));
    }
    out << best << " \\\\\n";
  }
  out << fmt::format(
      "\\hline\n\\end{{tabular}}}}\n\\caption{{Optimal shortened cyclic $[n,k]$ codes for bursts "
      "of up to {0} bits, with a guard $g$ from {1} to {2}. "
      "Column ${0}_\\ell$ has $n = g + \\ell$, and wraps of up to $\\ell$ bits. The best rate is "
      "framed, and its generator is in hexadecimal.{3}{4}}}\n\\end{{table}}\n\n",
      burst, guards.first, guards.last,
      wraps.last - wraps.first + 1 == burst
          ? ""
          : fmt::format(" This part has $\\ell$ from {} to {}.", wraps.first, wraps.last),
      is_settled ? "" : fmt::format(" The {}: cells with ? are not settled.", stopped_mark));
}

}  // namespace

void write_latex_table(std::ostream& out, const Table& table) {
  Cells cells;
  for (const Row& row : table.rows)
    cells[{row.code.cell.burst, row.code.cell.guard(), row.code.cell.wrap}] = &row;
  // The pages, and the floats that share one range of guards, are made about equal.
  const auto share = [](std::int64_t count, std::int64_t most) {
    const std::int64_t parts = (count + most - 1) / most;
    return (count + parts - 1) / parts;
  };
  const std::int64_t rows = share(table.guards.last - table.guards.first + 1, page_rows);
  int floats = 0;
  for (auto burst = static_cast<int>(table.bursts.first); burst <= table.bursts.last; ++burst) {
    for (std::int64_t guard = table.guards.first; guard <= table.guards.last; guard += rows) {
      const Range guards{guard, std::min(guard + rows - 1, table.guards.last)};
      const std::int64_t columns = share(burst, wraps_in_a_float(cells, burst, guards));
      for (std::int64_t wrap = 1; wrap <= burst; wrap += columns) {
        write_float(out, cells, burst, guards,
                    {wrap, std::min<std::int64_t>(wrap + columns - 1, burst)});
        if (++floats % most_waiting == 0) out << "\\clearpage\n\n";
      }
    }
  }
}

}  // namespace burstcode
