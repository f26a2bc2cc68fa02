// The files of --output, --plot and --record. Only a whole result replaces one. A partial result
// goes beside it: for x.csv, into x.partial.csv. A pipe, a device or a descriptor is written as it
// is.
#pragma once

#include <functional>
#include <optional>

#include "cli/commands/shared/call.h"
#include "common/system/atomic_file.h"

namespace burstcode::commands {

class ResultFile {
 public:
  /// Make it before the work, so that a path which cannot be written is refused at once.
  /// It throws InputError or RunError.
  ResultFile(const Call& call, const std::string& option);

  [[nodiscard]] bool is_stream() const { return !contents_; }
  [[nodiscard]] int descriptor() const;
  void write(std::string_view bytes);

  /// Puts the contents in place, and says in a note if that is not the place that was named.
  void commit(bool whole);

  [[nodiscard]] std::filesystem::path partial_path() const;

  /// Puts a partial result in place while the run goes on, in case it is killed.
  void save_partial(std::string_view bytes);

 private:
  void require_twin_is_not_input() const;
  void deal_with_old_partial() const;

  const Call& call_;
  std::string name_;
  bool resuming_;
  bool has_saved_partial_ = false;
  std::optional<AtomicFile> contents_;
  const Descriptor* stream_ = nullptr;
};

constexpr Option plot_option(const char* help) {
  return {.name = "--plot", .value = "FILE", .help = help, .kind = Option::Kind::result_file};
}

/// A file that is written beside the command's main result.
class SideFile {
 public:
  /// Without the option it does nothing.
  SideFile(const Call& call, const std::string& option);

  /// Where a partial result would go. It is empty for a stream.
  [[nodiscard]] std::filesystem::path partial_path() const {
    return !file_ || file_->is_stream() ? std::filesystem::path() : file_->partial_path();
  }

  void save_partial(std::string_view bytes) { file_.value().save_partial(bytes); }

  /// False after it has reported a failure. An exception would also lose the command's main result.
  bool fill(bool whole, const std::function<void(std::ostream&)>& write);

 private:
  const Call& call_;
  std::optional<ResultFile> file_;
};

SideFile plot_file(const Call& call);

}  // namespace burstcode::commands
