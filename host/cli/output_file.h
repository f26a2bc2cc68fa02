// --output: standard output goes to a file, which is replaced only by a result.
#pragma once

#include <string>

namespace burstcode::cli {

class OutputFile {
 public:
  /// Sends standard output to a draft. Throws InputError or RunError.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Removes the draft, unless it was committed.
  ~OutputFile();

  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string draft_path_;
};

}  // namespace burstcode::cli
