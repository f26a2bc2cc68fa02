// One stream on one device, and the memory that its work uses.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <type_traits>
#include <vector>

#include "status.cuh"

namespace burstcode::gpu {

/// Device memory that only grows, and forgets its contents when it does.
template <class T>
class Buffer {
 public:
  T* reserve(std::size_t count) {
    if (count > capacity_) {
      memory_.reset();
      capacity_ = 0;
      memory_.reset(thrust::raw_pointer_cast(thrust::device_malloc<T>(count + count / 4)));
      capacity_ = count + count / 4;
    }
    return data();
  }

  T* data() { return memory_.get(); }

 private:
  struct Free {
    void operator()(T* memory) const {
      try {
        thrust::device_free(thrust::device_pointer_cast(memory));
      } catch (const thrust::system_error&) {
        // After a failed kernel every call fails, and that first failure is being reported.
      }
    }
  };

  std::unique_ptr<T, Free> memory_;
  std::size_t capacity_ = 0;
};

/// Thrust's temporary memory. Left to itself it would allocate at each call, and stall the device.
class Scratch {
 public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes) {
    if (in_use_ == buffers_.size()) buffers_.push_back(std::make_unique<Buffer<char>>());
    return buffers_[in_use_++]->reserve(bytes);
  }

  void deallocate(char* /*memory*/, std::size_t /*bytes*/) {}

  /// Call it when Thrust has returned.
  void release_all() { in_use_ = 0; }

 private:
  std::vector<std::unique_ptr<Buffer<char>>> buffers_;
  std::size_t in_use_ = 0;
};

/// The items that a stage still has to work on. A kernel sets `keep` for each.
struct Worklist {
  std::uint32_t* items;
  std::uint8_t* keep;
  std::uint32_t count;
};

/// Its methods need the device to be current on the calling thread.
class Queue {
 public:
  explicit Queue(int device)
      : multiprocessors_(attribute(cudaDevAttrMultiProcessorCount, device)),
        most_block_threads_(attribute(cudaDevAttrMaxThreadsPerBlock, device)) {
    BURSTCODE_CHECK(cudaSetDevice(device));
    cudaStream_t stream = nullptr;
    BURSTCODE_CHECK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    stream_.reset(stream);
    void* pinned = nullptr;
    BURSTCODE_CHECK(cudaMallocHost(&pinned, pinned_bytes));
    pinned_.reset(pinned);
  }

  struct Shape {
    std::size_t items;
    int block_threads = 256;
    std::size_t shared_bytes = 0;
  };

  /// Kernels stride over their items, so the grid need only fill the device.
  template <class... Parameters, class... Arguments>
  void launch(void (*kernel)(Parameters...), Shape shape, Arguments... arguments) {
    const std::size_t threads = std::min(shape.block_threads, most_block_threads_);
    const std::size_t most_blocks = multiprocessors_ * (shape.shared_bytes > 0 ? 2 : 32);
    cudaLaunchConfig_t config{};
    config.gridDim.x =
        static_cast<unsigned>(std::min((shape.items + threads - 1) / threads, most_blocks));
    config.blockDim.x = static_cast<unsigned>(threads);
    config.gridDim.y = config.gridDim.z = config.blockDim.y = config.blockDim.z = 1;
    config.dynamicSmemBytes = shape.shared_bytes;
    config.stream = stream_.get();
    if (shape.items > 0) BURSTCODE_CHECK(cudaLaunchKernelEx(&config, kernel, arguments...));
  }

  /// A list with room for `count` items, which a kernel has yet to fill.
  Worklist new_worklist(std::uint32_t count) {
    lists_[1].reserve(count);
    return {lists_[0].reserve(count), keep_.reserve(count), count};
  }

  /// Drops the items that are not kept, so that warps stay full. The rest keep their order.
  void compact(Worklist& list) {
    if (list.count == 0) return;
    std::uint32_t* kept = lists_[list.items == lists_[0].data() ? 1 : 0].data();
    std::uint32_t* count = kept_count_.reserve(1);
    const auto size = static_cast<int>(list.count);
    std::size_t bytes = 0;
    BURSTCODE_CHECK(cub::DeviceSelect::Flagged(nullptr, bytes, list.items, list.keep, kept, count,
                                               size, stream_.get()));
    BURSTCODE_CHECK(cub::DeviceSelect::Flagged(select_scratch_.reserve(bytes), bytes, list.items,
                                               list.keep, kept, count, size, stream_.get()));
    list = {kept, list.keep, download(count, 1).front()};
  }

  void sort(std::uint64_t* keys, std::uint32_t count) {
    thrust::sort(thrust_policy(stream_.get(), sort_scratch_), keys, keys + count);
    wait();
    sort_scratch_.release_all();
  }

  void zero(std::uint32_t* counter) {
    BURSTCODE_CHECK(cudaMemsetAsync(counter, 0, sizeof *counter, stream_.get()));
  }

  template <class T>
  void upload(const std::vector<T>& values, T* device) {
    in_pieces<T>(values.size(), [&](std::size_t first, std::size_t bytes) {
      std::memcpy(pinned_.get(), values.data() + first, bytes);
      BURSTCODE_CHECK(cudaMemcpyAsync(device + first, pinned_.get(), bytes, cudaMemcpyHostToDevice,
                                      stream_.get()));
      wait();
    });
  }

  /// Waits for the work before it.
  template <class T>
  std::vector<T> download(const T* device, std::size_t count) {
    std::vector<T> values(count);
    in_pieces<T>(count, [&](std::size_t first, std::size_t bytes) {
      BURSTCODE_CHECK(cudaMemcpyAsync(pinned_.get(), device + first, bytes, cudaMemcpyDeviceToHost,
                                      stream_.get()));
      wait();
      std::memcpy(values.data() + first, pinned_.get(), bytes);
    });
    return values;
  }

 private:
  static constexpr std::size_t pinned_bytes = std::size_t{1} << 18;

  void wait() { BURSTCODE_CHECK(cudaStreamSynchronize(stream_.get())); }

  template <class T, class Copy>
  static void in_pieces(std::size_t count, Copy copy) {
    constexpr std::size_t piece = pinned_bytes / sizeof(T);
    for (std::size_t first = 0; first < count; first += piece)
      copy(first, std::min(piece, count - first) * sizeof(T));
  }

  // A release fails only after an error that has been reported, and a destructor cannot throw.
  struct Release {
    void operator()(cudaStream_t stream) const { static_cast<void>(cudaStreamDestroy(stream)); }
    void operator()(void* pinned) const { static_cast<void>(cudaFreeHost(pinned)); }
  };

  std::size_t multiprocessors_;
  int most_block_threads_;
  std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Release> stream_;
  std::unique_ptr<void, Release> pinned_;
  Buffer<std::uint32_t> lists_[2];
  Buffer<std::uint8_t> keep_;
  Buffer<std::uint32_t> kept_count_;
  Buffer<char> select_scratch_;
  Scratch sort_scratch_;
};

}  // namespace burstcode::gpu
