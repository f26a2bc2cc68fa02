// Reads the PCI bus from sysfs, and asks the driver's own library for its version.
#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <string>

#include "common/system/hardware.h"

namespace burstcode {
namespace {

/// 0 if the file cannot be read.
unsigned read_pci_number(const std::filesystem::path& file) {
  unsigned number = 0;
  std::ifstream(file) >> std::hex >> number;
  return number;
}

}  // namespace

bool has_nvidia_gpu(const std::filesystem::path& root) {
  constexpr unsigned nvidia = 0x10DE;
  constexpr unsigned display_controller = 0x03;
  std::error_code unreadable;
  for (const auto& device :
       std::filesystem::directory_iterator(root / "sys/bus/pci/devices", unreadable)) {
    if (read_pci_number(device.path() / "vendor") == nvidia &&
        read_pci_number(device.path() / "class") >> 16 == display_controller)
      return true;
  }
  // A sandbox, WSL and a Jetson board have no GPU on their PCI bus, and show it in these ways.
  for (const char* sign : {"dev/nvidia0", "usr/lib/wsl/lib/libcuda.so.1", "etc/nv_tegra_release"}) {
    if (std::filesystem::exists(root / sign, unreadable)) return true;
  }
  return false;
}

/// The variable alone would not do. Where Slurm confines each task to its own devices, CUDA numbers
/// those from 0, and so the tasks all get the same value.
std::string view_of_gpus(const std::filesystem::path& root) {
  constexpr int most_devices = 255;
  const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
  std::string view = visible != nullptr ? visible : "all";
  for (int device = 0; device < most_devices; ++device) {
    const std::string name = "dev/nvidia" + std::to_string(device);
    if (access((root / name).c_str(), R_OK | W_OK) == 0) view += " " + name;
  }
  return view;
}

bool is_under_wsl(const std::filesystem::path& root) {
  std::string release;
  std::getline(std::ifstream(root / "proc/sys/kernel/osrelease"), release);
  return release.find("icrosoft") != std::string::npos || release.find("WSL") != std::string::npos;
}

int nvidia_driver_version() {
  // This call needs no cuInit, so no GPU is woken. The library stays loaded, as CUDA leaves it.
  using GetVersion = int (*)(int*);
  void* driver = dlopen("libcuda.so.1", RTLD_LAZY);
  if (driver == nullptr) return 0;
  const auto get_version = reinterpret_cast<GetVersion>(dlsym(driver, "cuDriverGetVersion"));
  int version = 0;
  return get_version != nullptr && get_version(&version) == 0 ? version : 0;
}

}  // namespace burstcode
