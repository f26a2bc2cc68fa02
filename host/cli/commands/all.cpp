// The commands, in the order of the help.
#include "cli/commands/all.h"

namespace burstcode::commands {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list;
    const auto add = [&list](const char* group, std::initializer_list<Command> commands) {
      for (const Command& command : commands) list.emplace_back(command).group = group;
    };
    add("Finding codes", {best_command(), table_command(), lookup_command(), search_command(),
                          design_command(), status_command()});
    add("Judging a code",
        {check_command(), profile_command(), verify_command(), channel_command()});
    add("Using a code",
        {frame_command(), repair_command(), encode_command(), decode_command(), export_command()});
    add("This machine", {devices_command(), selftest_command(), bench_command()});
    return list;
  }();
  return all;
}

}  // namespace burstcode::commands
