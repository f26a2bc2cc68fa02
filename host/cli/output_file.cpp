// The draft lies beside the file, so that a rename can put it in place.
#include "cli/output_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "burstcode/errors.h"

namespace burstcode::cli {

OutputFile::OutputFile(const std::string& path) {
  std::error_code unknown;
  const auto status = std::filesystem::status(path, unknown);
  if (path.empty() || (exists(status) && !is_regular_file(status)))
    throw InputError("--output must name a regular file");
  path_ = exists(status) ? std::filesystem::canonical(path).string() : path;
  // The process's number keeps a second run, which its checkpoint will refuse, off this draft.
  draft_path_ = path_ + "." + std::to_string(getpid()) + ".tmp";
  const int draft = open(draft_path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (draft < 0 || dup2(draft, STDOUT_FILENO) < 0) fail();
  close(draft);
}

OutputFile::~OutputFile() {
  unlink(draft_path_.c_str());
}

void OutputFile::commit() {
  std::cout.flush();
  if (fsync(STDOUT_FILENO) != 0 || std::rename(draft_path_.c_str(), path_.c_str()) != 0) fail();
}

void OutputFile::fail() const {
  throw RunError("cannot write " + path_ + ": " + std::generic_category().message(errno));
}

}  // namespace burstcode::cli
