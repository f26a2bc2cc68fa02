// A message names parameters between backquotes (see burstcode/errors.h). This finds those, so that
// a client can put its own spelling in their place. A command may also name an option, as `--n`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/commands/shared/command.h"

namespace burstcode::commands {

/// What stands between one pair of backquotes.
struct NamedParameters {
  struct Parameter {
    std::string option;  ///< Such as "--check-bits" or "POLY".
    std::string value;   ///< Empty if none is given.
  };

  std::string command;  ///< Empty unless it is a call.
  std::vector<Parameter> parameters;
};

using Spell = std::string (*)(const NamedParameters&);

/// Such as "burstcode design --burst 5".
std::string as_command_line(const NamedParameters& named);

/// The option for a parameter. One with several names gets the one that is among the arguments.
std::string option_for(std::string_view name, const Arguments& arguments = {});

std::string spelt(std::string_view text, Spell spell, const Arguments& arguments = {});

}  // namespace burstcode::commands
