// Everything that the backend takes from the CUDA Toolkit. The tests' emulator has a header of the
// same name, so that the rest of this folder also compiles, unchanged, for the CPU.
#pragma once

#include <cuda_runtime.h>
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/execution_policy.h>
#include <thrust/sort.h>
#include <thrust/system/system_error.h>

#include <cstdint>
#include <cub/device/device_select.cuh>

namespace burstcode::gpu {

/// The block's dynamic shared memory.
__device__ __forceinline__ std::uint32_t* shared_words() {
  extern __shared__ std::uint32_t words[];
  return words;
}

template <class Allocator>
auto thrust_policy(cudaStream_t stream, Allocator& allocator) {
  return thrust::cuda::par(allocator).on(stream);
}

}  // namespace burstcode::gpu
