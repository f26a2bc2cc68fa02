// What the commands that find codes share: the options of a search, its ending, and its table.
#pragma once

#include "cli/commands/shared/call.h"
#include "cli/commands/shared/result_file.h"

namespace burstcode::commands {

inline constexpr Option threads_option{
    "--threads", "N", "CPU threads (default: all that the process may use, less one for each GPU)"};

Options searching_options();

/// The options that say which generators count. Each has the name of its condition.
Options condition_options();
Conditions read_conditions(const Call& call);

inline constexpr Option prefer_option =
    choice("--prefer", "safest|smallest|sparsest",
           "Which generator; smallest is that of published tables (default: safest)");
inline constexpr Option ranking_effort_option{"--effort", "N",
                                              "Rank N times as many generators for the safest"};
inline constexpr Option max_miscorrection_option{
    "--max-miscorrection", "P",
    "Choose a size that miscorrects at most this share of garbled blocks (default: 0.1%)"};
inline constexpr Option time_limit_option{
    "--time-limit", "SECONDS", "Give the best code that is found by then, proved or not"};
std::optional<Prefer> read_preference(const Call& call);
std::optional<double> read_time_limit(const Call& call);

/// With a distance and no burst, the burst is 1, which every such code corrects anyway.
inline bool implies_burst(const Conditions& conditions) {
  return conditions.distance >= 3;
}

/// Without a stop flag, a progress callback or a cluster.
SearchOptions read_search_options(const Call& call);

/// Calls `answer` with the options and those of the client, and then writes the --record. With
/// --dry-run it prints the forecast for `job`, which is the search alone. From here on, a request
/// to stop ends the search in good order.
Ending run_searching(const Call& call, const std::string& command,
                     const std::function<void(const SearchOptions&)>& job,
                     const std::function<Ending(const SearchOptions&)>& answer);

/// Ends with `status`; or, if the search is not complete, as stopped, after saying how to go on.
Ending end_search(const Call& call, bool complete, Ending::Status status);

/// CSV has no place for a verdict, so for that format this gives it as a note.
void note_verdict(const Call& call, const std::string& verdict);

inline constexpr Range any_table_burst{1, max_table_burst};
inline constexpr Range any_guard{1, max_length - max_table_burst};

inline constexpr Option bursts_option{"--burst", "RANGE", "Bursts, such as 5..10 or 7"};
inline constexpr Option guards_option{"--guard", "RANGE",
                                      "Guards, such as 17..100: clean bits between two bursts"};

/// Reads the ranges, gets their table from `make_table`, and prints and plots it.
Ending print_table(const Call& call, const std::function<Table(Range, Range)>& make_table);

}  // namespace burstcode::commands
