// CUDA's version numbers, for advice to users. A build without the toolkit gives such advice too.
#pragma once

#include <string>

#include "common/system/hardware.h"

namespace burstcode::gpu {

/// The oldest toolkit that builds this project.
inline constexpr int oldest_cuda = 12000;

/// 13000 is "13.0".
inline std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

/// The driver that a toolkit's native code needs, by NVIDIA's table of minor version compatibility.
inline std::string driver_for(int toolkit) {
  return toolkit / 1000 == 12   ? "NVIDIA's driver 525 or later"
         : toolkit / 1000 == 13 ? "NVIDIA's driver 580 or later"
                                : "an NVIDIA driver for CUDA " + version_text(toolkit);
}

/// The end of any advice about the driver. NVIDIA's CUDA on WSL User Guide forbids a Linux driver.
inline std::string where_the_driver_goes() {
  return is_under_wsl() ? ". This is WSL, so the driver belongs on Windows: do not install one in "
                          "Linux, where it would hide Windows's"
                        : "";
}

}  // namespace burstcode::gpu
