// Reading a file of codes, and checking each of its claims.
#pragma once

#include <cstddef>
#include <cstdint>
#include <istream>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "burstcode/options.h"

namespace burstcode {

inline constexpr std::size_t max_code_file_bytes = std::size_t{32} << 20;
inline constexpr std::size_t max_code_line_bytes = std::size_t{64} << 10;
inline constexpr std::size_t max_code_rows = 500'000;
inline constexpr int max_json_depth = 16;

/// One row, as the file has it. Nothing in it has been checked.
struct ClaimedCode {
  std::string place;       ///< "line 7" in CSV, "row 7" in JSON.
  std::string unreadable;  ///< If not empty: why the other members mean nothing.
  Code code;
  std::optional<std::int64_t> data_bits;
  std::optional<std::int64_t> guard;
  std::optional<bool> cyclic;
  std::optional<std::int64_t> check_bits;
  Conditions conditions{};       ///< Those that it was found under, which a rival must meet too.
  double max_miscorrection = 1;  ///< Likewise.
  std::optional<double> miscorrection{};  ///< The share of garbled blocks.
  double miscorrection_rounding = 0;      ///< How far its digits allow that to be out.

  /// False in a table of sizes alone, whose rows each claim that `data_bits` is the optimal k.
  bool has_generator = true;
};

struct CodeFile {
  std::vector<ClaimedCode> rows;
  std::set<std::string> ignored_columns;
  bool partial = false;  ///< It is marked as the result of a search that was stopped.
};

/// Reads CSV, Markdown or JSON, as a program, a spreadsheet or a person saves it. Throws InputError
/// if it finds no table of codes, or the input is past a limit.
CodeFile read_codes(std::istream& input);

struct RowFailure {
  std::size_t row = 0;  ///< An index into the rows.
  std::string reason;
  std::optional<Code> optimal{};  ///< For a row with no generator: the smallest optimal code.
};

struct Verification {
  std::vector<RowFailure> failures;  ///< In the order of the rows, unreadable ones included.
  bool complete = false;             ///< False if it was stopped.
};

/// Checks degree, guard, burst, wrap, cyclic, miscorrection and the conditions. With `optimal`,
/// also searches for a code that does the same with fewer check bits. A table of sizes alone
/// needs `optimal`, and each k is then compared with the true one.
Verification verify_rows(const std::vector<ClaimedCode>& rows, bool optimal = false,
                         const SearchOptions& options = {});

}  // namespace burstcode
