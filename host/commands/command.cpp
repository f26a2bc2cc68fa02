// The list of commands.
#include "commands/command.h"

#include <algorithm>

#include "system/text.h"

namespace burstcode::commands {

std::vector<std::string> Option::choices() const {
  if (kind != Kind::choice) return {};
  const std::vector<std::string_view> words = split(value, '|');
  return {words.begin(), words.end()};
}

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

const std::vector<Command>& all_commands() {
  static const std::vector<Command> all = {
      search_command(),   best_command(),   table_command(),   lookup_command(), design_command(),
      channel_command(),  check_command(),  profile_command(), verify_command(), frame_command(),
      repair_command(),   encode_command(), decode_command(),  export_command(), devices_command(),
      selftest_command(), bench_command()};
  return all;
}

const Command* find_command(const std::vector<Command>& commands, std::string_view name) {
  const auto found = std::ranges::find(commands, name, &Command::name);
  return found == commands.end() ? nullptr : &*found;
}

}  // namespace burstcode::commands
