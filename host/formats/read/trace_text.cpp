// A trace from a list of places, as testers, scripts and spreadsheets save it.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>
#include <utility>

#include "burstcode/errors.h"
#include "burstcode/trace.h"
#include "common/system/csv.h"
#include "common/system/limits.h"
#include "common/system/lines.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode {
namespace {

std::optional<std::int64_t> in_base(std::string_view digits, int base) {
  std::int64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
  return error == std::errc() && stop == end && value >= 0 ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> place_in(std::string_view text) {
  if (const auto plain = in_base(text, 10)) return plain;
  if (text.starts_with("0x") || text.starts_with("0X")) return in_base(text.substr(2), 16);
  // Spreadsheets part thousands by a no-break space. A plain one may part two places.
  if (text.find(' ') != std::string_view::npos) return std::nullopt;
  const std::size_t point = text.find('.');
  if (text.find_first_of("eE") == std::string_view::npos) {
    // Here 1.234 is far likelier to be a time than a thousand and more.
    if (point == std::string_view::npos || point != text.rfind('.')) return read_count(text);
    // But 5.000 may be five thousand.
    const bool is_whole = text.find_first_not_of('0', point + 1) == std::string_view::npos &&
                          text.size() != point + 4;
    return is_whole ? read_count(text.substr(0, point)) : std::nullopt;
  }
  // R writes 1200000 as 1.2e+06, but only where that loses no digit. A spreadsheet, which writes E,
  // rounds to three digits or six.
  double value = 0;
  const char* const end = text.data() + text.size();
  if (text.find('e') < 5 && std::from_chars(text.data(), end, value).ptr == end && value >= 0 &&
      value < max_trace_bits && value == std::floor(value))
    return static_cast<std::int64_t>(value);
  return read_count(text);
}

/// A place may have a comment after it.
std::string_view without_comment(std::string_view text) {
  const std::size_t mark = std::min(text.find('#'), text.find("//"));
  if (mark == std::string_view::npos) return text;
  const std::string_view before = trimmed(text.substr(0, mark));
  return before.size() < mark && place_in(before) ? before : text;
}

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// The headings that can only mean the place of a bit. Beside other columns, `bit` may be its
/// number within a byte.
bool names_places(const std::string& heading, bool is_alone) {
  static const std::set<std::string> names = {"position", "positions",     "place",
                                              "places",   "bitposition",   "bitoffset",
                                              "bitindex", "errorposition", "errorbitposition"};
  return names.contains(simplified(heading)) || (is_alone && simplified(heading) == "bit");
}

class PlaceReader {
 public:
  explicit PlaceReader(const TraceText& text)
      : text_(text),
        number_(in_base(text.column, 10).value_or(0)),
        table_([this](const Fields& fields) { return column_named_in(fields) || is_row(fields); },
               !text.column.empty()) {}

  void add_line(std::uint64_t number, std::string_view line) {
    line_ = number;
    if (has_rows_ && columns_ == 1) {
      if (const auto plain = in_base(line, 10)) return add(*plain);
    }
    const std::string_view plain = trimmed(line);
    if (plain.starts_with('#') && has_digit(plain.substr(1, 1))) {
      if (plain.find_first_of(",;|\t") != std::string_view::npos)
        fail("it may be a comment, or a row with a number such as #7; for a comment, write \"# \"");
    } else if (starts_comment(plain.substr(plain.starts_with('"') ? 1 : 0)) ||
               plain.starts_with("//")) {
      if (columns_ == 0) add_comment(trimmed(plain.substr(1)));
    } else if (const RecordReader* record = table_.add_line(number, without_comment(line))) {
      add_record(*record);
    } else if (columns_ == 0 && plain.find_first_not_of(",;|\t\" ") != std::string_view::npos) {
      add_line_above(plain);
    }
  }

  [[nodiscard]] double fraction() const {
    return static_cast<double>(trace_.bits()) / static_cast<double>(text_.bits);
  }

  Trace finish() {
    table_.finish();
    if (columns_ == 0 && lines_above_ > 0) refuse_for_no_column();
    trace_.end_at(text_.bits);
    return std::move(trace_);
  }

 private:
  /// Nothing unless the fields are a header, in which just one column has the name.
  [[nodiscard]] std::optional<std::size_t> column_named_in(const Fields& fields) const {
    const bool is_alone = std::ranges::count_if(fields, is_filled) == 1;
    const auto is_named = [&](const std::string& heading) {
      return text_.column.empty()
                 ? names_places(heading, is_alone)
                 : heading == text_.column || (!simplified(heading).empty() &&
                                               simplified(heading) == simplified(text_.column));
    };
    if (number_ > 0 || std::ranges::count_if(fields, is_named) != 1 ||
        std::ranges::any_of(fields, [](const auto& one) { return place_in(one).has_value(); }))
      return std::nullopt;
    return std::ranges::find_if(fields, is_named) - fields.begin();
  }

  /// Whether the fields are the first row of a table that has no header, or needs none.
  [[nodiscard]] bool is_row(const Fields& fields) const {
    if (columns_ > 0) return false;
    if (number_ > 0) return number_ <= std::ssize(fields) && place_in(fields[number_ - 1]);
    return text_.column.empty() && place_in(fields[0]) &&
           std::ranges::count_if(fields, is_filled) == 1;
  }

  /// NumPy writes its header as a comment.
  void add_comment(std::string_view comment) {
    if (text_.column.empty() && simplified(comment).starts_with("byte")) add_line_above(comment);
    if (text_.column.empty() || number_ > 0 || comment.find('"') != std::string_view::npos) return;
    if (const RecordReader* record = table_.add_line(line_, comment)) add_record(*record);
  }

  void add_line_above(std::string_view line) {
    // With no header to show where the table starts, a damaged row must not pass for a title.
    const std::size_t first = std::min(line.find_first_not_of("\"+-.,;"), line.size());
    if (number_ > 0 &&
        (line.find('#') != std::string_view::npos || has_digit(line.substr(first, 1))))
      fail(fmt::format("{} has no place in column {}", quoted_text(line), number_));
    if (lines_above_++ == 0) first_above_ = fmt::format("line {}: {}", line_, quoted_text(line));
    if (lines_above_ > TableReader::most_lines_above) refuse_for_no_column();
  }

  void add_record(const RecordReader& record) {
    const Fields& fields = record.fields;
    if (!has_rows_) {
      if (const auto named = column_named_in(fields)) return set_columns(*named, fields.size());
      if (columns_ == 0 && number_ == 0 && lines_above_ > 0) refuse_for_no_column();
      if (columns_ == 0) set_columns(std::max<std::int64_t>(number_ - 1, 0), fields.size());
      const std::string unit = simplified(column_ < fields.size() ? fields[column_] : "", "#");
      if ((unit.empty() || unit == "bit" || unit == "bits") &&
          std::ranges::none_of(fields, has_digit))
        return;
    }
    // Where spaces part the columns, an empty field or a heading of two words shifts the rest.
    if (fields.size() <= column_ || (record.separator() == ' ' && fields.size() != columns_) ||
        std::any_of(fields.begin() + std::min(std::ssize(fields), std::ptrdiff_t(columns_)),
                    fields.end(), is_filled))
      fail(fmt::format("it has {} columns, and the table has {}", fields.size(), columns_));
    std::string field(without_comment(fields[column_]));
    // Alone, 100,000 may be a hundred. After 1,234 it is not.
    if (has_groups_ && field.ends_with(",000")) std::erase(field, ',');
    const std::optional<std::int64_t> place = place_in(field);
    if (!place) {
      fail(quoted_text(field) +
           " is not the place of a bit: a whole number from 0, with all its digits, in UTF-8");
    }
    has_groups_ = has_groups_ || (place >= 1000 && field.size() > 4 && field.end()[-4] == ',');
    add(*place);
    has_rows_ = true;
    table_.keep_separator();
  }

  void set_columns(std::size_t column, std::size_t columns) {
    column_ = column;
    columns_ = columns;
  }

  void add(std::int64_t place) try {
    if (place >= text_.bits) {
      throw InputError(
          fmt::format("place {} is past the end, since `trace_bits` is {} and places count from 0",
                      place, text_.bits));
    }
    trace_.add(place);
  } catch (const InputError& error) {
    fail(error.what());
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(fmt::format("line {}: {}", line_, problem));
  }

  [[noreturn]] void refuse_for_no_column() const {
    throw InputError(fmt::format(
        "{} is not the place of a bit, and {}. Give the places one to a line, or name their column "
        "with `trace_column`, by its heading or its number from 1",
        first_above_,
        number_ > 0 ? fmt::format("no line has one in column {}", number_)
                    : "no header has one column " +
                          quoted_text(text_.column.empty() ? "position" : text_.column)));
  }

  const TraceText& text_;
  std::int64_t number_;  ///< Of the column, from 1, or 0 if it is not given by its number.
  TableReader table_;
  Trace trace_;
  std::uint64_t line_ = 0;
  std::size_t columns_ = 0;  ///< It is 0 until the table has started.
  std::size_t column_ = 0;
  bool has_rows_ = false;
  bool has_groups_ = false;
  int lines_above_ = 0;
  std::string first_above_;
};

}  // namespace

Trace read_trace(std::istream& input, const TraceText& text, const OnFraction& on_fraction) {
  require_range("`trace_bits`", text.bits, 1, max_trace_bits);
  PlaceReader reader(text);
  LineCutter cutter(
      [&reader](std::uint64_t number, std::string_view line) { reader.add_line(number, line); });
  for (std::string buffer(1 << 16, '\0'); input;) {
    input.read(buffer.data(), std::ssize(buffer));
    cutter.add({buffer.data(), static_cast<std::size_t>(input.gcount())});
    if (on_fraction) on_fraction(reader.fraction());
  }
  if (input.bad()) throw RunError("reading the trace failed");
  cutter.finish();
  return reader.finish();
}

}  // namespace burstcode
