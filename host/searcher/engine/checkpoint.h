// The passes of one job, kept in a file. docs/long-runs.md gives the format.
#pragma once

#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "burstcode/errors.h"
#include "common/system/locked_file.h"
#include "searcher/engine/job.h"
#include "searcher/engine/pass.h"

namespace burstcode {

/// The format that is written. A new condition or limit needs no new one. It is part of the job's
/// text, so a release that does not know it refuses the file as another job's.
inline constexpr int checkpoint_format = 3;

/// The most that is said to be done of a job that is not complete.
inline constexpr double nearly_done = 0.999;

/// What a checkpoint holds. The errors of the functions here are RunErrors, with words that go
/// after "checkpoint" and its name.
struct SavedJob {
  std::string job;
  std::vector<PassRecord> passes{};
  int format = checkpoint_format;  ///< That of the file which was read.

  /// The share of the job's expected work, which is 1 only if the job is complete. Releases before
  /// 2.0.0 saved neither this nor the answer.
  std::optional<double> done{};
  std::optional<Code> answer{};  ///< That of a complete job which gives one code.

  /// What is known of the pass; an empty record if nothing is.
  [[nodiscard]] PassRecord find(const PassSpec& spec) const;
};

SavedJob read_saved_job(std::istream& file);

/// The options' checkpoint, if that can be read. A Checkpoint reports why it cannot.
std::optional<SavedJob> saved_job(const SearchOptions& options);

inline std::optional<Job> resumed_job(const SearchOptions& options) {
  const std::optional<SavedJob> saved = saved_job(options);
  return saved ? std::optional(Job{saved->job}) : std::nullopt;
}

/// The share of the job that a file holds, if there is such a file and it says. Throws a whole
/// sentence if the job could not resume from it.
std::optional<double> share_saved(const std::string& path, const Job& job);

/// Checks its figures against their limits, and verifies its generators anew.
void require_sound(const PassRecord& record, const ScanProgress& progress = {});

class Checkpoint {
 public:
  /// Loads the file, or creates it. Throws RunError, and leaves the file alone, if it is damaged,
  /// belongs to another job, or is in use.
  Checkpoint(const std::string& path, const Job& job);

  [[nodiscard]] bool resumed() const { return resumed_; }
  [[nodiscard]] const std::string& why_unlocked() const { return file_.why_unlocked(); }

  [[nodiscard]] const SavedJob& saved() const { return saved_; }

  /// What is known of the pass; an empty record if nothing is. Its generators are verified anew.
  [[nodiscard]] PassRecord find(const PassSpec& spec, const ScanProgress& progress = {}) const;

  void update(PassRecord record);
  void set_share(double done);
  void set_complete(const std::optional<Code>& answer);
  void save();

  /// Saves the passes as they were at the last call of this, and holds back those of now.
  void save_one_behind();

  /// Puts the file back as this run found it. It says so, or what it did instead, in a sentence.
  std::string undo_run();

 private:
  [[nodiscard]] std::string serialise() const;
  [[noreturn]] void refuse(const RunError& why) const;

  std::string path_;
  LockedFile file_;
  SavedJob saved_;
  std::string as_found_;
  std::string held_back_;
  bool resumed_ = false;
};

}  // namespace burstcode
