// From the words of a command line to a command and its arguments.
#pragma once

#include "burstcode/request.h"
#include "cli/program.h"

namespace burstcode::cli {

struct Parsed {
  const Command* command = nullptr;  ///< Null if help or the version was printed.
  Arguments arguments;
  int status = exit_done;  ///< For when there is no command.
};

/// Throws InputError.
Parsed parse(std::vector<std::string> words);

}  // namespace burstcode::cli
