// What `table`, `lookup` and `best` share: their limits, their ranges, and the printing of a table.
#pragma once

#include "commands/call.h"
#include "commands/shared/result_file.h"

namespace burstcode::commands {

inline constexpr Range any_table_burst{1, max_table_burst};
inline constexpr Range any_guard{1, max_length - max_table_burst};

inline constexpr Option bursts_option{"--burst", "RANGE", "Bursts, such as 5..10 or 7"};
inline constexpr Option guards_option{"--guard", "RANGE",
                                      "Guards, such as 17..100: clean bits between two bursts"};

/// Reads the ranges, gets their table from `make_table`, and prints and plots it.
Ending print_table(const Call& call, const std::function<Table(Range, Range)>& make_table);

}  // namespace burstcode::commands
