// A trace from a list of places, as testers, scripts and spreadsheets save it.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "burstcode/errors.h"
#include "burstcode/trace.h"
#include "formats/read/frame_text.h"
#include "formats/read/quantity.h"
#include "system/csv.h"
#include "system/limits.h"
#include "system/text.h"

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
  const std::size_t point = text.find('.');
  if (text.find_first_of("eE") == std::string_view::npos) {
    // Here 1.234 is far likelier to be a time than a thousand and more.
    if (point == std::string_view::npos || point != text.rfind('.')) return read_count(text);
    const bool is_whole = text.find_first_not_of('0', point + 1) == std::string_view::npos;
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

/// A spreadsheet's errors start with # too, and a row that has one must not be lost.
bool is_comment(std::string_view text) {
  for (const char* error : {"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (text.starts_with(error)) return false;
  }
  return text.starts_with('#') || text.starts_with("\"#") || text.starts_with("//");
}

/// A damaged number must not pass for a heading.
bool looks_like_number(std::string_view text) {
  const std::size_t first = text.find_first_not_of("+-.");
  return first != std::string_view::npos &&
         std::isdigit(static_cast<unsigned char>(text[first])) != 0;
}

using Words = std::vector<std::string_view>;

bool has_any(const std::string& name, const Words& words) {
  return std::ranges::any_of(words, [text = simplified(name)](std::string_view word) {
    return text.find(word) != std::string::npos;
  });
}

bool names_other_figure(const std::string& name) {
  return has_any(name, {"byte", "word", "frame", "block", "time", "count", "value"});
}

/// The column that is most surely a place, if only one is so sure.
std::optional<std::size_t> likely_column(const Fields& names) {
  for (const Words& words : {Words{"place", "pos", "offset", "location"}, {"bit"}, {"index"}}) {
    std::vector<std::size_t> found;
    for (std::size_t at = 0; at < names.size(); ++at) {
      if (has_any(names[at], words) && !names_other_figure(names[at])) found.push_back(at);
    }
    if (!found.empty()) return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }
  return std::nullopt;
}

class PlaceReader {
 public:
  explicit PlaceReader(const TraceText& text) : text_(text) {}

  void add_line(std::uint64_t number, std::string_view line) try {
    if (columns_ == 1) {
      if (const auto plain = in_base(line, 10)) return add(*plain);
    }
    if (is_comment(line)) {
      // NumPy writes its header as a comment.
      if (columns_ == 0 && headings_ == 0) heading_ = trimmed(line.substr(1));
      return;
    }
    for (std::size_t at = 0; (at = line.find_first_of(" \t", at)) != std::string_view::npos;) {
      if (is_comment(line.substr(++at))) line = trimmed(line.substr(0, at));
    }
    if (line.find_first_not_of(",;\t\" ") == std::string_view::npos) return;
    if (columns_ == 0) separator_ = separator_of(line);
    split_line(line, fields_);
    if (columns_ == 0 && !start_data(line)) return;
    if (fields_.size() <= column_) {
      throw InputError(fmt::format("{} has no place in column {}", quoted_text(line), column_ + 1));
    }
    if (columns_ == 1 && fields_.size() > 1) {
      throw InputError(fmt::format("{} has {} columns, and the first place's line had {}",
                                   quoted_text(line), fields_.size(), columns_));
    }
    std::string& field = fields_[column_];
    // Alone, 100,000 may be a hundred. After 1,234 it is not.
    if (has_groups_ && field.ends_with(",000")) std::erase(field, ',');
    const std::optional<std::int64_t> place = place_in(field);
    has_groups_ = has_groups_ || (place >= 1000 && field.size() > 4 && field.end()[-4] == ',');
    if (!place) {
      throw InputError(quoted_text(field) +
                       " is not the place of a bit: a whole number from 0, with all its digits");
    }
    add(*place);
  } catch (const InputError& error) {
    throw InputError(fmt::format("line {}: {}", number, error.what()));
  }

  [[nodiscard]] double fraction() const {
    return static_cast<double>(trace_.bits()) / static_cast<double>(text_.bits);
  }

  Trace finish() {
    if (columns_ == 0 && headings_ > 1)
      throw InputError(fmt::format("none of its {} lines has a place", headings_));
    if (headings_ > 0) {
      tell(fmt::format("{} taken as a header: {}",
                       headings_ == 1 ? "a line was" : fmt::format("{} lines were", headings_),
                       quoted_text(heading_)));
    }
    trace_.end_at(text_.bits);
    return std::move(trace_);
  }

 private:
  static char separator_of(std::string_view line) {
    // A comma inside quotes is not one.
    if (line.front() == '"' && line.find('"', 1) == line.size() - 1) return ',';
    for (const char mark : {'\t', ';', ','}) {
      if (line.find(mark) != std::string_view::npos) return mark;
    }
    return ' ';
  }

  void split_line(std::string_view line, Fields& fields) const {
    read_csv(line, separator_, [&fields](std::size_t /*line*/, const Fields& found) {
      fields = found;
      return false;
    });
    if (separator_ == ' ') std::erase(fields, "");
    while (fields.size() > 1 && fields.back().empty()) fields.pop_back();
  }

  /// False if the line is still part of the header.
  bool start_data(std::string_view line) {
    const auto numbers = std::ranges::count_if(fields_, looks_like_number);
    // A line such as "bits: 1000" describes the capture. A row may start with a word, but only
    // under a heading with as many columns.
    Fields names;
    split_line(heading_, names);
    const bool is_row = !fields_.empty() && (looks_like_number(fields_[0]) || fields_[0].empty() ||
                                             (names.size() >= fields_.size() && separator_ != ' ' &&
                                              std::ranges::none_of(names, looks_like_number)));
    if (numbers == 0 || !is_row) {
      constexpr int most_headings = 100;
      if (++headings_ > most_headings || line.find('\0') != std::string_view::npos)
        throw InputError("this is not a list of places. For raw bytes, use `sent` and `received`");
      earlier_heading_ = std::exchange(heading_, line);
      return false;
    }
    // The last columns may be empty, and another column must not then pass for the places.
    const bool has_heading = separator_ != ' ' && likely_column(names) > 0U;
    columns_ = std::max(fields_.size(), has_heading ? names.size() : 0);
    column_ = choose_column();
    return true;
  }

  /// The last line of a header may have the units, and the one before it the names.
  [[nodiscard]] std::vector<Fields> lines_of_names() const {
    std::vector<Fields> lines;
    for (const std::string& heading : {earlier_heading_, heading_}) {
      Fields names;
      split_line(heading, names);
      // If spaces part the columns, a name of two words would shift all that follow it.
      if (separator_ == ' ' ? names.size() == columns_ : names.size() >= columns_)
        lines.push_back(names);
    }
    return lines;
  }

  [[nodiscard]] std::size_t choose_column() const {
    if (!text_.column.empty()) {
      for (const Fields& names : lines_of_names()) {
        for (std::size_t at = 0; at < names.size(); ++at) {
          if (simplified(names[at]) == simplified(text_.column)) return at;
        }
      }
      const std::int64_t number = in_base(text_.column, 10).value_or(0);
      if (number >= 1 && number <= static_cast<std::int64_t>(columns_)) return number - 1;
      throw InputError(
          fmt::format("`trace_column` must be a heading, or a number from 1 to {}, not {}",
                      columns_, quoted_text(text_.column)));
    }
    if (columns_ == 1) {
      const bool is_name = heading_.find_first_of("0123456789") == std::string::npos;
      if (is_name && names_other_figure(heading_) && !has_any(heading_, {"bit"})) {
        tell("the column is named " + quoted_text(heading_) + ", but was read as places of bits",
             Severity::warning);
      }
      return 0;
    }
    std::map<std::size_t, std::string> likely;
    for (const Fields& names : lines_of_names()) {
      if (const auto column = likely_column(names)) likely.emplace(*column, names[*column]);
    }
    if (likely.size() != 1) {
      throw InputError(fmt::format(
          "it has {} columns. Give one place to a line, or name their column with `trace_column`",
          columns_));
    }
    tell("the places were taken from the column " + quoted_text(likely.begin()->second));
    return likely.begin()->first;
  }

  void add(std::int64_t place) {
    if (place >= text_.bits) {
      throw InputError(
          fmt::format("place {} is past the end, since `trace_bits` is {} and places count from 0",
                      place, text_.bits));
    }
    trace_.add(place);
  }

  void tell(const std::string& note, Severity severity = Severity::info) const {
    if (text_.on_note) text_.on_note(severity, note);
  }

  const TraceText& text_;
  Trace trace_;
  Fields fields_;
  char separator_ = ',';
  std::size_t columns_ = 0;  ///< It is 0 until the first place.
  std::size_t column_ = 0;
  bool has_groups_ = false;
  int headings_ = 0;
  std::string heading_;  ///< The last line of the header.
  std::string earlier_heading_;
};

}  // namespace

Trace read_trace(std::istream& input, const TraceText& text, const OnFraction& on_fraction) {
  require_range("`trace_bits`", text.bits, 1, max_trace_bits);
  PlaceReader reader(text);
  LineCutter cutter(
      [&reader](std::uint64_t number, std::string_view line) { reader.add_line(number, line); },
      LineCutter::kept);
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
