// The files of --output and --plot. Only a whole result replaces one. A partial result goes beside
// it: for x.csv, into x.partial.csv.
#pragma once

#include <functional>
#include <optional>

#include "commands/call.h"
#include "system/atomic_file.h"

namespace burstcode::commands {

class ResultFile {
 public:
  /// Make it before the work, so that a path which cannot be written is refused at once.
  /// It throws InputError or RunError.
  ResultFile(const Call& call, const std::string& option);

  [[nodiscard]] AtomicFile& contents() { return contents_; }

  /// Puts the contents in place, and says in a note if that is not the place that was named.
  void commit(bool whole);

 private:
  [[nodiscard]] std::filesystem::path partial_path() const;
  void deal_with_old_partial() const;

  const Call& call_;
  std::string name_;
  bool resuming_;
  AtomicFile contents_;
};

constexpr Option plot_option(const char* help) {
  return {.name = "--plot", .value = "FILE", .help = help, .kind = Option::Kind::result_file};
}

class PlotFile {
 public:
  /// Without --plot it does nothing.
  explicit PlotFile(const Call& call);

  /// False after it has reported a failure. An exception would also lose the command's main result.
  bool draw(bool whole, const std::function<void(std::ostream&)>& write);

 private:
  const Call& call_;
  std::optional<ResultFile> file_;
};

}  // namespace burstcode::commands
