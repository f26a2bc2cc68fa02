// The file has no name, so a killed run leaves nothing behind.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "cli/mpi/ranks.h"

namespace burstcode::mpi {
namespace {

/// A launcher reads standard error from a pipe. Anything else may never be read, hence the limit.
void wait_until_notes_are_read() {
  for (int waits = 0, unread = 0; waits < 2000; ++waits) {
    if (isatty(STDERR_FILENO) != 0 || ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread <= 0)
      return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace

HeldOutput::HeldOutput() {
  std::error_code no_folder;
  std::string path = std::filesystem::temp_directory_path(no_folder) / "burstcode-XXXXXX";
  real_output_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (no_folder || real_output_ < 0) return;
  held_ = mkostemp(path.data(), O_CLOEXEC);
  if (held_ < 0) return;
  unlink(path.c_str());
  dup2(held_, STDOUT_FILENO);
}

HeldOutput::~HeldOutput() {
  if (held_ >= 0) close(held_);
  if (real_output_ >= 0) close(real_output_);
}

bool HeldOutput::release() const {
  if (held_ < 0) return true;
  wait_until_notes_are_read();
  std::array<char, 1 << 16> buffer{};
  for (off_t sent = 0;;) {
    const ssize_t got = pread(held_, buffer.data(), buffer.size(), sent);
    if (got <= 0) return got == 0;
    const ssize_t written = write(real_output_, buffer.data(), got);
    if (written < 0) return false;
    sent += written;
  }
}

}  // namespace burstcode::mpi
