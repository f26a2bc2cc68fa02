// The part of CUDA's runtime and of CUB that the backend uses, on the CPU. Work on a stream waits
// until the stream is synchronised, so a missing wait gives wrong results.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>

#undef cudaStreamNonBlocking
#undef CUDART_VERSION
#define CUDART_VERSION 13000

namespace burstcode::gpu {

void __syncthreads();  // NOLINT(*reserved*identifier): CUDA's name
std::uint32_t* shared_words();

enum cudaError_t : int {
  cudaSuccess = 0,
  cudaErrorInvalidValue = 1,
  cudaErrorMemoryAllocation = 2,
  cudaErrorInsufficientDriver = 35,
  cudaErrorInvalidDeviceFunction = 98,
  cudaErrorNoDevice = 100,
  cudaErrorInvalidDevice = 101,
  cudaErrorNoKernelImageForDevice = 209,
  cudaErrorUnsupportedPtxVersion = 222,
  cudaErrorInvalidResourceHandle = 400,
  cudaErrorLaunchTimeout = 702,
};

enum cudaDeviceAttr {
  cudaDevAttrMaxThreadsPerBlock,
  cudaDevAttrMultiProcessorCount,
  cudaDevAttrKernelExecTimeout,
  cudaDevAttrMaxSharedMemoryPerBlockOptin,
};
enum cudaFuncAttribute { cudaFuncAttributeMaxDynamicSharedMemorySize };
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };
inline constexpr unsigned cudaStreamNonBlocking = 1;

struct EmulatedStream;
using cudaStream_t = EmulatedStream*;

struct dim3 {
  unsigned x, y, z;
};

struct cudaLaunchConfig_t {
  dim3 gridDim, blockDim;
  std::size_t dynamicSmemBytes;
  cudaStream_t stream;
};

struct cudaDeviceProp {
  const char* name;
  int major, minor, multiProcessorCount;
  std::size_t totalGlobalMem;
};

inline thread_local dim3 threadIdx, blockIdx, blockDim, gridDim;

inline unsigned atomicAdd(unsigned* counter, unsigned step) {
  return std::atomic_ref(*counter).fetch_add(step, std::memory_order_relaxed);
}

const char* cudaGetErrorString(cudaError_t status);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaMallocHost(void** memory, std::size_t bytes);
cudaError_t cudaFreeHost(void* memory);
cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);

cudaError_t launch_emulated(const cudaLaunchConfig_t& config, const void* kernel,
                            std::function<void()> thread);
cudaError_t allow_shared(const void* kernel, int bytes);
void drain(cudaStream_t stream);

template <class Kernel, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, Kernel* kernel,
                               Arguments... arguments) {
  return launch_emulated(*config, reinterpret_cast<const void*>(kernel),
                         [=] { kernel(arguments...); });
}

template <class Kernel>
cudaError_t cudaFuncSetAttribute(Kernel* kernel, cudaFuncAttribute /*which*/, int bytes) {
  return allow_shared(reinterpret_cast<const void*>(kernel), bytes);
}

/// CUB has no back end for the CPU.
namespace cub {
struct DeviceSelect {
  static cudaError_t Flagged(void* scratch, std::size_t& bytes, const std::uint32_t* items,
                             const std::uint8_t* flags, std::uint32_t* kept,
                             std::uint32_t* kept_count, int count, cudaStream_t stream);
};
}  // namespace cub

}  // namespace burstcode::gpu
