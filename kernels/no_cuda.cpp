// Stands for the CUDA backend in a build without the toolkit.
#include "burstcode/errors.h"
#include "common/system/hardware.h"
#include "runtime/cuda_backend.h"
#include "runtime/cuda_versions.h"

namespace burstcode {

CudaStatus cuda_status() {
  const std::string reason =
#include "no_cuda_reason.inc"
      ;
  CudaStatus status;
  status.problem = "no usable GPU: this burstcode was built without CUDA, since " + reason + ". ";
  status.has_unusable_gpu = has_nvidia_gpu();
  const int driver = nvidia_driver_version();
  if (driver > 0) status.driver_version = gpu::version_text(driver);
  if (driver == 0) {
    status.problem += "A GPU also needs an NVIDIA driver, and in a container, --gpus all";
  } else if (driver < gpu::oldest_cuda) {
    status.problem += "The driver (CUDA " + status.driver_version + ") is also too old: install " +
                      gpu::driver_for(gpu::oldest_cuda);
  } else {
    status.problem += "The driver serves toolkits up to " + status.driver_version;
  }
  if (driver < gpu::oldest_cuda) status.problem += gpu::where_the_driver_goes();
  return status;
}

std::unique_ptr<DeviceFilter> make_cuda_filter(int /*device*/, Method /*method*/,
                                               const CudaLimits& /*limits*/) {
  throw RunError(cuda_status().problem);
}

}  // namespace burstcode
