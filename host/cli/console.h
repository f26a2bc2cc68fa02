// Everything that goes to standard error: notes, errors and progress.
#pragma once

#include <memory>
#include <string>

#include "burstcode/options.h"

namespace spdlog {
class logger;
}

namespace burstcode::cli {

class Console {
 public:
  Console();

  /// The least severe notes that are shown. Progress counts as info.
  void show_from(Severity severity);

  void note(Severity severity, const std::string& text);
  void error(const std::string& text);

  /// A bar on a terminal, and otherwise a line now and then.
  void progress(const Progress& progress, bool saving);

  /// Call it before writing results, which may go to the same terminal.
  void clear_bar();

 private:
  std::shared_ptr<spdlog::logger> log_;
  bool terminal_;
  bool bar_shown_ = false;
  bool estimate_given_ = false;
  double next_line_ = 5;
};

}  // namespace burstcode::cli
