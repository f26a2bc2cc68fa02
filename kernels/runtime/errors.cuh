// CUDA's failures, as plain sentences.
#pragma once

#include <cuda_runtime.h>

#include <string>

#include "burstcode/errors.h"
#include "runtime/cuda_versions.h"

/// Throws a RunError that names the call.
#define BURSTCODE_CHECK(call) ::burstcode::gpu::check(call, #call)

namespace burstcode::gpu {

inline std::string explain(cudaError_t status, const std::string& call) {
  std::string advice = "the GPU failed";
  if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorInvalidDeviceFunction) {
    advice =
        "this build has no kernel image for this GPU. Run scripts/quickstart on this machine; "
        "GPUs before compute capability 7.5 need CUDA Toolkit 12";
  } else if (status == cudaErrorUnsupportedPtxVersion) {
    advice = "the toolkit (CUDA " + version_text(CUDART_VERSION) +
             ") is newer than the driver, which therefore cannot compile this build's kernels. "
             "Update the driver, or run scripts/quickstart on this machine for native code" +
             where_the_driver_goes();
  } else if (status == cudaErrorMemoryAllocation) {
    advice = "the GPU is out of memory. Close other programs that use it, or use `backend = cpu`";
  } else if (status == cudaErrorDevicesUnavailable) {
    advice = "the GPU is reserved: nvidia-smi shows its compute mode, and the process that has it";
  } else if (status == cudaErrorLaunchTimeout) {
    advice =
        "a kernel timed out: the display's watchdog stopped it. Use a GPU that drives no display, "
        "or use `backend = cpu`";
  }
  return advice + " (" + call.substr(0, call.find('(')) + ": " + cudaGetErrorString(status) + ")";
}

/// Clears this thread's last CUDA error. Otherwise Thrust and CUB would report it as their own,
/// even on another device.
inline void forget_error() {
  static_cast<void>(cudaGetLastError());
}

/// Ignores a failure, as destructors must. Releasing a resource fails only after another error,
/// which is already being reported.
inline void tolerate(cudaError_t status) {
  if (status != cudaSuccess) forget_error();
}

inline void check(cudaError_t status, const char* call) {
  tolerate(status);
  if (status != cudaSuccess) throw RunError(explain(status, call));
}

}  // namespace burstcode::gpu
