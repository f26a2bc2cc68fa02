// The CUDA backend, as the host sees it. No CUDA header is needed to include this.
#pragma once

#include <cstddef>
#include <memory>

#include "burstcode/machine.h"
#include "core/filter.h"

namespace burstcode {

/// Never throws: whatever keeps GPUs from being used is in CudaStatus::problem.
CudaStatus cuda_status();

struct CudaLimits {
  std::size_t candidates = std::size_t{1} << 22;  ///< On the device at one time.
  std::size_t survivors = std::size_t{1} << 21;   ///< Pairs of a candidate and a goal.
  double launch_work = 2e9;    ///< Steps, over all threads, that one launch may take.
  int thread_steps = 1 << 16;  ///< Steps that one thread may take in one launch.
};

/// Passes exactly the good candidates. The filter has its own stream and memory. Throws RunError.
std::unique_ptr<Filter> make_cuda_filter(int device, Method method, const CudaLimits& limits = {});

}  // namespace burstcode
