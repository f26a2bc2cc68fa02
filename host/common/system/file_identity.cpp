// /dev/stdout and /dev/fd/N are links into /proc/PID/fd, which proc(5) describes.
#include "common/system/file_identity.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "burstcode/errors.h"

namespace burstcode {
namespace {

/// Follows links until `is_far_enough` accepts the path, or it is no link.
template <class Condition>
std::filesystem::path follow_links(const std::string& path, Condition is_far_enough) {
  constexpr int most_links = 40;
  std::error_code error;
  std::filesystem::path followed = std::filesystem::absolute(path, error);
  for (int links = 0; links < most_links && !is_far_enough(followed) && is_symlink(followed, error);
       ++links)
    followed = followed.parent_path() / read_symlink(followed, error);
  return followed;
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  std::error_code unknown;
  return canonical(path.parent_path(), unknown);
}

bool names_a_descriptor(const std::filesystem::path& path) {
  const std::filesystem::path folder = folder_of(path);
  return folder.filename() == "fd" && folder.string().starts_with("/proc/") && path.has_filename();
}

std::optional<FileIdentity> identity_if_regular(const struct stat& status) {
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return std::pair(status.st_dev, status.st_ino);
}

}  // namespace

std::filesystem::path followed_path(const std::string& path) {
  // weakly_canonical alone would stop at a link whose target does not exist yet.
  const auto followed = follow_links(path, [](const std::filesystem::path&) { return false; });
  std::error_code error;
  const std::filesystem::path canonical = weakly_canonical(followed, error);
  return error ? followed : canonical;
}

std::optional<FileIdentity> identity_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? identity_if_regular(status) : std::nullopt;
}

std::optional<FileIdentity> identity_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? identity_if_regular(status) : followed_path(path);
}

Descriptor open_if_stream(const std::string& path) {
  const std::filesystem::path link = follow_links(path, names_a_descriptor);
  std::error_code unknown;
  if (!names_a_descriptor(link) && !is_fifo(link, unknown) && !is_character_file(link, unknown))
    return Descriptor();
  // Our own descriptor is copied and not opened again, so that the writing goes on where it was.
  const bool ours = is_symlink(link, unknown) && folder_of(link) == folder_of("/proc/self/fd/0");
  Descriptor stream(ours ? fcntl(std::atoi(link.filename().c_str()), F_DUPFD_CLOEXEC, 0)
                         : open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC));
  if (!stream.is_open())
    throw RunError("cannot write " + path + ": " + std::generic_category().message(errno));
  if ((fcntl(stream.number(), F_GETFL) & O_ACCMODE) == O_RDONLY)
    throw RunError("cannot write " + path + ": it is open only for reading");
  return stream;
}

}  // namespace burstcode
