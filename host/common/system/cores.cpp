// The formats are those of proc(5) and cgroups(7).
#include "common/system/hardware.h"

#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <string>
#include <thread>

#include "burstcode/options.h"

namespace burstcode {
namespace {

namespace fs = std::filesystem;

bool lists_cpu(const std::string& names) {
  return ("," + names + ",").find(",cpu,") != std::string::npos;
}

/// mountinfo writes a space, a tab, a newline or a backslash as a backslash and three octal digits.
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != text.npos && at + 3 < text.size(); ++at)
    text.replace(at, 4, 1,
                 static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  return text;
}

/// The process's group in the unified hierarchy, or in the one that has the cpu controller.
fs::path own_group(const fs::path& root, bool unified) {
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (unified ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return "/";
}

/// No limit is written as "max", or as -1.
std::optional<int> quota_of(const fs::path& folder, bool unified) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (unified) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<std::int64_t>((quota - 1) / period + 1, max_threads));
}

}  // namespace

std::optional<int> cpu_quota(const fs::path& root) {
  std::optional<int> tightest;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::string skipped;
    std::string mounted_group;
    std::string mount_point;
    std::string type;
    std::string options;
    std::istringstream fields(line);
    fields >> skipped >> skipped >> skipped >> mounted_group >> mount_point;
    while (fields >> skipped && skipped != "-") continue;
    fields >> type >> skipped >> options;
    const bool unified = type == "cgroup2";
    if (!unified && !(type == "cgroup" && lists_cpu(options))) continue;

    // A container has only its own part of the hierarchy mounted.
    fs::path below = own_group(root, unified).lexically_relative(unescaped(mounted_group));
    if (below.empty() || *below.begin() == "..") below.clear();
    const fs::path top = root / fs::path(unescaped(mount_point)).relative_path();
    for (;; below = below.parent_path()) {
      const std::optional<int> quota = quota_of(top / below, unified);
      if (quota && (!tightest || *quota < *tightest)) tightest = quota;
      if (below.empty()) break;
    }
  }
  return tightest;
}

int available_threads() {
  cpu_set_t allowed;
  const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                        ? CPU_COUNT(&allowed)
                        : static_cast<int>(std::thread::hardware_concurrency());
  return std::clamp(cores, 1, cpu_quota().value_or(max_threads));
}

}  // namespace burstcode
