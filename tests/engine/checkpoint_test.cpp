// Checkpoints in states that a command meets only by chance, or on another file system.
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "searcher/engine/session.h"
#include "support/oracles.h"

namespace {
std::atomic<int> flock_error = 0;
}

/// It takes the place of the C library's, so that a test can make it fail.
extern "C" int flock(int fd, int operation) noexcept {
  if (flock_error == 0) return static_cast<int>(syscall(SYS_flock, fd, operation));
  errno = flock_error;
  return -1;
}

namespace burstcode::test {
namespace {

class Checkpoints : public testing::Test {
 protected:
  void SetUp() override {
    options_.checkpoint = testing::TempDir() + "burstcode-checkpoint-" + std::to_string(getpid());
    options_.on_note = [this](Severity severity, const std::string& note) {
      if (severity == Severity::warning) warnings_.push_back(note);
    };
  }

  void TearDown() override {
    flock_error = 0;
    std::filesystem::remove(options_.checkpoint);
  }

  SearchOptions options_;
  std::vector<std::string> warnings_;
};

TEST_F(Checkpoints, ResumeAPassThatWasStoppedAtItsFirstCandidate) {
  const PassSpec spec{.burst = 3, .degree = 9, .aim = &Aim::by_terms, .goals = {{30, 1}}};
  const auto run = [&](bool is_stopped) {
    const std::atomic<bool> stop = is_stopped;
    options_.stop = &stop;
    Session session({"search"}, options_);
    PassResult result = session.run(spec);
    session.finish();
    return result;
  };
  EXPECT_FALSE(run(true).complete);
  EXPECT_EQ(run(false).findings.size(), 1U);
}

TEST_F(Checkpoints, AreSavedWhereThereAreNoLocks) {
  const std::vector<Row> expected = lookup({4, 4}, {20, 30}).rows;
  // Lustre without its option, NFS without its daemon, and others.
  for (const int error : {ENOSYS, ENOLCK, EOPNOTSUPP}) {
    flock_error = error;
    std::filesystem::remove(options_.checkpoint);
    for (const auto source : {PassReport::Source::search, PassReport::Source::checkpoint}) {
      warnings_.clear();
      options_.on_pass = [source](const PassReport& pass) { EXPECT_EQ(pass.source, source); };
      EXPECT_EQ(table({4, 4}, {20, 30}, options_).rows, expected);
      ASSERT_EQ(warnings_.size(), 1U);
      EXPECT_TRUE(contains(warnings_[0], "is saved without a lock"));
    }
  }
}

TEST_F(Checkpoints, AreSetAsideIfARunCannotBeUndone) {
  Checkpoint checkpoint(options_.checkpoint, {"search"});
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const rlimit full_disk{0, limit.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full_disk);
  const std::string said = checkpoint.undo_run();
  setrlimit(RLIMIT_FSIZE, &limit);
  EXPECT_TRUE(contains(said, "do not resume"));
  EXPECT_FALSE(std::filesystem::exists(options_.checkpoint));
  EXPECT_TRUE(std::filesystem::remove(options_.checkpoint + ".untrusted"));
}

}  // namespace
}  // namespace burstcode::test
