// The commands.
#pragma once

#include "cli/commands/shared/command.h"

namespace burstcode::commands {

/// In the order of the help.
const std::vector<Command>& all_commands();

// Each is in the file of its name, but for the last three, which share machine.cpp.
Command search_command();
Command best_command();
Command table_command();
Command lookup_command();
Command design_command();
Command channel_command();
Command check_command();
Command profile_command();
Command verify_command();
Command status_command();
Command frame_command();
Command repair_command();
Command encode_command();
Command decode_command();
Command export_command();
Command devices_command();
Command selftest_command();
Command bench_command();

}  // namespace burstcode::commands
