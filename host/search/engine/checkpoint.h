// The passes of one job, kept in a file. docs/long-runs.md gives the format.
#pragma once

#include <string>
#include <vector>

#include "search/engine/pass.h"
#include "system/locked_file.h"

namespace burstcode {

class Checkpoint {
 public:
  /// Loads the file, or creates it. Throws RunError, and leaves the file alone, if it is damaged,
  /// belongs to another job, or is in use.
  Checkpoint(const std::string& path, std::string job);

  [[nodiscard]] bool resumed() const { return resumed_; }

  /// What is known of the pass; an empty record if nothing is. Its generators are verified anew.
  [[nodiscard]] PassRecord find(const PassSpec& spec) const;

  void update(PassRecord record);
  void save();

 private:
  void load(const std::string& bytes);
  [[nodiscard]] std::string serialise() const;
  [[noreturn]] void refuse(const std::string& why) const;

  std::string path_;
  std::string job_;
  LockedFile file_;
  std::vector<PassRecord> passes_;
  bool resumed_ = false;
};

}  // namespace burstcode
