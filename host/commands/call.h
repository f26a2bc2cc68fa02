// One run of a command: its arguments as text, the readers of those, and its client.
#pragma once

#include <filesystem>
#include <functional>

#include "burstcode/output.h"
#include "burstcode/request.h"
#include "commands/client.h"
#include "commands/command.h"

namespace burstcode::commands {

inline constexpr Option report_format =
    choice("--format", "text|json|csv", "The form of the result (default: text)");
inline constexpr Option table_format =
    choice("--format", "text|json|csv|markdown|latex", report_format.help);

/// Every reader throws an InputError that names the argument and what it allows. While a Call
/// lives, all messages of its thread spell arguments as its client does.
class Call {
 public:
  /// Checks what holds for every command: that required options are there, that choices are
  /// valid, and that no result would replace another of the files.
  Call(Options options, Arguments arguments, Client& client);

  [[nodiscard]] Client& client() const { return client_; }
  void note(Severity severity, const std::string& text) const { client_.note(severity, text); }
  [[nodiscard]] std::ostream& output() const;
  [[nodiscard]] OnFraction fraction_callback() const;

  [[nodiscard]] bool has(const std::string& name) const { return arguments_.contains(name); }
  [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = {}) const;

  /// Without the option, these give `otherwise`.
  [[nodiscard]] int number(const std::string& name, Range allowed, int otherwise = 0) const;
  [[nodiscard]] double real(const std::string& name, double otherwise = 0) const;
  [[nodiscard]] double probability(const std::string& name, double otherwise = 0) const;

  /// A number of bits, or with a unit, of bytes.
  [[nodiscard]] std::int64_t bits(const std::string& name, Range allowed) const;
  [[nodiscard]] Range range(const std::string& name, Range allowed) const;

  /// The word of a choice, in lower case. It is empty without the option.
  [[nodiscard]] std::string chosen(const Option& option) const;
  [[nodiscard]] Format format() const;

  /// --bits, without its spaces or a 0b before it.
  [[nodiscard]] std::string typed_bits() const;

  void allow_only_one_of(const std::vector<std::string>& names) const;

  /// Opens FILE, or the client's input for -, and names it in any InputError.
  void read_file(const std::function<void(std::istream&)>& read) const;

  /// Whether some argument leads to the file. The path must be as followed_path gives it.
  [[nodiscard]] bool uses_file(const std::filesystem::path& path) const;

 private:
  [[nodiscard]] bool leads_to(const Option& option, const std::filesystem::path& path) const;
  void require_own_file(const Option& result) const;

  Options options_;
  Arguments arguments_;
  Client& client_;
  CallerScope scope_;
};

}  // namespace burstcode::commands
