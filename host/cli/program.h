// The command line, for both burstcode and burstcode-mpi: its commands, its parser and its run.
#pragma once

#include <atomic>

#include "burstcode/options.h"
#include "cli/commands/all.h"

namespace burstcode::cli {

using commands::Arguments;
using commands::Command;
using commands::Option;

enum ExitStatus { exit_done = 0, exit_no = 1, exit_usage = 2, exit_failed = 3 };

inline constexpr const char* program_summary =
    "find optimal burst-correcting codes, and learn what a polynomial corrects";

inline constexpr const char* exit_status_help =
    "0 done, or yes; 1 a proved no; 2 bad usage or input; 3 could not finish;\n"
    "129, 130 and 143 stopped by a signal.";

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

struct Parsed {
  const Command* command = nullptr;  ///< Null if help or the version was printed.
  Arguments arguments;
  int status = exit_done;  ///< For when there is no command.
};

/// Throws InputError.
Parsed parse(std::vector<std::string> words);

/// Returns the exit status.
int run(int argument_count, char** arguments, Cluster* cluster = nullptr);

/// What `main` returns. If a GPU that came too late is still starting, it ends the process instead,
/// since a normal exit would wait for that.
int leave(int status);

/// In a container the command is process 1, to which Linux delivers no signal that lacks a handler.
void end_on_signals();

/// Makes every failure of the standard streams an error that can be reported.
void prepare_streams();

/// From now on the first SIGINT, SIGTERM or SIGHUP only raises the flag. One that comes a second
/// later ends the process.
void catch_stop_signals();
const std::atomic<bool>& stop_signalled();

/// 128 and the signal's number, once the flag is raised.
int stop_status();

/// Lets the signal that raised the flag end the process, as if it had not been caught.
void end_by_stop_signal();

}  // namespace burstcode::cli
