// Runs kernels on the CPU, and refuses what a real device would refuse.
#include "emulator.h"

#include <algorithm>
#include <barrier>
#include <cstring>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime.h"

namespace burstcode::gpu {

struct EmulatedStream {
  int device;
  std::vector<std::function<void()>> pending;
};

namespace {

constexpr int multiprocessors = 2;
constexpr int shared_bytes_without_opt_in = 48 << 10;

std::unique_ptr<EmulatedMachine> current_machine = std::make_unique<EmulatedMachine>();
std::mutex allowance_mutex;
std::map<std::pair<int, const void*>, int> shared_allowance;

thread_local int current_device = 0;
thread_local std::uint32_t* block_words = nullptr;
thread_local std::barrier<>* block_barrier = nullptr;

/// Does the call's work, unless a failure is injected into it.
template <class Work>
cudaError_t call(const char* name, Work work) {
  EmulatedMachine& state = machine();
  ++state.calls;
  if ((state.failing_call == name || state.failing_call == "*") &&
      state.calls_before_failure-- <= 0) {
    return static_cast<cudaError_t>(state.failure);
  }
  if constexpr (std::is_void_v<decltype(work())>) {
    work();
    return cudaSuccess;
  } else {
    return work();
  }
}

cudaError_t enqueue(const char* name, cudaStream_t stream, std::function<void()> work) {
  return call(name, [&] {
    if (stream->device != current_device) return cudaErrorInvalidResourceHandle;
    stream->pending.push_back(std::move(work));
    return cudaSuccess;
  });
}

void run_thread(const cudaLaunchConfig_t& config, unsigned block, unsigned index,
                const std::function<void()>& thread) {
  gridDim = config.gridDim;
  blockDim = config.blockDim;
  blockIdx = {block, 0, 0};
  threadIdx = {index, 0, 0};
  thread();
}

/// Backwards, since nothing may rely on the order.
void run_in_turn(const cudaLaunchConfig_t& config, const std::function<void()>& thread) {
  for (unsigned block = config.gridDim.x; block-- > 0;) {
    for (unsigned index = config.blockDim.x; index-- > 0;) run_thread(config, block, index, thread);
  }
}

/// Each block gets fresh shared memory of the exact size, so that the sanitizers see any slip.
void run_together(const cudaLaunchConfig_t& config, const std::function<void()>& thread) {
  std::vector<std::vector<std::uint32_t>> shared(
      config.gridDim.x, std::vector<std::uint32_t>(config.dynamicSmemBytes / 4, 0xA5A5A5A5));
  std::barrier<> barrier(config.blockDim.x);
  std::vector<std::jthread> threads;
  for (unsigned index = 0; index < config.blockDim.x; ++index) {
    threads.emplace_back([&, index] {
      block_barrier = &barrier;
      for (unsigned block = 0; block < config.gridDim.x; ++block) {
        block_words = shared[block].data();
        run_thread(config, block, index, thread);
        barrier.arrive_and_wait();
      }
    });
  }
}

}  // namespace

EmulatedMachine& machine() {
  return *current_machine;
}

void reset_machine() {
  current_machine = std::make_unique<EmulatedMachine>();
  shared_allowance.clear();
}

cudaError_t launch_emulated(const cudaLaunchConfig_t& config, const void* kernel,
                            std::function<void()> thread) {
  const auto shared_bytes = static_cast<int>(config.dynamicSmemBytes);
  const std::lock_guard lock(allowance_mutex);
  const int allowed =
      std::max(shared_bytes_without_opt_in, shared_allowance[{current_device, kernel}]);
  if (config.gridDim.x == 0 || static_cast<int>(config.blockDim.x) > machine().block_threads ||
      shared_bytes > std::min(allowed, machine().shared_bytes)) {
    return cudaErrorInvalidValue;
  }
  ++machine().launches.at(current_device);
  if (shared_bytes > 0) machine().last_shared_bytes = shared_bytes;
  return enqueue("cudaLaunchKernelEx", config.stream, [config, thread = std::move(thread)] {
    (config.dynamicSmemBytes > 0 ? run_together : run_in_turn)(config, thread);
  });
}

cudaError_t allow_shared(const void* kernel, int bytes) {
  return call("cudaFuncSetAttribute", [&] {
    if (bytes > machine().shared_bytes) return cudaErrorInvalidValue;
    const std::lock_guard lock(allowance_mutex);
    shared_allowance[{current_device, kernel}] = bytes;
    return cudaSuccess;
  });
}

void drain(cudaStream_t stream) {
  for (const auto& work : stream->pending) work();
  stream->pending.clear();
}

void __syncthreads() {  // NOLINT(*reserved*identifier): CUDA's name
  block_barrier->arrive_and_wait();
}

std::uint32_t* shared_words() {
  return block_words;
}

const char* cudaGetErrorString(cudaError_t /*status*/) {
  return "an emulated error";
}

cudaError_t cudaDriverGetVersion(int* version) {
  return call(__func__, [&] { *version = machine().driver_version; });
}

cudaError_t cudaGetDeviceCount(int* count) {
  return call(__func__, [&] {
    if (machine().driver_version < CUDART_VERSION) return cudaErrorInsufficientDriver;
    *count = machine().devices;
    return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  return call(__func__, [&] {
    *properties = {"emulated on the CPU", 7, 5, multiprocessors, std::size_t{1} << 30};
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr which, int device) {
  return call(__func__, [&] {
    *value =
        std::array{machine().block_threads, multiprocessors, 1, machine().shared_bytes}.at(which);
    return device < machine().devices ? cudaSuccess : cudaErrorInvalidDevice;
  });
}

cudaError_t cudaSetDevice(int device) {
  return call(__func__, [&] { current_device = device; });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return call(__func__, [&] {
    *stream = new EmulatedStream{current_device, {}};
    ++machine().open_resources;
  });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  --machine().open_resources;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return call(__func__, [&] { drain(stream); });
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  return call(__func__, [&] {
    *memory = new std::uint64_t[bytes / 8];
    ++machine().open_resources;
  });
}

cudaError_t cudaFreeHost(void* memory) {
  delete[] static_cast<std::uint64_t*>(memory);
  --machine().open_resources;
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream) {
  return enqueue(__func__, stream, [=] { std::memset(memory, value, bytes); });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind /*kind*/,
                            cudaStream_t stream) {
  return enqueue(__func__, stream, [=] { std::memcpy(to, from, bytes); });
}

cudaError_t cub::DeviceSelect::Flagged(void* scratch, std::size_t& bytes,
                                       const std::uint32_t* items, const std::uint8_t* flags,
                                       std::uint32_t* kept, std::uint32_t* kept_count, int count,
                                       cudaStream_t stream) {
  if (scratch == nullptr) return call(__func__, [&] { bytes = 1 + count / 16; });
  if (items == kept) return cudaErrorInvalidValue;
  return enqueue(__func__, stream, [=, size = bytes] {
    std::memset(scratch, 0, size);
    const long healthy = machine().compactions_before_loss;
    const bool loses = machine().compactions++ >= healthy && healthy >= 0;
    *kept_count = 0;
    for (int index = 0; index < count && !loses; ++index) {
      if (flags[index] != 0) kept[(*kept_count)++] = items[index];
    }
  });
}

}  // namespace burstcode::gpu
