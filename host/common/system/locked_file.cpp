// Each new version of the file is locked before it takes the old one's place, so that the path
// never names an unlocked file.
#include "common/system/locked_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "burstcode/errors.h"
#include "common/system/atomic_file.h"
#include "common/system/file_identity.h"

namespace burstcode {

LockedFile::LockedFile(const std::string& path, const std::string& role)
    : path_(followed_path(path)), label_(role + " " + path) {
  struct stat named {};
  while (stat(path_.c_str(), &named) == 0) {
    if (!S_ISREG(named.st_mode)) throw RunError(label_ + " is not a regular file");
    // NFS grants an exclusive lock only on a file that is open for writing.
    file_ = Descriptor(open(path_.c_str(), O_RDWR | O_CLOEXEC));
    if (!exists()) fail("open");
    lock(file_.number());
    // The owner may have replaced the file between the open and the lock.
    struct stat held {};
    if (fstat(file_.number(), &held) != 0 || stat(path_.c_str(), &named) != 0) fail("examine");
    if (held.st_ino == named.st_ino) return;
    file_ = Descriptor();
  }
  if (errno != ENOENT) fail("open");
}

void LockedFile::fail(const char* action) const {
  throw RunError(
      fmt::format("cannot {} {}: {}", action, label_, std::generic_category().message(errno)));
}

void LockedFile::fail_in_use() const {
  throw RunError(label_ + " is in use by a live run; wait for that one, or name another file");
}

void LockedFile::lock(int descriptor) {
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return;
  if (errno == EWOULDBLOCK) fail_in_use();
  why_unlocked_ = std::generic_category().message(errno);
}

std::string LockedFile::read(std::size_t max_bytes) const {
  struct stat status {};
  if (fstat(file_.number(), &status) != 0) fail("examine");
  if (static_cast<std::size_t>(status.st_size) > max_bytes) {
    throw RunError(fmt::format("{} is larger than the limit of {} MiB", label_, max_bytes >> 20));
  }
  std::string bytes(status.st_size, '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        pread(file_.number(), &bytes[done], bytes.size() - done, static_cast<off_t>(done));
    if (got <= 0) fail("read");
    done += got;
  }
  return bytes;
}

void LockedFile::replace(std::string_view bytes) {
  AtomicFile next(path_, label_);
  next.write(bytes);
  next.finish();
  lock(next.descriptor());
  if (exists()) {
    next.replace(path_);
  } else if (!next.create()) {
    fail_in_use();
  }
  file_ = next.release();
}

}  // namespace burstcode
