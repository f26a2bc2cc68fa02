// Most of the library's names differ from the options only in their punctuation.
#include "cli/commands/shared/parameters.h"

#include <algorithm>
#include <optional>

#include "common/system/text.h"

namespace burstcode::commands {
namespace {

std::optional<NamedParameters> read_parameters(std::string_view text, const Arguments& arguments) {
  if (text.empty() || simplified(text, "-_ =,.:()").size() != text.size()) return std::nullopt;
  NamedParameters named;
  if (const std::size_t open = text.find('('); open != std::string_view::npos) {
    named.command = text.substr(0, open);
    text = text.substr(open + 1, text.size() - open - 2);
  }
  for (const std::string_view item : split(text, ',')) {
    const std::size_t sign = std::min(item.find('='), item.size());
    const std::string_view name = trimmed(item.substr(0, sign));
    if (name.empty() && !named.command.empty()) continue;
    if (name.empty() || simplified(name, "-_").size() != name.size()) return std::nullopt;
    named.parameters.push_back(
        {option_for(name, arguments),
         std::string(trimmed(item.substr(std::min(sign + 1, item.size()))))});
  }
  return named;
}

}  // namespace

std::string option_for(std::string_view name, const Arguments& arguments) {
  static const Arguments renamed = {{"length", "--n"},
                                    {"data_bits", "--k"},
                                    {"bit_error_rate", "--ber"},
                                    {"most_failure", "--max-failure"},
                                    {"vector_target", "--target"},
                                    {"language", "--lang"},
                                    {"format", "--stream-format"}};
  std::string option(name);
  if (renamed.contains(option)) option = renamed.at(option);
  if (option.front() >= 'a') option.insert(0, "--");
  std::ranges::replace(option, '_', '-');
  // A checkpoint's job has its own k, in bits, whatever this run was given.
  if (name == "k") return option;
  for (const auto& [usual, other] :
       {std::pair{"--k", "--data-bits"}, {"--k", "--data-bytes"}, {"--width", "--check-bits"}}) {
    if (option == usual && arguments.contains(other) && !arguments.contains(usual)) return other;
  }
  return option;
}

std::string as_command_line(const NamedParameters& named) {
  std::string text = named.command.empty() ? "" : "burstcode " + named.command;
  for (const auto& [option, value] : named.parameters) {
    text += text.empty() ? "" : " ";
    if (option.front() != '-' && !value.empty()) {
      text.append("'").append(value).append("'");
      continue;
    }
    text += value == "false" ? "--no" + option.substr(1) : option;
    if (value != "false" && !value.empty()) text.append(" ").append(value);
  }
  return text;
}

std::string spelt(std::string_view text, Spell spell, const Arguments& arguments) {
  std::string result;
  for (std::size_t open = 0; (open = text.find('`')) != std::string_view::npos;) {
    result += text.substr(0, open);
    text.remove_prefix(open);
    const std::string_view quoted = text.substr(0, text.find('`', 1) + 1);
    // The name of a file may have backquotes too, and it must stay as it is.
    const bool is_users = std::ranges::any_of(arguments, [quoted](const auto& argument) {
      return argument.second.find(quoted) != std::string::npos;
    });
    const auto named = quoted.empty() || is_users
                           ? std::nullopt
                           : read_parameters(quoted.substr(1, quoted.size() - 2), arguments);
    const std::string_view taken = !quoted.empty() && (named || is_users) ? quoted : "`";
    result += named ? spell(*named) : std::string(taken);
    text.remove_prefix(taken.size());
  }
  return result.append(text);
}

}  // namespace burstcode::commands
