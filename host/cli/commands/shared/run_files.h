// The files that one run reads and writes. They are known by what they are and not by their names,
// so that no result lands on the run's own input, checkpoint or log, however those were opened.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/system/file_identity.h"

namespace burstcode::commands {

class RunFiles {
 public:
  enum class Access { read, append, replace };

  struct Use {
    std::string label;  ///< Such as "--output" or "standard input".
    Access access;
    std::optional<FileIdentity> file;
    std::string path{};  ///< Empty for a standard stream.

    [[nodiscard]] bool is_named() const { return !path.empty(); }
  };

  /// Throws InputError if this use and an earlier one would spoil each other.
  void add(Use use);

  /// Null if the run does not use the file.
  [[nodiscard]] const Use* use_of(const std::string& path) const;

  /// Where each result goes that is written as it comes, and replaces no file, by its option.
  std::map<std::string, Descriptor> streams;

 private:
  std::vector<Use> uses_;
};

}  // namespace burstcode::commands
