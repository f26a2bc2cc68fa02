// CLI11 does the parsing. This adds suggestions, and `help`.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "cli/program.h"
#include "common/system/text.h"

namespace burstcode::cli {
namespace {

void declare(CLI::App& app, const Command& command, Arguments& arguments) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary)->group(command.group);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      parser->add_flag_callback(
          option.name, [&] { arguments[option.name]; }, option.help);
      continue;
    }
    parser
        ->add_option_function<std::string>(
            option.name, [&](const std::string& text) { arguments[option.name] = text; },
            option.help)
        ->type_name(std::string_view(option.value) == option.name ? "" : option.value)
        ->required(option.required);
  }
}

const Command& command_named(const std::string& name) {
  std::vector<std::string> names = {"help"};
  for (const Command& command : program_commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  const std::string hint = suggesting(nearest(name, names));
  throw InputError("there is no command " + quoted_text(name) +
                   (hint.empty() ? "; see burstcode --help" : hint));
}

/// What follows a help text: that of one command, or with no command that of the program.
/// It is not given to CLI11, which from 2.5 on reflows a footer and so would split an example.
std::string help_footer(const Command* command) {
  if (command == nullptr) {
    return std::string(
               "Start with:  burstcode best --burst 5 --guard 26\n"
               "burstcode COMMAND --help has the options and examples of each.\n\nExit status: ") +
           exit_status_help + "\n";
  }
  std::string footer = "Examples:\n";
  for (const std::string& example : command->examples) footer += "  burstcode " + example + "\n";
  return footer;
}

/// The help of the command that was named, or else of the program.
std::string help_of(const CLI::App& app) {
  const std::vector<CLI::App*> named = app.get_subcommands();
  std::string help = app.help();
  help.erase(help.find_last_not_of(" \n") + 1);
  return help + "\n\n" +
         help_footer(named.empty() ? nullptr : &command_named(named[0]->get_name()));
}

/// Before CLI11, which would first complain that the option that was meant is missing.
void require_known_options(const Command& command, const std::vector<std::string>& words) {
  std::vector<std::string> names = {"--help"};
  for (const Option& option : command.options) {
    if (!option.positional()) names.emplace_back(option.name);
  }
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string name = word.substr(0, word.find('='));
    if (!name.starts_with("--") || std::ranges::count(names, name) > 0) continue;
    const std::string hint = suggesting(nearest(name, names));
    throw InputError(command.name + " has no option " + quoted_text(name) +
                     (hint.empty() ? "; see burstcode " + command.name + " --help" : hint));
  }
}

}  // namespace

Parsed parse(std::vector<std::string> words) {
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  Parsed parsed;
  if (!words.empty() && !words.front().starts_with('-')) {
    parsed.command = &command_named(words.front());
    require_known_options(*parsed.command, words);
  }
  CLI::App app(std::string("burstcode: ") + program_summary, "burstcode");
  app.set_version_flag("--version", "burstcode " + version());
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(28);
  for (const Command& command : program_commands()) declare(app, command, parsed.arguments);
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    std::cout << help_of(app);
    return {nullptr, {}, exit_done};
  } catch (const CLI::Success& request) {
    return {nullptr, {}, app.exit(request)};
  } catch (const CLI::ParseError& error) {
    const std::string chosen = parsed.command == nullptr ? "" : parsed.command->name + " ";
    throw InputError(std::string(error.what()) + "; see burstcode " + chosen + "--help");
  }
  if (parsed.command == nullptr) {
    std::cerr << help_of(app);
    return {nullptr, {}, exit_usage};
  }
  return parsed;
}

}  // namespace burstcode::cli
