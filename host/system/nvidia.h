// What Linux shows of NVIDIA's hardware and driver, found with no help from the CUDA Toolkit.
#pragma once

#include <filesystem>

namespace burstcode {

/// Whether the machine has an NVIDIA GPU, with or without a driver. /sys and /dev are looked for
/// under `root`.
bool has_nvidia_gpu(const std::filesystem::path& root = "/");

/// The newest CUDA that the installed driver serves, such as 12040 for 12.4; or 0 if there is none.
int nvidia_driver_version();

}  // namespace burstcode
