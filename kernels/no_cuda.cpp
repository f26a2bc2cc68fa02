// Stands for the CUDA backend in a build without the toolkit.
#include "burstcode/errors.h"
#include "cuda_backend.h"

namespace burstcode {

CudaStatus cuda_status() {
  CudaStatus status;
  status.problem =
      "no usable GPU: this burstcode was built without CUDA. Install the CUDA Toolkit (12 or 13) "
      "and build again. A GPU also needs an NVIDIA driver, and in a container, --gpus all";
  return status;
}

std::unique_ptr<Filter> make_cuda_filter(int /*device*/, Method /*method*/,
                                         const CudaLimits& /*limits*/) {
  throw RunError(cuda_status().problem);
}

}  // namespace burstcode
