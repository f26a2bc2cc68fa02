// Stands for kernels/platform/cuda_platform.cuh when the backend is compiled for the CPU.
#pragma once

// Thrust brings in the toolkit's declarations where it finds them. So it comes first, and the names
// below are in the backend's own namespace, where they hide those.
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/execution_policy.h>
#include <thrust/sort.h>
#include <thrust/system/system_error.h>

#include "runtime.h"

// NOLINTBEGIN(*reserved*identifier): these are CUDA's names
#undef __global__
#undef __device__
#undef __forceinline__
#undef __launch_bounds__
#define __global__
#define __device__
#define __forceinline__ inline
#define __launch_bounds__(threads)
// NOLINTEND(*reserved*identifier)

namespace burstcode::gpu {

template <class Allocator>
auto thrust_policy(cudaStream_t stream, Allocator& allocator) {
  drain(stream);
  return thrust::device(allocator);
}

}  // namespace burstcode::gpu
