// Errors, and what the devices say about themselves.
#include <chrono>
#include <cstring>
#include <thread>
#include <utility>

#include "ptxsim.h"
#include "runtime/runtime.h"

namespace ptxsim {

thread_local int current_device = 0;
thread_local cudaError_t last_error = cudaSuccess;

/// Never destroyed, since programs call CUDA from their own static constructors and destructors.
Runtime& runtime() {
  static auto* const one = new Runtime;
  return *one;
}

void Runtime::require_healthy(int device) {
  require(device < hardware.devices, cudaErrorNoDevice, "");
  require(sticky_errors[device] == cudaSuccess, sticky_errors[device], "");
}

cudaError_t api(const char* name, const std::function<void(Runtime&)>& body) {
  const std::lock_guard lock(runtime().mutex);
  try {
    const std::string_view call = name;
    if (call.find("Device") == std::string_view::npos && call != "cudaDriverGetVersion")
      runtime().tally.contexts.insert(current_device);
    const cudaError_t injected = injected_error(runtime(), call);
    if (injected == cudaSuccess || call.starts_with("cudaFree") || call.ends_with("Destroy"))
      body(runtime());
    require(injected == cudaSuccess, injected, "");
    return cudaSuccess;
  } catch (const Refusal& refusal) {
    if (!refusal.why.empty()) std::fprintf(stderr, "ptxsim: %s: %s\n", name, refusal.why.c_str());
    return last_error = refusal.status;
  } catch (const Unsupported& error) {
    std::fprintf(stderr, "ptxsim: not supported: %s\n", error.what());
    std::_Exit(70);
  }
}

namespace {

void start_slowly_if(bool is_slow) {
  if (is_slow)
    std::this_thread::sleep_for(std::chrono::milliseconds(runtime().hardware.start_milliseconds));
}

void require_device(const Runtime& state, int device) {
  require(device >= 0 && device < state.hardware.devices, cudaErrorInvalidDevice, "no such device");
}

int attribute(const Hardware& hardware, cudaDeviceAttr which) {
  switch (which) {
    case cudaDevAttrComputeCapabilityMajor:
      return hardware.architecture / 10;
    case cudaDevAttrComputeCapabilityMinor:
      return hardware.architecture % 10;
    case cudaDevAttrMultiProcessorCount:
      return hardware.multiprocessors;
    case cudaDevAttrWarpSize:
      return warp_size;
    case cudaDevAttrMaxThreadsPerBlock:
    case cudaDevAttrMaxBlockDimX:
    case cudaDevAttrMaxBlockDimY:
      return Hardware::block_threads;
    case cudaDevAttrMaxBlockDimZ:
      return 64;
    case cudaDevAttrMaxGridDimX:
      return 0x7FFFFFFF;
    case cudaDevAttrMaxGridDimY:
    case cudaDevAttrMaxGridDimZ:
      return 0xFFFF;
    case cudaDevAttrMaxThreadsPerMultiProcessor:
      return hardware.resident_threads;
    case cudaDevAttrMaxBlocksPerMultiprocessor:
      return Hardware::resident_blocks;
    case cudaDevAttrMaxRegistersPerBlock:
    case cudaDevAttrMaxRegistersPerMultiprocessor:
      return Hardware::registers;
    case cudaDevAttrMaxSharedMemoryPerBlock:
      return Hardware::shared_by_default;
    case cudaDevAttrMaxSharedMemoryPerBlockOptin:
      return hardware.shared_opt_in;
    case cudaDevAttrMaxSharedMemoryPerMultiprocessor:
      return hardware.shared_opt_in + Hardware::shared_reserved;
    case cudaDevAttrReservedSharedMemoryPerBlock:
      return Hardware::shared_reserved;
    case cudaDevAttrTotalConstantMemory:
      return 1 << 16;
    case cudaDevAttrL2CacheSize:
      return 72 << 20;
    case cudaDevAttrClockRate:
      return 2'520'000;
    case cudaDevAttrUnifiedAddressing:
    case cudaDevAttrCanMapHostMemory:
      return 1;
    case cudaDevAttrKernelExecTimeout:
    case cudaDevAttrCooperativeLaunch:
    case cudaDevAttrMemoryPoolsSupported:
      return 0;
    default:
      throw Unsupported("device attribute " + std::to_string(which));
  }
}

std::pair<const char*, const char*> name_and_text(cudaError_t status) {
#define ERROR(name, text) \
  if (status == (name)) return {#name, text}
  ERROR(cudaSuccess, "no error");
  ERROR(cudaErrorInvalidValue, "invalid argument");
  ERROR(cudaErrorMemoryAllocation, "out of memory");
  ERROR(cudaErrorInvalidConfiguration, "invalid configuration argument");
  ERROR(cudaErrorInvalidSymbol, "invalid device symbol");
  ERROR(cudaErrorInsufficientDriver,
        "CUDA driver version is insufficient for CUDA runtime version");
  ERROR(cudaErrorInvalidDeviceFunction, "invalid device function");
  ERROR(cudaErrorNoDevice, "no CUDA-capable device is detected");
  ERROR(cudaErrorInvalidDevice, "invalid device ordinal");
  ERROR(cudaErrorNoKernelImageForDevice,
        "no kernel image is available for execution on the device");
  ERROR(cudaErrorInvalidResourceHandle, "invalid resource handle");
  ERROR(cudaErrorIllegalState, "the operation cannot be performed in the present state");
  ERROR(cudaErrorNotReady, "device not ready");
  ERROR(cudaErrorIllegalAddress, "an illegal memory access was encountered");
  ERROR(cudaErrorLaunchOutOfResources, "too many resources requested for launch");
  ERROR(cudaErrorLaunchTimeout, "the launch timed out and was terminated");
  ERROR(cudaErrorIllegalInstruction, "an illegal instruction was encountered");
  ERROR(cudaErrorMisalignedAddress, "misaligned address");
  ERROR(cudaErrorLaunchFailure, "unspecified launch failure");
  ERROR(cudaErrorStreamCaptureUnsupported, "operation not permitted when stream is capturing");
#undef ERROR
  return {"unrecognized error code", "unrecognized error code"};
}

}  // namespace
}  // namespace ptxsim

using namespace ptxsim;

const char* cudaGetErrorName(cudaError_t status) {
  return name_and_text(status).first;
}

const char* cudaGetErrorString(cudaError_t status) {
  return name_and_text(status).second;
}

cudaError_t cudaPeekAtLastError() {
  const std::lock_guard lock(runtime().mutex);
  return last_error != cudaSuccess ? last_error : runtime().sticky_errors[current_device];
}

cudaError_t cudaGetLastError() {
  const cudaError_t status = cudaPeekAtLastError();
  last_error = cudaSuccess;
  return status;
}

cudaError_t cudaDriverGetVersion(int* version) {
  return api(__func__, [&](Runtime& state) { *version = state.hardware.driver_version; });
}

cudaError_t cudaRuntimeGetVersion(int* version) {
  *version = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  start_slowly_if(runtime().hardware.slow_device == Hardware::most_devices);
  return api(__func__, [&](Runtime& state) {
    require(state.hardware.start_error == 0, static_cast<cudaError_t>(state.hardware.start_error),
            "");
    require(state.hardware.driver_version / 1000 >= CUDART_VERSION / 1000,
            cudaErrorInsufficientDriver, "");
    *count = state.hardware.devices;
    require(*count > 0, cudaErrorNoDevice, "");
  });
}

cudaError_t cudaGetDevice(int* device) {
  *device = current_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  start_slowly_if(runtime().hardware.slow_device == device);
  return api(__func__, [&](Runtime& state) {
    require_device(state, device);
    current_device = device;
    state.tally.contexts.insert(device);
  });
}

/// They choose how the host waits, and here it never does.
cudaError_t cudaSetDeviceFlags(unsigned /*flags*/) {
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int device) {
  return api(__func__, [&](Runtime& state) {
    require_device(state, device);
    *value = attribute(state.hardware, which);
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  return api(__func__, [&](Runtime& state) {
    require_device(state, device);
    const auto get = [&](int which) {
      return attribute(state.hardware, static_cast<cudaDeviceAttr>(which));
    };
    cudaDeviceProp& all = *properties = {};
    std::strcpy(all.name, "ptxsim");
    all.totalGlobalMem = state.hardware.memory_bytes;
    all.major = get(cudaDevAttrComputeCapabilityMajor);
    all.minor = get(cudaDevAttrComputeCapabilityMinor);
    all.multiProcessorCount = get(cudaDevAttrMultiProcessorCount);
    all.warpSize = warp_size;
    all.maxThreadsPerBlock = get(cudaDevAttrMaxThreadsPerBlock);
    all.maxThreadsPerMultiProcessor = get(cudaDevAttrMaxThreadsPerMultiProcessor);
    all.maxBlocksPerMultiProcessor = get(cudaDevAttrMaxBlocksPerMultiprocessor);
    all.regsPerBlock = all.regsPerMultiprocessor = Hardware::registers;
    all.sharedMemPerBlock = get(cudaDevAttrMaxSharedMemoryPerBlock);
    all.sharedMemPerBlockOptin = get(cudaDevAttrMaxSharedMemoryPerBlockOptin);
    all.sharedMemPerMultiprocessor = get(cudaDevAttrMaxSharedMemoryPerMultiprocessor);
    all.totalConstMem = get(cudaDevAttrTotalConstantMemory);
    all.l2CacheSize = get(cudaDevAttrL2CacheSize);
    all.unifiedAddressing = all.canMapHostMemory = 1;
    for (int axis = 0; axis < 3; ++axis) {
      all.maxThreadsDim[axis] = get(cudaDevAttrMaxBlockDimX + axis);
      all.maxGridSize[axis] = get(cudaDevAttrMaxGridDimX + axis);
    }
  });
}

void ptxsim_mark(const char* label) {
  const std::lock_guard lock(runtime().mutex);
  statistics().mark(label);
}
