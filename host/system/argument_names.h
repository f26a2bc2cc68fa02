// A message must name an argument as its caller spelt it: --check-bits on the command line, and
// check_bits in C++ or Python. Code that writes a message gives the option, and this translates it.
//
// The caller is kept for each thread, and not passed down, since messages are made deep inside
// public functions whose parameters cannot change.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace burstcode {

enum class Caller { cpp, command_line, python };

/// From an option to the other name under which it was given, such as --k to --data-bytes.
using Aliases = std::map<std::string, std::string, std::less<>>;

/// Sets this thread's caller for as long as it lives. Without one, the caller is C++.
class CallerScope {
 public:
  explicit CallerScope(Caller caller, Aliases aliases = {});
  CallerScope(const CallerScope&) = delete;
  CallerScope& operator=(const CallerScope&) = delete;
  ~CallerScope();

 private:
  Caller outer_caller_;
  Aliases outer_aliases_;
};

Caller current_caller();

/// An option, such as "--check-bits" or "POLY", in the caller's spelling.
std::string argument(std::string_view option);

/// An option with its value: --width 32, width=32 or width = 32.
std::string setting(std::string_view option, long long number);
std::string setting(std::string_view option, std::string_view word);

/// "burstcode repair", or what does that job for the caller.
std::string command_name(std::string_view command);

}  // namespace burstcode
