// A file that one process owns at a time, and that is only ever replaced whole.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "common/system/descriptor.h"

namespace burstcode {

/// The lock is on the file itself, so the system frees it when its owner dies.
/// Every failure is a RunError that names the file.
class LockedFile {
 public:
  /// Locks the file if there is one. `role` says what it is, for messages.
  LockedFile(const std::string& path, const std::string& role);

  [[nodiscard]] bool exists() const { return file_.is_open(); }
  [[nodiscard]] std::string read(std::size_t max_bytes) const;

  /// Empty, unless the file system has no locks. The file is then used without one: each version
  /// is whole, so two owners can lose each other's work, but cannot damage it.
  [[nodiscard]] const std::string& why_unlocked() const { return why_unlocked_; }

  /// After a crash at any point, the path holds either the old bytes or the new.
  void replace(std::string_view bytes);

 private:
  [[noreturn]] void fail(const char* action) const;
  [[noreturn]] void fail_in_use() const;
  void lock(int descriptor);

  std::string path_;
  std::string label_;
  Descriptor file_;
  std::string why_unlocked_;
};

}  // namespace burstcode
