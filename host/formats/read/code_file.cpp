// Tells the kinds of file apart, and finds the header of a table of codes.
#include "burstcode/code_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "burstcode/errors.h"
#include "common/system/lines.h"
#include "common/system/text.h"
#include "formats/read/layout.h"

namespace burstcode {
namespace {

constexpr std::size_t max_ignored_columns = 4096;
constexpr const char* needed_columns =
    "generator (or generator_hex), burst (or b), and n or guard; or for sizes alone, k in place of "
    "the generator";

void note_ignored(CodeFile& file, const Layout& layout) {
  for (const std::string& name : layout.ignored()) {
    if (file.ignored_columns.size() == max_ignored_columns)
      throw InputError("there are too many columns");
    file.ignored_columns.insert(name);
  }
}

void add_row(std::vector<ClaimedCode>& rows, ClaimedCode row) {
  if (rows.size() == max_code_rows)
    throw InputError(fmt::format("there are more than the limit of {} rows", max_code_rows));
  rows.push_back(std::move(row));
}

void read_table(std::string_view text,
                const std::function<void(std::size_t, const Fields&)>& each) {
  TableReader table([](const Fields& fields) { return Layout(fields).usable(); }, false);
  bool has_header = false;
  int lines_above = 0;
  LineCutter cutter([&](std::uint64_t number, std::string_view line) {
    if (lines_above > TableReader::most_lines_above) return;
    if (const RecordReader* record = table.add_line(number, line)) {
      each(record->first_line, record->fields);
      table.keep_separator();
      has_header = true;
    }
    if (!has_header && !line.empty()) ++lines_above;
  });
  cutter.add(text);
  table.finish();
  if (has_header) return;
  throw InputError(fmt::format("it does not start as JSON does, and no header names the columns {}",
                               needed_columns));
}

void read_lines(std::string_view text, CodeFile& file) {
  std::optional<Layout> layout;
  const auto each = [&](std::size_t line, const Fields& fields) {
    if (std::none_of(fields.begin(), fields.end(), is_filled)) return;
    // Joined files repeat their header.
    if (const Layout header(fields); header.usable()) {
      layout = header;
      note_ignored(file, header);
    } else if (layout && !layout->is_comment(fields)) {
      add_row(file.rows, layout->read(fields, fmt::format("line {}", line)));
    }
  };
  if (!read_markdown(text, each) || !layout) read_table(text, each);
  file.partial = text.find(stopped_mark) != std::string_view::npos;
}

}  // namespace

CodeFile read_codes(std::istream& input) {
  const std::string text = read_text(input);
  const std::string_view start = trimmed(text);
  CodeFile file;
  // A title may start with a bracket too, but is not followed by another.
  const std::string_view second = start.empty() ? start : trimmed(start.substr(1));
  if (start.starts_with('{') || (start.starts_with('[') && second.find_first_of("[{]") == 0)) {
    file.partial = !read_json(start, [&](const Fields& keys, const Fields& values) {
      const Layout layout(keys, Layout::Source::json);
      note_ignored(file, layout);
      add_row(file.rows, layout.read(values, fmt::format("row {}", file.rows.size() + 1)));
    });
  } else if (!start.empty()) {
    read_lines(text, file);
  }
  if (file.rows.empty())
    throw InputError(fmt::format("there are no codes in it; each needs {}", needed_columns));
  // Among codes, a row of sizes alone has lost its generator.
  if (std::ranges::any_of(file.rows,
                          [](const ClaimedCode& row) { return row.code.generator != 0; })) {
    for (ClaimedCode& row : file.rows) {
      if (!row.has_generator) row.unreadable = "it has no generator";
      row.has_generator = true;
    }
  }
  return file;
}

}  // namespace burstcode
