// The hardware that tests choose, and the faults that they inject.
#include "runtime/runtime.h"

namespace ptxsim {

Hardware::Hardware()
    : devices(static_cast<int>(std::min<u64>(setting("PTXSIM_DEVICES", 1), most_devices))),
      driver_version(static_cast<int>(setting("PTXSIM_DRIVER", CUDART_VERSION))),
      architecture(static_cast<int>(setting("PTXSIM_ARCH", 89))),
      multiprocessors(static_cast<int>(setting("PTXSIM_SMS", 128))),
      resident_threads(static_cast<int>(setting("PTXSIM_SM_THREADS", 1536))),
      shared_opt_in(static_cast<int>(setting("PTXSIM_SHARED_BYTES", 99 << 10))),
      memory_bytes(setting("PTXSIM_MEMORY_BYTES", u64{24} << 30)),
      start_milliseconds(static_cast<int>(setting("PTXSIM_START_MILLISECONDS", 0))),
      slow_device(static_cast<int>(setting("PTXSIM_SLOW_DEVICE", most_devices))),
      start_error(static_cast<int>(setting("PTXSIM_START_ERROR", 0))) {}

FaultyKernel::FaultyKernel()
    : after(static_cast<std::int64_t>(setting("PTXSIM_IDLE_AFTER", 0))),
      first_block(setting("PTXSIM_IDLE_FROM_BLOCK", 0)) {
  if (const char* text = std::getenv("PTXSIM_IDLE_KERNEL")) name = text;
}

cudaError_t injected_error(Runtime& state, std::string_view call) {
  ++state.tally.calls;
  FailingCalls& calls = state.failing_calls;
  if ((calls.name != "*" && calls.name != call) ||
      (calls.device >= 0 && calls.device != current_device))
    return cudaSuccess;
  if (calls.after-- > 0 || calls.count-- <= 0) return cudaSuccess;
  return static_cast<cudaError_t>(calls.error);
}

Hardware& hardware() {
  return runtime().hardware;
}

FailingCalls& failing_calls() {
  return runtime().failing_calls;
}

FaultyKernel& faulty_kernel() {
  return runtime().faulty_kernel;
}

Tally& tally() {
  return runtime().tally;
}

std::unique_lock<std::mutex> pause() {
  return std::unique_lock(runtime().mutex);
}

std::int64_t open_resources() {
  return runtime().open_resources;
}

void reset() {
  hardware() = {};
  failing_calls() = {};
  faulty_kernel() = {};
  tally() = {};
  runtime().sticky_errors.clear();
  runtime().memory.detects_hazards = true;
  current_device = 0;
  last_error = cudaSuccess;
}

}  // namespace ptxsim
