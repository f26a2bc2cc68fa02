// One stream on one device. Nothing here waits for the device but its two waits.
#pragma once

#include <algorithm>
#include <span>
#include <type_traits>

#include "runtime/memory.cuh"
#include "runtime/status.cuh"

namespace burstcode::gpu {

/// Its methods need the device to be current on the calling thread.
class Stream {
 public:
  explicit Stream(int device)
      : multiprocessors_(attribute(cudaDevAttrMultiProcessorCount, device)) {
    BURSTCODE_CHECK(cudaSetDevice(device));
    cudaStream_t stream = nullptr;
    BURSTCODE_CHECK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    stream_.reset(stream);
  }

  [[nodiscard]] cudaStream_t handle() const { return stream_.get(); }
  [[nodiscard]] int multiprocessors() const { return multiprocessors_; }

  struct Shape {
    std::size_t blocks;
    int block_threads;
    std::size_t shared_bytes;
  };

  /// How many blocks of a kernel the device holds at once.
  template <class... Parameters>
  int resident_blocks(void (*kernel)(Parameters...), int threads, std::size_t shared_bytes) const {
    int each = 0;
    BURSTCODE_CHECK(
        cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, kernel, threads, shared_bytes));
    return std::max(each * multiprocessors_, 1);
  }

  /// Kernels stride over their work, so the grid is never more than the device holds at once.
  template <class... Parameters>
  unsigned grid_for(void (*kernel)(Parameters...), Shape shape) const {
    return std::clamp<std::size_t>(
        shape.blocks, 1, resident_blocks(kernel, shape.block_threads, shape.shared_bytes));
  }

  template <class... Parameters, class... Arguments>
  void launch(void (*kernel)(Parameters...), Shape shape, Arguments... arguments) {
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(shape.blocks);
    config.blockDim = dim3(shape.block_threads);
    config.dynamicSmemBytes = shape.shared_bytes;
    config.stream = handle();
    BURSTCODE_CHECK(cudaLaunchKernelEx(&config, kernel, arguments...));
  }

  template <class T>
  void zero(T* device, std::size_t count) {
    BURSTCODE_CHECK(cudaMemsetAsync(device, 0, count * sizeof(T), handle()));
  }

  /// The values are there after the next wait.
  template <class T>
  std::span<const T> download(const T* device, std::size_t count, T* pinned) {
    BURSTCODE_CHECK(
        cudaMemcpyAsync(pinned, device, count * sizeof(T), cudaMemcpyDeviceToHost, handle()));
    return {pinned, count};
  }

  /// Gives a number to the end of the work that is queued so far. Number 0 is that of `wait`.
  void mark(std::size_t number) {
    while (marks_.size() <= number) {
      // Waiting for an event with this flag puts the thread to sleep. Waiting for the stream would
      // keep a core busy.
      cudaEvent_t event = nullptr;
      BURSTCODE_CHECK(
          cudaEventCreateWithFlags(&event, cudaEventBlockingSync | cudaEventDisableTiming));
      marks_.emplace_back(event);
    }
    BURSTCODE_CHECK(cudaEventRecord(marks_[number].get(), handle()));
  }

  void wait_for(std::size_t mark) { BURSTCODE_CHECK(cudaEventSynchronize(marks_[mark].get())); }

  void wait() {
    mark(0);
    wait_for(0);
  }

 private:
  struct Release {
    void operator()(cudaStream_t stream) const { tolerate(cudaStreamDestroy(stream)); }
    void operator()(cudaEvent_t event) const { tolerate(cudaEventDestroy(event)); }
  };

  int multiprocessors_;
  std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Release> stream_;
  std::vector<std::unique_ptr<std::remove_pointer_t<cudaEvent_t>, Release>> marks_;
};

/// An array that the host makes for kernels to read.
template <class T>
class Upload {
 public:
  /// The stream must have been waited for since the last call.
  void send(Stream& stream, const std::vector<T>& values) {
    T* staged = staging_.reserve<T>(values.size());
    std::copy(values.begin(), values.end(), staged);
    device_ = buffer_.reserve<T>(values.size());
    BURSTCODE_CHECK(cudaMemcpyAsync(device_, staged, values.size() * sizeof(T),
                                    cudaMemcpyHostToDevice, stream.handle()));
  }

  [[nodiscard]] const T* on_device() const { return device_; }

 private:
  Memory<Pinned> staging_;
  Buffer buffer_;
  T* device_ = nullptr;
};

}  // namespace burstcode::gpu
