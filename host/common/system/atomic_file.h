// The one way in which this project writes a file: results, plots and checkpoints alike.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "common/system/descriptor.h"

namespace burstcode {

/// New contents for a file. After a crash at any moment the file has its old contents or the new.
///
/// The contents have no name while they are written, so a process that is killed leaves nothing
/// behind. They take over the old file's permissions and, as far as is allowed, its owner.
/// Every failure is a RunError.
class AtomicFile {
 public:
  /// How the finished contents get a name. Where the file system cannot link them, they are copied.
  enum class Naming { link_if_possible, copy };

  /// `label` stands for the file in messages.
  AtomicFile(const std::string& path, std::string label, Naming naming = Naming::link_if_possible);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] int descriptor() const { return file_.number(); }
  void write(std::string_view bytes);

  /// Ends the writing, and syncs. The descriptor may change here, and does not afterwards.
  void finish();

  /// Each of these finishes the contents, and puts them in place. `create` is false, and changes
  /// nothing, if there is a file already. `target` must be in the same folder as the path.
  void replace(const std::filesystem::path& target);
  [[nodiscard]] bool create();

  /// For a caller that holds a lock on the file, and so must keep it open.
  Descriptor release() { return std::move(file_); }

 private:
  [[nodiscard]] Descriptor open_temporary();
  void copy_to_temporary();
  void remove_temporary();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::string label_;
  Descriptor file_;
  bool linkable_ = false;
  std::filesystem::path temporary_;  ///< The contents' name between `finish` and their renaming.
};

}  // namespace burstcode
