// The draft lies beside the file, so that a rename can put it in place.
#include "system/draft.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "burstcode/errors.h"

namespace burstcode {

Draft::Draft(const std::string& option, const std::string& path) {
  std::error_code unknown;
  const auto status = std::filesystem::status(path, unknown);
  if (path.empty() || (exists(status) && !is_regular_file(status)))
    throw InputError(option + " must name a regular file");
  path_ = is_symlink(std::filesystem::symlink_status(path, unknown)) && exists(status)
              ? std::filesystem::canonical(path).string()
              : path;
  // The process's number keeps a second run, which its checkpoint will refuse, off this draft.
  draft_path_ = path_ + "." + std::to_string(getpid()) + ".tmp";
  file_ = open(draft_path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file_ < 0) fail();
}

Draft::~Draft() {
  close(file_);
  unlink(draft_path_.c_str());
}

void Draft::take_standard_output() {
  if (dup2(file_, STDOUT_FILENO) < 0) fail();
}

void Draft::write(const std::string& text) {
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t written = ::write(file_, text.data() + done, text.size() - done);
    if (written < 0) fail();
    done += written;
  }
}

std::string Draft::commit(bool whole) {
  std::filesystem::path target = path_;
  if (!whole) target.replace_extension(".partial" + target.extension().string());
  if (fsync(file_) != 0 || std::rename(draft_path_.c_str(), target.c_str()) != 0) fail();
  return target;
}

void Draft::fail() const {
  throw RunError("cannot write " + path_ + ": " + std::generic_category().message(errno));
}

}  // namespace burstcode
