// What a command needs of the program that runs it: the command line, Python, or a Request.
#pragma once

#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include "burstcode/codec.h"
#include "burstcode/options.h"
#include "system/argument_names.h"

namespace burstcode::commands {

using Bytes = std::vector<std::uint8_t>;

class Client {
 public:
  Client() = default;
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  virtual ~Client() = default;

  [[nodiscard]] virtual Caller caller() const = 0;

  virtual std::istream& input() { return std::cin; }
  virtual std::ostream& output() { return std::cout; }
  [[nodiscard]] virtual std::string input_name() const { return "standard input"; }
  [[nodiscard]] virtual bool input_is_terminal() const { return false; }
  [[nodiscard]] virtual bool output_is_terminal() const { return false; }

  /// The frames for `frame` or `repair`, if the client holds them in memory. They may be changed.
  virtual std::vector<Bytes>* frames() { return nullptr; }

  virtual void note(Severity severity, const std::string& text) = 0;

  /// A note that only repeats what the JSON result says, for those who see another format.
  virtual void remark(Severity /*severity*/, const std::string& /*text*/) {}

  /// A fault after which the command still has a result to give.
  virtual void error(const std::string& /*text*/) {}

  /// Adds the client's stop flag, progress callback and cluster, as a search begins.
  virtual void attach_to(SearchOptions& /*options*/) {}

  /// Called now and then by long work that is not a search. It may throw, to end that work.
  virtual void on_fraction(double /*fraction*/) {}

  /// Called before output is written, since a progress bar may share its terminal.
  virtual void hide_progress() {}

  /// The figures of a decoded stream, for which its bytes have no place.
  virtual void on_stream_end(const StreamReport& /*report*/) {}
};

}  // namespace burstcode::commands
