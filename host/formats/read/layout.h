// Which field of a row holds what, by the names in a table's header.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "burstcode/code_file.h"
#include "formats/read/records.h"
#include "formats/read/spelling.h"

namespace burstcode {

class Layout {
 public:
  enum Column : std::size_t {
    generator_column,
    burst_column,
    wrap_column,
    length_column,
    data_bits_column,
    data_bytes_column,
    size_column,
    check_bits_column,
    width_column,
    notation_column,
    guard_column,
    cyclic_column,
    miscorrection_column,
    max_miscorrection_column,
    first_condition_column,  ///< Each condition has one, in the order of their table.
    column_count = first_condition_column + 16
  };

  enum class Source { lines, json };

  explicit Layout(const Fields& names, Source source = Source::lines);

  [[nodiscard]] bool usable() const;

  /// The headings of the columns that are not read.
  [[nodiscard]] const Fields& ignored() const { return ignored_; }

  /// Whether a record is a comment. One that starts with # but has all its other fields is a row,
  /// since spreadsheets write errors such as #VALUE!.
  [[nodiscard]] bool is_comment(const Fields& fields) const;

  /// Throws InputError only for a fault of the header.
  [[nodiscard]] ClaimedCode read(const Fields& fields, std::string place) const;

 private:
  [[nodiscard]] std::string_view field(const Fields& fields, Column column) const;
  [[nodiscard]] std::optional<std::int64_t> number(const Fields& fields, Column column,
                                                   const char* name) const;
  [[nodiscard]] std::optional<bool> truth(const Fields& fields, Column column,
                                          const char* name) const;
  [[nodiscard]] std::optional<Notation> notation(const Fields& fields) const;
  void read_sizes(const Fields& fields, ClaimedCode& row,
                  std::optional<std::int64_t>& length) const;
  void read_generator(const Fields& fields, ClaimedCode& row,
                      std::optional<std::int64_t> length) const;
  void read_miscorrection(const Fields& fields, ClaimedCode& row) const;
  void read_values(const Fields& fields, ClaimedCode& row) const;

  std::array<std::optional<std::size_t>, column_count> places_;
  std::size_t width_;
  Source source_;
  const Base* bare_base_ = nullptr;
  std::string repeated_;
  Fields ignored_;
};

}  // namespace burstcode
