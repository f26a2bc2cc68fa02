// The one reader of CSV: for files of codes, for traces, and for the tables that are compiled in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace burstcode {

using Fields = std::vector<std::string>;

/// Splits a record into fields, a line at a time, since a quoted field may hold line ends.
class RecordReader {
 public:
  explicit RecordReader(char separator) : separator_(separator) {}

  /// Whether a record ends with this line. It is then in `fields`, and started on `first_line`.
  bool add_line(std::uint64_t number, std::string_view line);

  [[nodiscard]] char separator() const { return separator_; }

  /// Throws InputError if a quote is still open.
  void finish() const;

  Fields fields;
  std::uint64_t first_line = 0;

 private:
  [[nodiscard]] std::size_t skip_blanks(std::string_view line, std::size_t at) const;
  bool take_quoted(std::string_view& line);

  char separator_;
  bool in_quotes_ = false;
  std::string quoted_;  ///< What the quoted field has so far.
};

/// Reads a table whose separator is not known, and which may have other lines above it. The
/// separator is the one under which a record starts the table, as a header does.
class TableReader {
 public:
  static constexpr int most_lines_above = 100;

  using Starts = std::function<bool(const Fields&)>;

  /// With `spaces`, those may part the columns too, if nothing else does.
  TableReader(Starts starts, bool spaces);

  /// The record of the table that ends with this line, if it has any field that is not empty.
  /// Throws InputError for one that is too long.
  const RecordReader* add_line(std::uint64_t number, std::string_view line);

  /// Until this is called, a later line may start the table again, since the first may be a title.
  void keep_separator();

  void finish() const;

 private:
  Starts starts_;
  std::vector<RecordReader> readers_;
  std::optional<std::size_t> chosen_;
};

/// For the tables that are compiled in. It calls `each` with every record, until that is false.
void read_csv(std::string_view text,
              const std::function<bool(std::size_t line, const Fields&)>& each);

void require_short_line(std::size_t bytes, std::size_t line);

/// Whether a field starts a comment. A spreadsheet's errors, such as #N/A and #WERT!, start with #
/// too, and a row that has one must not be lost.
bool starts_comment(std::string_view field);

inline bool is_filled(const std::string& field) {
  return !field.empty();
}

}  // namespace burstcode
