// Files that are replaced only by a whole result. A partial one is put beside them.
#pragma once

#include <string>

namespace burstcode {

class Draft {
 public:
  /// Makes an empty file beside the path. Throws InputError or RunError.
  Draft(const std::string& option, const std::string& path);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  /// Removes the draft, unless it was committed.
  ~Draft();

  void take_standard_output();
  void write(const std::string& text);

  /// Returns where it went: to the path, or if it is not whole, from x.csv to x.partial.csv.
  std::string commit(bool whole);

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string draft_path_;
  int file_ = -1;
};

}  // namespace burstcode
