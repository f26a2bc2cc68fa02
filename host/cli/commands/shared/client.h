// What a command needs of the program that runs it: the command line, or Python.
#pragma once

#include <atomic>
#include <cstdint>
#include <iostream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "burstcode/codec.h"
#include "burstcode/options.h"
#include "cli/commands/shared/parameters.h"

namespace burstcode::commands {

using Bytes = std::vector<std::uint8_t>;

class Client {
 public:
  virtual ~Client() = default;

  /// How the client writes the parameters that a message names.
  [[nodiscard]] virtual Spell spelling() const { return as_command_line; }

  virtual std::istream& input() { return std::cin; }
  virtual std::ostream& output() { return std::cout; }
  [[nodiscard]] virtual std::string input_name() const { return "standard input"; }

  /// Whether input, output and notes are the process's three standard streams.
  [[nodiscard]] virtual bool uses_standard_streams() const { return false; }
  [[nodiscard]] virtual bool input_is_terminal() const { return false; }
  [[nodiscard]] virtual bool output_is_terminal() const { return false; }

  /// The frames for `frame` or `repair`, if the client holds them in memory. They may be changed.
  virtual std::vector<Bytes>* frames() { return nullptr; }

  /// What stands for an option's file, if the client holds that in memory. For --trace it is the
  /// places, as integers of 64 bits.
  [[nodiscard]] virtual std::optional<std::string_view> contents_of(
      const std::string& /*option*/) const {
    return std::nullopt;
  }

  virtual void note(Severity severity, const std::string& text) = 0;

  /// A note that only repeats what the JSON result says, for those who see another format.
  virtual void remark(Severity /*severity*/, const std::string& /*text*/) {}

  /// A fault after which the command still has a result to give.
  virtual void error(const std::string& /*text*/) {}

  /// It is raised when the user asks for a stop, which also ends the input.
  [[nodiscard]] virtual const std::atomic<bool>& stop_flag() const = 0;

  /// Until this is called, a request to stop may end the whole process in place of raising the
  /// flag.
  virtual void catch_stop() {}

  /// Adds the client's progress callback and cluster, as a search begins.
  virtual void attach_to(SearchOptions& /*options*/) {}

  /// Called now and then by long work that is not a search.
  virtual void on_fraction(double /*fraction*/) {}

  /// Called before output is written, since a progress bar may share its terminal.
  virtual void hide_progress() {}

  /// The figures of a decoded stream, for which its bytes have no place.
  virtual void on_stream_end(const StreamReport& /*report*/) {}
};

}  // namespace burstcode::commands
