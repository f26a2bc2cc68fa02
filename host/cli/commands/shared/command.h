// A command as data. The command line's parser, help, man page and completions are made from it,
// and the command line, MPI and Python all run it in the same way.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace burstcode::commands {

class Call;

/// By names such as "--burst" and "POLY". A flag's text is empty.
using Arguments = std::map<std::string, std::string>;

struct Option {
  enum class Kind {
    value,
    flag,
    choice,       ///< `value` lists the words, as "a|b".
    input_file,   ///< It is only read.
    checkpoint,   ///< It is read, and then kept up to date.
    result_file,  ///< It is replaced.
  };

  const char* name;   ///< "--burst"; or in capitals, a positional argument.
  const char* value;  ///< What stands for the value in the help.
  const char* help;
  Kind kind = Kind::value;
  bool required = false;

  [[nodiscard]] bool positional() const { return name[0] != '-'; }

  [[nodiscard]] bool names_file() const {
    return kind == Kind::input_file || kind == Kind::checkpoint || kind == Kind::result_file;
  }

  /// Empty unless it is a choice.
  [[nodiscard]] std::vector<std::string> choices() const;
};

constexpr Option flag(const char* name, const char* help) {
  return {.name = name, .value = "", .help = help, .kind = Option::Kind::flag};
}

constexpr Option choice(const char* name, const char* words, const char* help) {
  return {.name = name, .value = words, .help = help, .kind = Option::Kind::choice};
}

constexpr Option required(Option option) {
  option.required = true;
  return option;
}

using Options = std::vector<Option>;

Options join(std::initializer_list<Options> groups);

/// How a command ended, if it did not throw.
struct Ending {
  enum Status {
    done,
    no,         ///< A proved "no": there is no such code, or a claim fails, or data is damaged.
    bad_input,  ///< In a part of the input, which has been reported. The rest was answered.
    failed,
    stopped,
    stopped_empty,  ///< It was stopped before it had any result to keep.
  };

  Status status = done;
  bool whole = true;  ///< If not, the output must not replace a file.
};

inline Ending stopped_ending(bool has_results = true) {
  return {.status = has_results ? Ending::stopped : Ending::stopped_empty, .whole = false};
}

struct Command {
  std::string name;
  std::string summary;
  Options options;
  std::vector<std::string> examples;
  Ending (*run)(Call&);
  const char* group = "The program";  ///< Its heading in the help.
  bool streams_bytes = false;  ///< Unless it has --bits, its output is binary and has no format.
};

}  // namespace burstcode::commands
