// What a path or a descriptor really leads to. One file has many names: links, /dev/stdin, and a
// descriptor that the shell opened, whose name this program never sees.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "common/system/descriptor.h"

namespace burstcode {

/// The absolute path of the file that `path` leads to, whether or not that exists yet.
std::filesystem::path followed_path(const std::string& path);

/// The device and inode of a regular file, or the followed path of one that does not exist yet.
using FileIdentity = std::variant<std::pair<dev_t, ino_t>, std::filesystem::path>;

/// A pipe, a terminal or a device has none, since it holds no data that a run could destroy.
std::optional<FileIdentity> identity_of(int descriptor);
std::optional<FileIdentity> identity_of(const std::string& path);

/// Opens for writing what cannot be replaced as a file is: a descriptor, such as /dev/stdout or
/// /dev/fd/3, a pipe, or a character device. For any other path the result is not open.
/// Throws RunError.
Descriptor open_if_stream(const std::string& path);

}  // namespace burstcode
