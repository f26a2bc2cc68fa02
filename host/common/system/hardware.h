// What the system tells of this machine's cores, and of NVIDIA's GPUs and their driver.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace burstcode {

/// The tightest CPU quota of the process's control group and those above it, of version 1 or 2, in
/// cores and rounded up. /proc and the mounts are looked for under `root`.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

/// Going by the process's affinity and its quota.
int available_threads();

/// Whether the machine has an NVIDIA GPU, with or without a driver. /sys and /dev are looked for
/// under `root`.
bool has_nvidia_gpu(const std::filesystem::path& root = "/");

/// A text that two processes of a machine share if they may use the same GPUs. It starts no driver.
/// /dev is looked for under `root`.
std::string view_of_gpus(const std::filesystem::path& root = "/");

/// Whether this is Linux under Windows (WSL). /proc is looked for under `root`.
bool is_under_wsl(const std::filesystem::path& root = "/");

/// The newest CUDA that the installed driver serves, such as 12040 for 12.4; or 0 if there is none.
int nvidia_driver_version();

}  // namespace burstcode
