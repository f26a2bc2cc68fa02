// Codes as a flat list, and tables in the paper's shape.
#include "formats/write/code_writer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/report.h"
#include "formats/partial.h"
#include "formats/write/code_columns.h"

namespace burstcode {
namespace {

constexpr const char* gallager_note =
    "Gallager is (1+R)/(1-R) as a share of guard/burst; no code passes 100%.";

/// Text for a cell, marked up for a format that a person reads.
class Markup {
 public:
  explicit Markup(Format format) : format_(format) {}

  [[nodiscard]] std::string sentence(std::string_view text) const {
    std::string result;
    for (const char letter : text) {
      if (format_ == Format::latex && letter == '^') {
        result += "\\^{}";
        continue;
      }
      if (format_ == Format::latex &&
          std::string_view("%&_#${}").find(letter) != std::string_view::npos)
        result += '\\';
      result += letter;
    }
    return result;
  }

  [[nodiscard]] std::string size(const Row& row) const {
    std::string text = size_of(row.code);
    // In LaTeX, a row that starts with a bare [ would be read as an argument of the \\ before it.
    if (format_ == Format::latex) return (row.best ? "\\fbox{" : "{") + text + "}";
    if (format_ == Format::markdown) return row.best ? "**" + text + "**" : text;
    return text + (row.best ? "*" : " ");
  }

  /// Takes a sum of powers, as to_terms writes it.
  [[nodiscard]] std::string formula(std::string terms) const {
    std::erase(terms, ' ');
    if (format_ != Format::latex) return format_ == Format::markdown ? "`" + terms + "`" : terms;
    for (std::size_t at = 0; (at = terms.find('^', at)) != std::string::npos; ++at)
      terms.insert(std::min(terms.find('+', at), terms.size()), "}").insert(at + 1, "{");
    return "$" + terms + "$";
  }

  static void add_detail_headings(Grid::Cells& cells) {
    for (const DetailColumn& column : detail_columns()) cells.emplace_back(column.heading);
  }

  void add_details(Grid::Cells& cells, const Code& code) const {
    for (const DetailColumn& column : detail_columns())
      cells.push_back(column.is_formula ? formula(column.value(code))
                                        : sentence(column.value(code)));
  }

 private:
  Format format_;
};

using Rows = std::vector<Row>::const_iterator;

/// A table's rows for one burst, from `row` on. LaTeX cannot break a tabular across pages.
void write_burst(std::ostream& out, const Table& table, int burst, Rows& row, Format format) {
  constexpr int latex_page_rows = 42;
  const Markup markup(format);
  Grid::Cells header = {"guard"};
  for (int wrap = 1; wrap <= burst; ++wrap) header.push_back(fmt::format("wrap {} ", wrap));
  Markup::add_detail_headings(header);
  out << (format == Format::markdown ? "### " : "") << "Burst " << burst
      << (format == Format::text ? "\n" : "\n\n");
  std::optional<Grid> grid(std::in_place, out, format, header);
  for (std::int64_t guard = table.guards.first; guard <= table.guards.last; ++guard) {
    if (format == Format::latex && guard > table.guards.first &&
        (guard - table.guards.first) % latex_page_rows == 0) {
      grid->finish();
      out << '\n';
      grid.emplace(out, format, header);
    }
    Grid::Cells cells = {std::to_string(guard)};
    for (int wrap = 1; wrap <= burst; ++wrap)
      cells.emplace_back(guard + wrap <= 2 * std::int64_t{burst} ? "- " : "? ");
    const Code* best = nullptr;
    for (; row != table.rows.end() && row->code.cell.burst == burst &&
           row->code.cell.guard() == guard;
         ++row) {
      cells[row->code.cell.wrap] = markup.size(*row);
      if (row->best) best = &row->code;
    }
    if (best != nullptr) markup.add_details(cells, *best);
    cells.resize(header.size());
    grid->add(std::move(cells));
  }
  grid->finish();
  out << '\n';
}

}  // namespace

std::string size_of(const Code& code) {
  return fmt::format("[{},{}]", code.cell.length, code.data_bits());
}

CodeWriter::CodeWriter(std::ostream& out, Format format, const ExtraColumns& extra)
    : out_(out), format_(format), extra_(extra) {}

/// Not in the constructor, so that a request that is refused leaves the output empty.
void CodeWriter::start() {
  if (format_ == Format::json) out_ << "{\n  \"codes\": [";
  if (format_ == Format::csv)
    out_ << fmt::format("{}{}{}\n", fmt::join(code_column_names(), ","),
                        extra_.optimal ? ",optimal" : "", extra_.detect > 0 ? ",detect" : "");
}

void CodeWriter::add(const Row& row) {
  const Code& code = row.code;
  const Cell& cell = code.cell;
  if (empty_) start();
  if (format_ == Format::json) {
    std::string object = json_of(row, extra_.optimal);
    if (extra_.detect > 0)
      object.insert(object.size() - 1, fmt::format(",\"detect\":{}", extra_.detect));
    out_ << (empty_ ? "\n    " : ",\n    ") << object;
  } else if (format_ == Format::csv) {
    std::string line;
    for (const DataColumn& column : data_columns()) line.append(column.value(row)).push_back(',');
    if (extra_.optimal) line += *extra_.optimal ? "true," : "false,";
    if (extra_.detect > 0) line += fmt::format("{},", extra_.detect);
    line.back() = '\n';
    out_ << line;
  } else {
    if (!grid_) {
      Grid::Cells header = {"burst", "guard", "wrap", "[n,k] "};
      if (extra_.shows_check_bits) header.insert(header.begin(), "check bits");
      Markup::add_detail_headings(header);
      if (extra_.detect > 0) header.emplace_back("detect");
      grid_.emplace(out_, format_, header);
    }
    const Markup markup(format_);
    Grid::Cells cells = {std::to_string(cell.burst), std::to_string(cell.guard()),
                         std::to_string(cell.wrap), markup.size(row)};
    if (extra_.shows_check_bits) cells.insert(cells.begin(), std::to_string(code.check_bits()));
    markup.add_details(cells, code);
    if (extra_.detect > 0) cells.push_back(std::to_string(extra_.detect));
    grid_->add(std::move(cells));
  }
  empty_ = false;
}

void CodeWriter::finish(bool complete, const std::string& verdict, const JsonMembers& extras) {
  if (empty_) start();
  if (format_ == Format::json) {
    out_ << (empty_ ? "]" : "\n  ]") << fmt::format(",\n  \"complete\": {}", complete);
    if (extra_.optimal) out_ << fmt::format(",\n  \"optimal\": {}", *extra_.optimal);
    for (const auto& [key, value] : extras) out_ << fmt::format(",\n  \"{}\": {}", key, value);
    if (!verdict.empty()) out_ << ",\n  \"verdict\": " << json_of(verdict);
    out_ << "\n}\n";
  } else if (format_ != Format::csv) {
    if (grid_) grid_->finish();
    if (!verdict.empty()) out_ << (empty_ ? "" : "\n") << Markup(format_).sentence(verdict) << '\n';
  }
}

void write_table(std::ostream& out, const Table& table, Format format) {
  if (format == Format::json || format == Format::csv) {
    CodeWriter writer(out, format);
    for (const Row& row : table.rows) writer.add(row);
    return writer.finish(table.complete);
  }
  auto row = table.rows.begin();
  for (auto burst = static_cast<int>(table.bursts.first); burst <= table.bursts.last; ++burst) {
    write_burst(out, table, burst, row, format);
  }
  const char* mark = format == Format::text ? "*" : format == Format::latex ? "A frame" : "Bold";
  out << Markup(format).sentence(fmt::format(
      "Each cell is the optimal [n,k], with n = guard + wrap; - means that no code exists.\n"
      "{} marks the best rate R, and the last columns describe that code.\n{}\n{}",
      mark, gallager_note,
      table.complete ? "" : fmt::format("The {}: cells with ? are not settled.\n", stopped_mark)));
}

}  // namespace burstcode
