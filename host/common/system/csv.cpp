// It reads RFC 4180, and takes a quote that the standard does not allow as a plain character.
#include "common/system/csv.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"
#include "common/system/text.h"

namespace burstcode {

bool RecordReader::add_line(std::uint64_t number, std::string_view line) {
  if (!in_quotes_) {
    fields.clear();
    first_line = number;
  }
  require_short_line(quoted_.size() + fields.size() + line.size(), first_line);
  for (;; line.remove_prefix(1)) {
    if (const std::size_t first = skip_blanks(line, 0);
        !in_quotes_ && first < line.size() && line[first] == '"') {
      in_quotes_ = true;
      line.remove_prefix(first + 1);
    }
    if (!in_quotes_) {
      const std::size_t end = std::min(line.find(separator_), line.size());
      if (end > 0 || separator_ != ' ') fields.emplace_back(trimmed(line.substr(0, end)));
      line.remove_prefix(end);
    } else if (take_quoted(line)) {
      fields.emplace_back(trimmed(quoted_));
      quoted_.clear();
      in_quotes_ = false;
    } else {
      quoted_ += '\n';
      return false;
    }
    if (line.empty()) return true;
  }
}

void RecordReader::finish() const {
  if (in_quotes_) throw InputError(fmt::format("line {} has an unclosed quote", first_line));
}

std::size_t RecordReader::skip_blanks(std::string_view line, std::size_t at) const {
  while (at < line.size() && line[at] != separator_ && (line[at] == ' ' || line[at] == '\t')) ++at;
  return at;
}

/// Takes the line up to the field's end, and returns false if it has none. A quote ends the field
/// only before a separator or the line's end. Any other stands for itself, and so do two together.
bool RecordReader::take_quoted(std::string_view& line) {
  for (std::size_t quote = 0; (quote = line.find('"')) != std::string_view::npos;) {
    const std::size_t next = skip_blanks(line, quote + 1);
    if (next == line.size() || line[next] == separator_) {
      quoted_ += line.substr(0, quote);
      line.remove_prefix(next);
      return true;
    }
    quoted_ += line.substr(0, quote + 1);
    line.remove_prefix(quote + (line[quote + 1] == '"' ? 2 : 1));
  }
  quoted_ += line;
  return false;
}

TableReader::TableReader(Starts starts, bool spaces) : starts_(std::move(starts)) {
  for (const char separator : std::string_view(spaces ? "\t;|, " : "\t;|,"))
    readers_.emplace_back(separator);
}

const RecordReader* TableReader::add_line(std::uint64_t number, std::string_view line) {
  const RecordReader* record = nullptr;
  bool has_started = false;
  for (std::size_t at = 0; at < readers_.size(); ++at) {
    RecordReader& reader = readers_[at];
    if (!reader.add_line(number, line) || has_started) continue;
    // A lone column counts as parted by commas, so that 100,101 in it is not taken for one number.
    has_started = readers_.size() > 1 && (reader.fields.size() > 1 || reader.separator() == ',') &&
                  starts_(reader.fields);
    if (has_started) chosen_ = at;
    if (at == chosen_) record = &reader;
  }
  return record != nullptr && std::ranges::any_of(record->fields, is_filled) ? record : nullptr;
}

void TableReader::keep_separator() {
  if (readers_.size() == 1) return;
  readers_ = {readers_[chosen_.value()]};
  chosen_ = 0;
}

void TableReader::finish() const {
  if (chosen_) readers_[*chosen_].finish();
}

void read_csv(std::string_view text, const std::function<bool(std::size_t, const Fields&)>& each) {
  RecordReader reader(',');
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (reader.add_line(number, line) && !each(number, reader.fields)) return;
  }
}

void require_short_line(std::size_t bytes, std::size_t line) {
  if (bytes <= max_code_line_bytes) return;
  throw InputError(
      fmt::format("line {} is longer than the limit of {} KiB, or has an unclosed quote", line,
                  max_code_line_bytes >> 10));
}

bool starts_comment(std::string_view field) {
  const std::string_view word = trimmed(field.substr(0, field.find_first_of(",;\t|")));
  const bool is_error = word.size() > 1 && word[1] != '#' &&
                        word.find_first_of(" -=abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  return word.starts_with('#') && !is_error;
}

}  // namespace burstcode
