// The man page and the shell completions, from the list of commands.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/machine.h"
#include "cli/commands/shared/call.h"
#include "cli/program.h"

namespace burstcode::cli {
namespace {

/// Puts each of `marks` as its replacement.
std::string escaped(std::string_view text, const std::map<char, std::string>& marks) {
  std::string result;
  for (const char letter : text)
    result += marks.contains(letter) ? marks.at(letter) : std::string(1, letter);
  return result;
}

std::string roff(std::string_view text) {
  return "\\&" + escaped(text, {{'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'^', "\\(ha"}});
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  for (const Command& command : program_commands()) {
    names += command.name + " ";
    std::string words = "--help";
    for (const Option& option : command.options) {
      const std::string choices = fmt::format("{}", fmt::join(option.choices(), " "));
      words += " " + (option.positional() ? choices : option.name);
      if (option.positional() || option.kind == Option::Kind::flag) continue;
      cases += fmt::format("    {}:{}) words=\"{}\" ;;\n", command.name, option.name, choices);
    }
    cases += fmt::format("    {}:*) words=\"{}\" ;;\n", command.name, words);
    // Where a file may stand, options are offered only after a dash.
    if (command.options.front().kind == Option::Kind::input_file) {
      cases.insert(cases.size() - 3, "; [[ $current == -* ]] || words=");
    }
  }
  return fmt::format(R"(_burstcode() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}  esac
  ((COMP_CWORD > 1)) || words="{}--help --version"
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _burstcode burstcode
)",
                     cases, names);
}

std::string zsh_completion() {
  const auto quoted = [](std::string_view text) {
    return escaped(text, {{'\'', "'\\''"}, {'[', "\\["}, {']', "\\]"}, {':', "\\:"}});
  };
  std::string names;
  std::string cases;
  for (const Command& command : program_commands()) {
    names += fmt::format("    '{}:{}'\n", command.name, quoted(command.summary));
    cases += fmt::format("  {}) _arguments", command.name);
    for (const Option& option : command.options) {
      const std::string action = option.names_file() ? "_files"
                                 : option.choices().empty()
                                     ? " "
                                     : fmt::format("({})", fmt::join(option.choices(), " "));
      cases += fmt::format(
          " \\\n    '{}{}'",
          option.positional() ? "" : fmt::format("{}[{}]", option.name, quoted(option.help)),
          option.kind == Option::Kind::flag ? "" : fmt::format(":{}:{}", option.value, action));
    }
    cases += " ;;\n";
  }
  return fmt::format(R"(#compdef burstcode
if ((CURRENT == 2)); then
  local -a names=(
{}  )
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     names, cases);
}

std::string fish_completion() {
  const auto quoted = [](std::string_view text) { return escaped(text, {{'\'', "\\'"}}); };
  std::string script;
  for (const Command& command : program_commands()) {
    script += fmt::format("complete -c burstcode -f -n __fish_use_subcommand -a {} -d '{}'\n",
                          command.name, quoted(command.summary));
    for (const Option& option : command.options) {
      if (option.positional() && option.choices().empty()) continue;
      script += fmt::format(
          "complete -c burstcode -n '__fish_seen_subcommand_from {}'{}{}{} -d '{}'\n", command.name,
          option.positional() ? "" : " -l " + std::string(option.name).substr(2),
          option.kind == Option::Kind::flag ? ""
          : option.names_file()             ? " -r"
                                            : " -x",
          option.choices().empty() ? "" : fmt::format(" -a '{}'", fmt::join(option.choices(), " ")),
          quoted(option.help));
    }
  }
  return script;
}

commands::Ending run_completion(commands::Call& call) {
  const std::string shell = call.text("SHELL");
  call.output() << (shell == "bash"  ? bash_completion()
                    : shell == "zsh" ? zsh_completion()
                                     : fish_completion());
  return {};
}

commands::Ending run_man(commands::Call& call) {
  call.output() << fmt::format(R"(.TH BURSTCODE 1 "" "burstcode {}" "User Commands"
.SH NAME
burstcode \- {}
.SH SYNOPSIS
.B burstcode
.I command
.RI [ options ]
.br
.B mpirun burstcode\-mpi
.I command
.RI [ options ]
.SH DESCRIPTION
A generator polynomial of degree n\-k gives a shortened cyclic code with blocks of n bits and
messages of k bits.
Its \fIburst\fP is the longest run of errors that it corrects inside a block, and its \fIwrap\fP the
longest that it corrects round the block's end.
It then corrects a stream whose bursts are at least n\-wrap clean bits apart, the \fIguard\fP.
.PP
Results go to standard output, and progress and notes to standard error.
Every command takes \fB\-\-help\fP, \fB\-\-output\fP \fIFILE\fP, \fB\-\-quiet\fP and \fB\-\-verbose\fP.
.SH COMMANDS
)",
                               version(), program_summary);
  for (const Command& command : program_commands()) {
    call.output() << fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Option& option : command.options) {
      if (std::ranges::count(common_options, std::string_view(option.name), &Option::name) > 0)
        continue;
      call.output() << fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}{}.\n",
                                   roff(option.positional() ? "" : option.name), roff(option.value),
                                   roff(option.help), option.required ? " (required)" : "");
    }
    call.output() << ".PP\n.EX\n";
    for (const std::string& example : command.examples)
      call.output() << roff("burstcode " + example) << '\n';
    call.output() << ".EE\n";
  }
  call.output() << ".SH EXIT STATUS\n"
                << exit_status_help
                << "\n.SH SEE ALSO\nThe guides in share/doc/burstcode, and arXiv:1101.5411.\n";
  return {};
}

}  // namespace

Command completion_command() {
  return {.name = "completion",
          .summary = "Print a script that completes commands and options",
          .options = {required(commands::choice("SHELL", "bash|zsh|fish", "The shell"))},
          .examples = {"completion bash"},
          .run = run_completion};
}

Command man_command() {
  return {.name = "man",
          .summary = "Print the manual page, as roff",
          .options = {},
          .examples = {"man"},
          .run = run_man};
}

}  // namespace burstcode::cli
