// Which GPUs there are, or why there are none.
#pragma once

#include <unistd.h>

#include <atomic>
#include <string>

#include "runtime/cuda_backend.h"
#include "runtime/errors.cuh"

namespace burstcode::gpu {

inline int attribute(cudaDeviceAttr which, int device) {
  int value = 0;
  BURSTCODE_CHECK(cudaDeviceGetAttribute(&value, which, device));
  return value;
}

inline Gpu describe(int device) {
  cudaDeviceProp properties{};
  BURSTCODE_CHECK(cudaGetDeviceProperties(&properties, device));
  return {device,
          properties.name,
          10 * properties.major + properties.minor,
          properties.multiProcessorCount,
          properties.totalGlobalMem,
          static_cast<std::size_t>(attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin, device)),
          attribute(cudaDevAttrKernelExecTimeout, device) != 0};
}

inline constexpr const char* cure_for_fork =
    "CUDA does not survive a fork. Start the process anew: in Python, give the pool "
    "multiprocessing's \"spawn\" context";

/// For a driver that is installed and recent enough, but does not start.
inline std::string cure_for(cudaError_t status) {
  switch (status) {
    case cudaErrorStubLibrary:
      return "The libcuda that was loaded is the toolkit's stub, which is only for linking. Take "
             "its folder, stubs, out of LD_LIBRARY_PATH and /etc/ld.so.conf.d";
    case cudaErrorSystemNotReady:
      return "A machine with NVSwitch needs NVIDIA's Fabric Manager, of the driver's own version. "
             "Start the service nvidia-fabricmanager";
    case cudaErrorSystemDriverMismatch:
      return "libcuda and the kernel's module are of different versions. Restart the machine if "
             "the driver was updated, and take any cuda-compat folder out of LD_LIBRARY_PATH";
    case cudaErrorCompatNotSupportedOnDevice:
      return "The libcuda that was loaded is from cuda-compat, which serves only data-centre GPUs. "
             "Remove that package, or update the driver to the container's version of CUDA";
    case cudaErrorInitializationError:
      return std::string("Most often this process is a fork of one that had used a GPU. ") +
             cure_for_fork;
    default:
      return "This often follows a suspend. Unload and load the kernel module nvidia_uvm, or "
             "restart the machine; a container also needs /dev/nvidia-uvm";
  }
}

/// CUDA gives one and the same error for a missing driver, an old one and a closed container.
inline std::string why_no_gpu(cudaError_t status, int driver) {
  const std::string needed = driver_for(CUDART_VERSION);
  const std::string the_driver = "the driver (CUDA " + version_text(driver) + ")";
  std::string finding = "the driver does not start";
  std::string advice = cure_for(status);
  if (status == cudaErrorNoDevice) {
    finding = the_driver + " shows no device";
    advice =
        "Check that nvidia-smi lists the GPU, which takes a running driver; that "
        "CUDA_VISIBLE_DEVICES does not hide it; and that a container was started with --gpus all";
  } else if (status == cudaErrorInsufficientDriver && driver == 0) {
    finding = "no NVIDIA driver was found";
    advice = "Install " + needed + ", or start a container with --gpus all";
  } else if (status == cudaErrorInsufficientDriver) {
    finding = the_driver + " is older than the runtime (CUDA " + version_text(CUDART_VERSION) + ")";
    advice = "Install " + needed;
    if (driver >= oldest_cuda) {
      advice += ", or install CUDA Toolkit " + version_text(driver) +
                " and build again in a fresh folder, with CUDAToolkit_ROOT set to it";
    }
  }
  return "no usable GPU: " + finding + " (error " + std::to_string(status) + ": " +
         cudaGetErrorString(status) + "). " + advice + where_the_driver_goes();
}

inline void ask_driver(CudaStatus& status) {
  // A driver that does not start may not give its version either. The next call then says why.
  int driver = 0;
  tolerate(cudaDriverGetVersion(&driver));
  if (driver > 0) status.driver_version = version_text(driver);
  int count = 0;
  cudaError_t counted = cudaGetDeviceCount(&count);
  tolerate(counted);
  if (counted == cudaSuccess && count == 0) counted = cudaErrorNoDevice;
  try {
    if (counted != cudaSuccess) throw RunError(why_no_gpu(counted, driver));
    for (int device = 0; device < count; ++device) status.gpus.push_back(describe(device));
  } catch (const RunError& error) {
    const bool cuda_finds_nothing =
        counted == cudaErrorNoDevice || (counted == cudaErrorInsufficientDriver && driver == 0);
    status.gpus.clear();
    status.problem = error.what();
    status.has_unusable_gpu = !cuda_finds_nothing || has_nvidia_gpu();
  }
}

inline CudaStatus find_status() {
  CudaStatus status;
  status.built = true;
  status.runtime_version = version_text(CUDART_VERSION);
  // The child of a fork inherits CUDA's state and locks but not its threads, so any call may hang.
  static std::atomic<pid_t> starter = 0;
  if (pid_t first = 0; !starter.compare_exchange_strong(first, getpid()) && first != getpid()) {
    status.problem =
        std::string("no usable GPU: this process is a fork of one that had started CUDA. ") +
        cure_for_fork;
    status.has_unusable_gpu = true;
    return status;
  }
  ask_driver(status);
  if (status.gpus.empty()) starter = 0;
  return status;
}

}  // namespace burstcode::gpu
