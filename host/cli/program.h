// The commands as the command line has them, and what it says of itself.
#pragma once

#include "commands/command.h"

namespace burstcode::cli {

using commands::Command;
using commands::Option;

enum ExitStatus { exit_done = 0, exit_no = 1, exit_usage = 2, exit_failed = 3 };

inline constexpr const char* program_summary =
    "find optimal burst-correcting codes, and learn what a polynomial corrects";

inline constexpr const char* exit_status_help =
    "0 done, or yes; 1 a proved no; 2 bad usage or input; 3 could not finish;\n"
    "130 and 143 stopped by a signal.";

/// The options that the command line adds to every command.
inline constexpr Option common_options[] = {
    {"--output", "FILE", "Write the result to this file, in place of standard output",
     Option::Kind::result_file},
    commands::flag("--quiet", "Print only results, warnings and errors"),
    commands::flag("--verbose", "Also print each step, on standard error")};

/// The library's commands and the two below, each with the common options.
const std::vector<Command>& program_commands();

Command completion_command();
Command man_command();

}  // namespace burstcode::cli
