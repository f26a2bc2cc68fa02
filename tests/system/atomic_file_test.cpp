// Both ways of naming a finished file: by a link, and by the copy that NFS needs.
#include "common/system/atomic_file.h"

#include <sys/stat.h>

#include <fstream>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

class Files : public testing::TestWithParam<AtomicFile::Naming> {
 protected:
  void SetUp() override { std::filesystem::create_directory(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] auto count() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

  [[nodiscard]] int mode() const { return static_cast<int>(status(path_).permissions()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::getline(std::ifstream(path_), text);
    return text;
  }

  static void put(const std::filesystem::path& path, const std::string& text) {
    AtomicFile file(path, "it", GetParam());
    file.write(text);
    file.replace(file.path());
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("burstcode-files-" + std::to_string(getpid()));
  std::filesystem::path path_ = folder_ / "result";
};

TEST_P(Files, HaveNoNameUntilTheyAreWhole) {
  AtomicFile first(path_, "it", GetParam());
  const std::string long_text(3'000'000, 'a');
  first.write(long_text);
  // Another writer of the same process, as two runs in containers seem to be.
  AtomicFile(path_, "it", GetParam()).write("abandoned");
  EXPECT_EQ(count(), 0);
  first.replace(first.path());
  EXPECT_TRUE(contents() == long_text);
  EXPECT_EQ(count(), 1);
}

TEST_P(Files, KeepTheModeOfWhatTheyReplace) {
  const mode_t mask = umask(022);
  put(path_, "new");
  EXPECT_EQ(mode(), 0644);
  for (const int wanted : {0600, 0664}) {
    chmod(path_.c_str(), wanted);
    put(path_, "newer");
    EXPECT_EQ(mode(), wanted);
  }
  umask(mask);
}

TEST_P(Files, GoThroughLinksEvenToNothing) {
  std::filesystem::create_symlink("result", folder_ / "link");
  for (const char* text : {"made", "replaced"}) {
    put(folder_ / "link", text);
    EXPECT_EQ(contents(), text);
  }
}

TEST_P(Files, AreCreatedByOnlyOneOfTwo) {
  {
    AtomicFile first(path_, "it", GetParam());
    AtomicFile second(path_, "it", GetParam());
    first.write("first");
    EXPECT_TRUE(first.create());
    EXPECT_FALSE(second.create());
  }
  EXPECT_EQ(contents(), "first");
  EXPECT_EQ(count(), 1);
}

TEST_P(Files, ThatCannotBeWrittenAreRefusedAtOnce) {
  for (const std::string& name : {std::string("missing/x"), std::string(300, 'x')})
    EXPECT_THROW(AtomicFile(folder_ / name, "it", GetParam()), RunError);
}

INSTANTIATE_TEST_SUITE_P(All, Files,
                         testing::Values(AtomicFile::Naming::link_if_possible,
                                         AtomicFile::Naming::copy));

}  // namespace
}  // namespace burstcode::test
