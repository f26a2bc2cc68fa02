// A file that one process owns at a time, and that is only ever replaced whole.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "system/descriptor.h"

namespace burstcode {

/// The lock is on the file itself, so the system frees it when its owner dies.
/// Every failure is a RunError that names the file.
class LockedFile {
 public:
  /// Locks the file if there is one. `role` says what it is, for messages.
  LockedFile(const std::string& path, const std::string& role);

  [[nodiscard]] bool exists() const { return file_.is_open(); }
  [[nodiscard]] std::string read(std::size_t max_bytes) const;

  /// After a crash at any point, the path holds either the old bytes or the new.
  void replace(std::string_view bytes);

 private:
  [[noreturn]] void fail(const char* action) const;
  [[noreturn]] void fail_in_use() const;
  void lock(int descriptor) const;

  std::string path_;
  std::string label_;
  Descriptor file_;
};

}  // namespace burstcode
