// Runs the command, sees to its output file, and turns each kind of failure into its exit status.
#include "cli/app.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "burstcode/errors.h"
#include "cli/invocation.h"
#include "cli/parser.h"
#include "cli/process.h"
#include "formats/partial.h"
#include "system/argument_names.h"
#include "system/draft.h"
#include "system/text.h"

namespace burstcode::cli {
namespace {

void require_different_files(const Arguments& arguments) {
  const auto place = [&](const char* name) {
    std::error_code unknown;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(arguments.at(name), unknown),
                                             unknown);
  };
  for (const char* written : {"--output", "--plot"}) {
    for (const char* other : {"--checkpoint", "--plot", "FILE"}) {
      if (std::string_view(written) == other || !arguments.contains(written) ||
          !arguments.contains(other))
        continue;
      if (place(written) == place(other))
        throw InputError(std::string(written) + " and " + other + " name the same file");
    }
  }
}

void warn_of_extension(const Command& command, const Invocation& call) {
  static const std::map<std::string, std::string> formats = {
      {"csv", "csv"}, {"json", "json"}, {"md", "markdown"}, {"tex", "latex"}};
  const auto named =
      formats.find(simplified(std::filesystem::path(call.text("--output")).extension().string()));
  const auto option = std::ranges::find(command.options, "--format", &Option::name);
  // A stream is plain bytes, whatever its file is called.
  const bool stream = command.name.ends_with("code") && !call.has("--bits");
  if (named == formats.end() || option == command.options.end() || call.has("--format") || stream)
    return;
  const bool offered = std::ranges::count(option->choices(), named->second) > 0;
  call.console().note(Severity::warning, call.text("--output") + " will hold plain text" +
                                             (offered ? "; add --format " + named->second : ""));
}

int run_into_file(const Command& command, Invocation& call) {
  Draft draft("--output", call.text("--output"));
  warn_of_extension(command, call);
  draft.take_standard_output();
  const int status = command.run(call);
  // Only here: on standard output, programs read CSV as rows alone, and have the exit status.
  if (call.partial() && status > exit_failed && call.format() == Format::csv)
    std::cout << "# Incomplete: the " << stopped_mark << ".\n";
  std::cout.flush();
  const std::string path = draft.commit(!call.partial());
  if (call.partial())
    call.console().note(Severity::warning, call.text("--output") +
                                               " was left alone; the partial result is in " + path);
  return status;
}

int dispatch(int argument_count, char** words, Console& console, Cluster* cluster) {
  const auto [command, arguments, status] =
      parse({words + std::min(argument_count, 1), words + argument_count});
  if (command == nullptr) return status;
  require_different_files(arguments);
  if (arguments.contains("--quiet") && arguments.contains("--verbose"))
    throw InputError("give only one of --quiet and --verbose");
  if (arguments.contains("--quiet")) console.show_from(Severity::warning);
  if (arguments.contains("--verbose")) console.show_from(Severity::detail);
  Invocation call(arguments, console, cluster);
  const std::jthread heartbeat = console.start_heartbeat();
  return call.has("--output") ? run_into_file(*command, call) : command->run(call);
}

}  // namespace

int run(int argument_count, char** arguments, Cluster* cluster) {
  end_on_signals();
  prepare_streams();
  const CallerScope scope(Caller::command_line);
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
