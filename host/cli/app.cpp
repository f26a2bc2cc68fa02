// Runs the command, sees to its output file, and turns each kind of failure into its exit status.

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "burstcode/errors.h"
#include "cli/commands/shared/result_file.h"
#include "cli/program.h"
#include "cli/terminal_client.h"
#include "common/system/text.h"

namespace burstcode::cli {
namespace {

using commands::Call;
using commands::Ending;

/// `--output -` is standard output, and a file's extension stands for its --format.
Arguments with_output_settled(const Command& command, Arguments arguments) {
  static const Arguments formats = {
      {".csv", "csv"}, {".json", "json"}, {".md", "markdown"}, {".tex", "latex"}};
  if (!arguments.contains("--output")) return arguments;
  const std::filesystem::path path = arguments["--output"];
  if (path == "-") arguments.erase("--output");
  const auto named = formats.find(simplified(path.extension().string(), "."));
  const auto option =
      std::ranges::find(command.options, std::string_view("--format"), &Option::name);
  // A stream is plain bytes, whatever its file is called.
  const bool stream = command.streams_bytes && !arguments.contains("--bits");
  if (named != formats.end() && option != command.options.end() && !stream &&
      std::ranges::count(option->choices(), named->second) > 0)
    arguments.emplace("--format", named->second);
  return arguments;
}

Ending run_into_file(const Command& command, Call& call) {
  commands::ResultFile file(call, "--output");
  if (dup2(file.descriptor(), STDOUT_FILENO) < 0)
    throw std::system_error(errno, std::generic_category(), "cannot redirect the output");
  const Ending ending = call.run(command);
  if (ending.status == Ending::stopped_empty) return ending;
  // Only a file gets this mark. A program that reads standard output has the exit status instead.
  const bool searches =
      std::ranges::count(command.options, Option::Kind::checkpoint, &Option::kind) > 0;
  if (ending.status == Ending::stopped && searches && call.format() == Format::csv &&
      !file.is_stream())
    std::cout << "# Incomplete: the " << stopped_mark << ".\n";
  std::cout.flush();
  file.commit(ending.whole);
  return ending;
}

int exit_status_of(Ending ending) {
  switch (ending.status) {
    case Ending::done:
      return exit_done;
    case Ending::no:
      return exit_no;
    case Ending::bad_input:
      return exit_usage;
    case Ending::stopped_empty:
      end_by_stop_signal();
      [[fallthrough]];
    case Ending::stopped:
      return stop_status();
    case Ending::failed:
      break;
  }
  return exit_failed;
}

int dispatch(int argument_count, char** words, Console& console, Cluster* cluster) {
  const auto [command, arguments, status] =
      parse({words + std::min(argument_count, 1), words + argument_count});
  if (command == nullptr) return status;
  TerminalClient client(console, cluster);
  Call call(command->options, with_output_settled(*command, arguments), client);
  call.spelling_errors([&] { call.allow_only_one_of({"--quiet", "--verbose"}); });
  if (call.has("--quiet")) console.show_from(Severity::warning);
  if (call.has("--verbose")) console.show_from(Severity::detail);
  const std::jthread heartbeat = console.start_heartbeat();
  return exit_status_of(call.spelling_errors([&call, &chosen = *command] {
    return call.has("--output") && !call.has("--dry-run") ? run_into_file(chosen, call)
                                                          : call.run(chosen);
  }));
}

}  // namespace

const std::vector<Command>& program_commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list = commands::all_commands();
    list.insert(list.end(), {completion_command(), man_command()});
    for (Command& command : list)
      std::ranges::copy(common_options, std::back_inserter(command.options));
    return list;
  }();
  return all;
}

int run(int argument_count, char** arguments, Cluster* cluster) {
  end_on_signals();
  prepare_streams();
  Console console;
  int status = exit_failed;
  try {
    const int result = dispatch(argument_count, arguments, console, cluster);
    std::cout.flush();
    status = result;
  } catch (const InputError& error) {
    console.error(error.what());
    status = exit_usage;
  } catch (const std::bad_alloc&) {
    console.error("out of memory");
  } catch (const std::exception& error) {
    const int cause = errno;
    if (!std::cout.bad()) {
      console.error(error.what());
    } else if (cause != EPIPE) {
      // A reader that has seen enough, as `head` has, needs no message.
      console.error("cannot write the output: " + std::generic_category().message(cause));
    }
  }
  std::cout.exceptions(std::ios::goodbit);
  console.clear_bar();
  return status;
}

}  // namespace burstcode::cli
