// Codes as a flat list, and tables in the paper's shape.
#include "formats/write/code_writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/system/text.h"
#include "formats/write/data.h"
#include "formats/write/reports.h"

namespace burstcode {
namespace {

constexpr const char* gallager_note =
    "Gallager is (1+R)/(1-R) as a share of guard/burst; no code passes 100%.";

/// Text for a cell, marked up for a format that a person reads.
class Markup {
 public:
  explicit Markup(Format format, bool marks_best = true)
      : format_(format), marks_best_(marks_best) {}

  [[nodiscard]] std::string sentence(std::string_view text) const {
    if (format_ != Format::latex) return std::string(text);
    std::string result;
    while (!text.empty()) {
      std::size_t taken = 1;
      if (text.starts_with("x^")) {
        taken = text.substr(0, text.find_first_not_of("x^0123456789+ ")).find_last_not_of(' ') + 1;
        result += formula(std::string(text.substr(0, taken)));
      } else if (text.starts_with("--")) {
        result += "-{}";
      } else if (std::string_view("^~").find(text.front()) != std::string_view::npos) {
        result += fmt::format("\\{}{{}}", text.front());
      } else {
        if (std::string_view("%&_#${}").find(text.front()) != std::string_view::npos)
          result += '\\';
        result += text.front();
      }
      text.remove_prefix(taken);
    }
    return result;
  }

  [[nodiscard]] std::string size(const Row& row) const {
    std::string text = size_of(row.code);
    const bool marked = row.best && marks_best_;
    // In LaTeX, a row that starts with a bare [ would be read as an argument of the \\ before it.
    if (format_ == Format::latex) return (marked ? "\\fbox{" : "{") + text + "}";
    if (format_ == Format::markdown) return marked ? "**" + text + "**" : text;
    return text + (marked ? "*" : marks_best_ ? " " : "");
  }

  /// Takes sums of powers, as to_terms writes them.
  [[nodiscard]] std::string formula(std::string terms) const {
    std::erase(terms, ' ');
    if (format_ != Format::latex) return format_ == Format::markdown ? "`" + terms + "`" : terms;
    for (std::size_t at = 0; (at = terms.find('^', at)) != std::string::npos; ++at)
      terms.insert(std::min(terms.find('+', at), terms.size()), "}").insert(at + 1, "{");
    return "$" + terms + "$";
  }

  void add_cells(Grid::Cells& cells, const std::vector<TextColumn>& columns, const Row& row) const {
    for (const auto& [heading, value, kind] : columns) {
      cells.push_back(kind == TextColumn::size      ? size(row)
                      : kind == TextColumn::formula ? formula(value(row.code))
                                                    : sentence(value(row.code)));
    }
  }

 private:
  Format format_;
  bool marks_best_;
};

using Rows = std::vector<Row>::const_iterator;

/// A table's rows for one burst, from `row` on.
void write_burst(std::ostream& out, const Table& table, int burst, Rows& row, Format format) {
  const Markup markup(format);
  Grid::Cells header = {"guard"};
  for (int wrap = 1; wrap <= burst; ++wrap) header.push_back(fmt::format("wrap {} ", wrap));
  const std::vector<TextColumn> details = detail_columns();
  for (const TextColumn& column : details) header.emplace_back(column.heading);
  out << (format == Format::markdown ? "### " : "") << "Burst " << burst
      << (format == Format::text ? "\n" : "\n\n");
  Grid grid(out, format, header);
  for (std::int64_t guard = table.guards.first; guard <= table.guards.last; ++guard) {
    Grid::Cells cells = {std::to_string(guard)};
    for (int wrap = 1; wrap <= burst; ++wrap)
      cells.emplace_back(guard + wrap <= 2 * std::int64_t{burst} ? "- " : "? ");
    const Row* best = nullptr;
    for (; row != table.rows.end() && row->code.cell.burst == burst &&
           row->code.cell.guard() == guard;
         ++row) {
      cells[row->code.cell.wrap] = markup.size(*row);
      if (row->best) best = &*row;
    }
    if (best != nullptr) markup.add_cells(cells, details, *best);
    cells.resize(header.size());
    grid.add(std::move(cells));
  }
  grid.finish();
  out << '\n';
}

}  // namespace

CodeWriter::CodeWriter(std::ostream& out, Format format, const ColumnChoice& choice)
    : out_(out),
      format_(format),
      marks_best_(choice.has_wrap),
      data_(data_columns(choice)),
      text_(text_columns(choice)) {}

/// Not in the constructor, so that a request that is refused leaves the output empty.
void CodeWriter::start() {
  if (format_ == Format::json) {
    json_.open('{', JsonWriter::lines);
    json_.key("codes").open('[', JsonWriter::lines);
  } else if (format_ == Format::csv) {
    for (const DataColumn& column : data_)
      out_ << column.name << (&column == &data_.back() ? '\n' : ',');
  } else {
    Grid::Cells header;
    for (const TextColumn& column : text_)
      header.push_back(Markup(format_).sentence(column.heading));
    grid_.emplace(out_, format_, header);
  }
}

void CodeWriter::add(const Row& row) {
  if (std::exchange(empty_, false)) start();
  if (format_ == Format::json) {
    json_.open('{', JsonWriter::compact);
    for (const DataColumn& column : data_) json_.key(column.name).value(column.value(row));
    json_.close();
    out_ << json_.take();
  } else if (format_ == Format::csv) {
    std::string line;
    for (const DataColumn& column : data_) line.append(csv_field(column.value(row))).push_back(',');
    line.back() = '\n';
    out_ << line;
  } else if (grid_) {
    Grid::Cells cells;
    Markup(format_, marks_best_).add_cells(cells, text_, row);
    grid_->add(std::move(cells));
  }
}

void CodeWriter::finish(bool complete, const std::string& verdict,
                        const std::optional<Ranking>& ranking, const Json& keys) {
  if (empty_ && (format_ == Format::json || format_ == Format::csv)) start();
  if (format_ == Format::json) {
    json_.close();
    json_.key("complete").value(complete);
    for (const auto& member : keys.items()) json_.key(member.key()).value(member.value());
    if (ranking) json_.key("ranked").value(ranking->ranked);
    if (ranking) json_.key("all_ranked").value(ranking->all_ranked);
    if (!verdict.empty()) json_.key("verdict").value(verdict);
    json_.close();
    out_ << json_.take() << '\n';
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
  if (format == Format::latex) return write_latex_table(out, table);
  auto row = table.rows.begin();
  for (auto burst = static_cast<int>(table.bursts.first); burst <= table.bursts.last; ++burst) {
    write_burst(out, table, burst, row, format);
  }
  const char* mark = format == Format::text ? "*" : "Bold";
  out << Markup(format).sentence(fmt::format(
      "Each cell is the optimal [n,k], with n = guard + wrap; - means that no code exists.\n"
      "{} marks the best rate R, and the last columns describe that code.\n{}\n{}",
      mark, gallager_note,
      table.complete ? "" : fmt::format("The {}: cells with ? are not settled.\n", stopped_mark)));
}

}  // namespace burstcode
