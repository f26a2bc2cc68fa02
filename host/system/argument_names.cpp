// Most names differ only in their punctuation. The tables have the rest.
#include "system/argument_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "system/text.h"

namespace burstcode {
namespace {

thread_local Caller thread_caller = Caller::cpp;
thread_local Aliases thread_aliases;

std::string_view translated(std::string_view name, const Aliases& names) {
  const auto found = names.find(name);
  return found == names.end() ? name : found->second;
}

std::string_view cpp_name(std::string_view name) {
  static const Aliases names = {{"--n", "length"},
                                {"--k", "data_bits"},
                                {"--ber", "bit_error_rate"},
                                {"--max-failure", "most_failure"},
                                {"--target", "vector_target"},
                                {"--lang", "language"},
                                {"--stream-format", "format"},
                                {"frame", "Framer::frame"},
                                {"repair", "Framer::repair"}};
  return translated(name, names);
}

std::string joined(std::string_view option, std::string_view value) {
  const char* sign = thread_caller == Caller::command_line ? " "
                     : thread_caller == Caller::python     ? "="
                                                           : " = ";
  return fmt::format("{}{}{}", argument(option), sign, value);
}

}  // namespace

CallerScope::CallerScope(Caller caller, Aliases aliases)
    : outer_caller_(std::exchange(thread_caller, caller)),
      outer_aliases_(std::exchange(thread_aliases, std::move(aliases))) {}

CallerScope::~CallerScope() {
  thread_caller = outer_caller_;
  thread_aliases = std::move(outer_aliases_);
}

Caller current_caller() {
  return thread_caller;
}

std::string argument(std::string_view option) {
  option = translated(option, thread_aliases);
  if (thread_caller == Caller::command_line) return std::string(option);
  if (thread_caller == Caller::cpp) option = cpp_name(option);
  if (option.starts_with("--")) option.remove_prefix(2);
  std::string name = simplified(option, "-_");
  std::ranges::replace(name, '-', '_');
  return name;
}

std::string setting(std::string_view option, long long number) {
  return joined(option, std::to_string(number));
}

std::string setting(std::string_view option, std::string_view word) {
  if (thread_caller == Caller::python) return joined(option, fmt::format("'{}'", word));
  return joined(option, word);
}

std::string command_name(std::string_view command) {
  if (thread_caller == Caller::cpp) return std::string(cpp_name(command));
  return fmt::format("burstcode{}{}", thread_caller == Caller::python ? '.' : ' ', command);
}

}  // namespace burstcode
