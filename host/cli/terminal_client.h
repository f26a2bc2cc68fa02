// The command line as a client of the commands: standard streams, the console, and signals.
#pragma once

#include <unistd.h>

#include "cli/commands/shared/client.h"
#include "cli/console.h"
#include "cli/program.h"
#include "common/system/stoppable_input.h"

namespace burstcode::cli {

class TerminalClient final : public commands::Client {
 public:
  TerminalClient(Console& console, Cluster* cluster) : console_(console), cluster_(cluster) {}

  [[nodiscard]] bool uses_standard_streams() const override { return true; }
  [[nodiscard]] bool input_is_terminal() const override { return isatty(STDIN_FILENO) != 0; }
  [[nodiscard]] bool output_is_terminal() const override { return isatty(STDOUT_FILENO) != 0; }

  std::istream& input() override {
    if (input_is_terminal()) console_.stop_heartbeat();
    return input_;
  }

  void note(Severity severity, const std::string& text) override { console_.note(severity, text); }
  void remark(Severity severity, const std::string& text) override { note(severity, text); }
  void error(const std::string& text) override { console_.error(text); }
  void on_fraction(double fraction) override { console_.set_fraction(fraction); }
  void hide_progress() override { console_.clear_bar(); }

  [[nodiscard]] const std::atomic<bool>& stop_flag() const override { return stop_signalled(); }
  void catch_stop() override { catch_stop_signals(); }

  void attach_to(SearchOptions& options) override {
    options.cluster = cluster_;
    options.on_progress = [this, saving = !options.checkpoint.empty()](const Progress& progress) {
      console_.progress(progress, saving);
    };
  }

 private:
  Console& console_;
  Cluster* cluster_;
  StoppableInput input_{STDIN_FILENO, stop_signalled()};
};

}  // namespace burstcode::cli
