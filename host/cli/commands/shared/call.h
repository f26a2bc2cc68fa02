// One run of a command: its arguments as text, the readers of those, and its client.
#pragma once

#include <functional>
#include <optional>

#include "burstcode/errors.h"
#include "burstcode/output.h"
#include "cli/commands/shared/client.h"
#include "cli/commands/shared/command.h"
#include "cli/commands/shared/run_files.h"
#include "common/system/sha256.h"

namespace burstcode::commands {

inline constexpr Option report_format =
    choice("--format", "text|json|csv", "The form of the result (default: text)");
inline constexpr Option table_format =
    choice("--format", "text|json|csv|markdown|latex", report_format.help);

/// Every reader throws an InputError that names the argument and what it allows.
class Call {
 public:
  /// Checks what holds for every command: that required options are there, that choices are
  /// valid, and that no result would replace another of the files.
  Call(Options options, Arguments arguments, Client& client);

  [[nodiscard]] Client& client() const { return client_; }

  /// The text with each parameter that it names in the client's spelling. The next three apply it.
  [[nodiscard]] std::string spell(std::string_view text) const {
    return spelt(text, client_.spelling(), arguments_);
  }
  void note(Severity severity, const std::string& text) const {
    client_.note(severity, spell(text));
  }
  void remark(Severity severity, const std::string& text) const {
    client_.remark(severity, spell(text));
  }
  void error(const std::string& text) const { client_.error(spell(text)); }

  /// The command's exceptions get the client's spelling too.
  Ending run(const Command& command);

  template <class Work>
  auto spelling_errors(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      throw InputError(spell(error.what()));
    } catch (const RunError& error) {
      throw RunError(spell(error.what()));
    }
  }

  [[nodiscard]] std::ostream& output() const;

  /// For a record of the run: from now on its output is hashed, and its verdict is kept.
  struct Outcome {
    explicit Outcome(std::ostream& target) : output(target) {}
    Sha256Output output;
    std::string verdict;
  };
  Outcome& keep_outcome() const { return outcome_.emplace(client_.output()); }
  void set_verdict(const std::string& verdict) const {
    if (outcome_) outcome_->verdict = spell(verdict);
  }

  /// The client's input. Throws InputError if the run would write to the same file.
  [[nodiscard]] std::istream& input() const;

  /// For long work that has nothing to show until its end. A stop ends it with ScanCancelled.
  void report(double fraction) const;
  [[nodiscard]] OnFraction fraction_callback() const {
    return std::bind_front(&Call::report, this);
  }

  /// For a command that gathers results as it goes. From here on, a request to stop only ends its
  /// input and raises this flag, and the command must end in good order.
  const std::atomic<bool>* catch_stop() const {
    client_.catch_stop();
    return &client_.stop_flag();
  }
  [[nodiscard]] bool stopped() const { return client_.stop_flag(); }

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

  /// Opens the argument's file, or the client's input for -, and names it in any InputError.
  void read_file(const std::function<void(std::istream&)>& read,
                 const std::string& name = "FILE") const;

  /// All the arguments, as a shell would take them, each with a space before it.
  [[nodiscard]] std::string typed_arguments() const;

  [[nodiscard]] const RunFiles& files() const { return files_; }

 private:
  void check_arguments();
  void add_file(const Option& option);

  Options options_;
  Arguments arguments_;
  Client& client_;
  mutable std::optional<Outcome> outcome_;
  mutable RunFiles files_;  ///< Standard input joins them only if the command reads it.
};

}  // namespace burstcode::commands
