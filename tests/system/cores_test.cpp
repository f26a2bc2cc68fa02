// CPU quotas and GPUs, read from trees of files like those that Linux shows.
#include "common/system/hardware.h"

#include <unistd.h>

#include <fstream>
#include <map>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

using FileTree = std::map<std::string, std::string>;

/// What `read` makes of a root folder with these files.
template <class Read>
auto read_tree(const FileTree& files, Read read) {
  const auto root =
      std::filesystem::temp_directory_path() / ("burstcode-cores-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  auto result = read(root);
  std::filesystem::remove_all(root);
  return result;
}

std::optional<int> quota_in(const FileTree& files) {
  return read_tree(files, cpu_quota);
}

TEST(Cores, SeesAnNvidiaGpuWithoutItsDriver) {
  const auto with_device = [](const char* vendor, const char* kind) {
    return read_tree({{"sys/bus/pci/devices/0000:01:00.0/vendor", vendor},
                      {"sys/bus/pci/devices/0000:01:00.0/class", kind}},
                     has_nvidia_gpu);
  };
  EXPECT_TRUE(with_device("0x10de", "0x030000"));
  EXPECT_TRUE(with_device("0x10de", "0x030200"));   // A card with no display output.
  EXPECT_FALSE(with_device("0x10de", "0x060400"));  // A bridge of NVIDIA's.
  EXPECT_FALSE(with_device("0x1002", "0x030000"));
  EXPECT_FALSE(read_tree({}, has_nvidia_gpu));
  EXPECT_TRUE(read_tree({{"usr/lib/wsl/lib/libcuda.so.1", ""}}, has_nvidia_gpu));
}

TEST(Cores, TellApartTasksThatHaveOtherGpusUnderTheSameNumbers) {
  const std::string first_two = read_tree({{"dev/nvidia0", ""}, {"dev/nvidia1", ""}}, view_of_gpus);
  EXPECT_NE(read_tree({{"dev/nvidia2", ""}, {"dev/nvidia3", ""}}, view_of_gpus), first_two);
  EXPECT_EQ(read_tree({{"dev/nvidia0", ""}, {"dev/nvidia1", ""}, {"dev/tty", ""}}, view_of_gpus),
            first_two);
}

TEST(Cores, FollowTheTightestGroupAbove) {
  const auto with = [](const char* top, const char* parent, const char* own) {
    return quota_in(
        {{"proc/self/mountinfo", "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw"},
         {"proc/self/cgroup", "0::/jobs/a:b"},
         {"sys/fs/cgroup/cpu.max", top},
         {"sys/fs/cgroup/jobs/cpu.max", parent},
         {"sys/fs/cgroup/jobs/a:b/cpu.max", own}});
  };
  EXPECT_EQ(with("max 100000", "max 100000", "max 100000"), std::nullopt);
  EXPECT_EQ(with("max 100000", "250000 100000", "max 100000"), 3);
  EXPECT_EQ(with("800000 100000", "400000 100000", "1000 100000"), 1);
  EXPECT_EQ(with("200000 100000", "400000 100000", "junk"), 2);
}

TEST(Cores, FollowVersion1) {
  const auto with = [](const std::string& mounted, const std::string& limited) {
    return quota_in({{"proc/self/mountinfo",
                      "40 32 0:35 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                      "41 32 0:36 " +
                          mounted +
                          " /cg/my\\040cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                          "42 32 0:37 / /cg/unified rw - cgroup2 cgroup2 rw"},
                     {"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n0::/"},
                     {"cg/my cpu/" + limited + "cpu.cfs_quota_us", "150000"},
                     {"cg/my cpu/" + limited + "cpu.cfs_period_us", "50000"},
                     {"cg/my cpu/docker/1f/cpu.cfs_quota_us", "-1"},
                     {"cg/my cpu/docker/1f/cpu.cfs_period_us", "100000"}});
  };
  EXPECT_EQ(with("/", "docker/"), 3);
  EXPECT_EQ(with("/docker/1f", ""), 3);
  EXPECT_EQ(with("/elsewhere", ""), 3);
  EXPECT_EQ(with("/", "other/"), std::nullopt);
}

TEST(Cores, HaveNoQuotaWithoutGroups) {
  EXPECT_EQ(quota_in({}), std::nullopt);
}

}  // namespace
}  // namespace burstcode::test
