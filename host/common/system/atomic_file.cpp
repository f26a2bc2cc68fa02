// Write with no name, sync, link under a random name, rename that over the file, sync the folder.
#include "common/system/atomic_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "burstcode/errors.h"
#include "common/system/file_identity.h"

namespace burstcode {
namespace {

constexpr mode_t usual_mode = 0666;  // The umask narrows it.

/// The name is random, since a process's number is not unique: in a container it is always 1.
std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  std::random_device random;
  return path.parent_path() / fmt::format(".burstcode-{:08x}{:08x}.tmp", random(), random());
}

/// Some file systems have no owners or modes, so a refusal is no reason to lose a result.
void copy_permissions(const std::filesystem::path& from, int to) {
  struct stat old {};
  if (stat(from.c_str(), &old) != 0) return;
  const bool same_group = fchown(to, old.st_uid, old.st_gid) == 0 ||
                          fchown(to, static_cast<uid_t>(-1), old.st_gid) == 0;
  mode_t mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  // Another group must not gain the rights of the old one, so it gets those that everyone has.
  if (!same_group) mode = (mode & ~S_IRWXG) | ((mode & S_IRWXO) << 3);
  fchmod(to, mode);

  constexpr const char* access_list = "system.posix_acl_access";
  std::string list(XATTR_SIZE_MAX, '\0');
  const ssize_t size = getxattr(from.c_str(), access_list, list.data(), list.size());
  if (size > 0 && same_group) {
    fsetxattr(to, access_list, list.data(), size, 0);
  } else {
    fremovexattr(to, access_list);
  }
}

/// Some file systems cannot sync a folder. A power cut may then leave the old file.
void sync_folder_of(const std::filesystem::path& path) {
  const Descriptor folder(open(path.parent_path().c_str(), O_RDONLY | O_CLOEXEC));
  if (folder.is_open()) fsync(folder.number());
}

}  // namespace

AtomicFile::AtomicFile(const std::string& path, std::string label, Naming naming)
    : path_(followed_path(path)), label_(std::move(label)) {
  // A path that cannot be used must be refused now, and not after hours of work.
  if (access(path_.c_str(), F_OK) != 0 && errno != ENOENT) fail();
  if (naming == Naming::link_if_possible) {
    file_ =
        Descriptor(open(path_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, usual_mode));
    linkable_ = file_.is_open();
  }
  if (linkable_) return;
  file_ = open_temporary();
  remove_temporary();
}

AtomicFile::~AtomicFile() {
  remove_temporary();
}

Descriptor AtomicFile::open_temporary() {
  const std::filesystem::path name = temporary_beside(path_);
  // Until it has the old file's permissions, no one else may open it.
  const mode_t mode = access(path_.c_str(), F_OK) == 0 ? S_IRUSR | S_IWUSR : usual_mode;
  Descriptor file(open(name.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (!file.is_open()) fail();
  temporary_ = name;
  return file;
}

void AtomicFile::remove_temporary() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
  temporary_.clear();
}

void AtomicFile::write(std::string_view bytes) {
  if (!file_.write(bytes)) fail();
}

void AtomicFile::copy_to_temporary() {
  const Descriptor unnamed = std::exchange(file_, open_temporary());
  std::string buffer(std::size_t{1} << 20, '\0');
  for (off_t done = 0;;) {
    const ssize_t got = pread(unnamed.number(), buffer.data(), buffer.size(), done);
    if (got < 0) fail();
    if (got == 0) break;
    write(std::string_view(buffer).substr(0, got));
    done += got;
  }
}

void AtomicFile::finish() {
  if (!temporary_.empty()) return;
  const auto settle = [this] {
    copy_permissions(path_, descriptor());
    if (fsync(descriptor()) != 0) fail();
  };
  if (linkable_) {
    settle();
    // This is how open(2) says to name a file that was made with O_TMPFILE.
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor());
    const std::filesystem::path name = temporary_beside(path_);
    if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) {
      temporary_ = name;
      return;
    }
  }
  copy_to_temporary();
  settle();
}

void AtomicFile::replace(const std::filesystem::path& target) {
  finish();
  if (access(path_.c_str(), F_OK) != 0) copy_permissions(target, descriptor());
  if (std::rename(temporary_.c_str(), target.c_str()) != 0) fail();
  temporary_.clear();
  sync_folder_of(target);
}

bool AtomicFile::create() {
  finish();
  // Of two processes that create the file at once, a link lets only one succeed.
  if (link(temporary_.c_str(), path_.c_str()) == 0) {
    remove_temporary();
    sync_folder_of(path_);
    return true;
  }
  if (errno == EEXIST) return false;
  // This file system has no links.
  replace(path_);
  return true;
}

void AtomicFile::fail() const {
  throw RunError("cannot write " + label_ + ": " + std::generic_category().message(errno));
}

}  // namespace burstcode
