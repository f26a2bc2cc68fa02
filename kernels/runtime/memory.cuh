// Memory on the device, and pinned memory on the host. A buffer never shrinks, so allocations,
// which stall the device, soon stop.
#pragma once

#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/system/system_error.h>

#include <bit>
#include <memory>
#include <vector>

#include "runtime/errors.cuh"

namespace burstcode::gpu {

struct OnDevice {
  static void* allocate(std::size_t bytes) {
    return thrust::raw_pointer_cast(thrust::device_malloc<char>(bytes));
  }

  void operator()(void* memory) const {
    try {
      thrust::device_free(thrust::device_pointer_cast(static_cast<char*>(memory)));
    } catch (const thrust::system_error&) {
      forget_error();
    }
  }
};

struct Pinned {
  static void* allocate(std::size_t bytes) {
    void* memory = nullptr;
    BURSTCODE_CHECK(cudaMallocHost(&memory, bytes));
    return memory;
  }

  void operator()(void* memory) const { tolerate(cudaFreeHost(memory)); }
};

/// A buffer that loses its contents when it grows. Any work that uses the old memory must have been
/// waited for by then.
template <class Place>
class Memory {
 public:
  template <class T>
  [[nodiscard]] bool holds(std::size_t count) const {
    return count * sizeof(T) <= bytes_;
  }

  template <class T>
  T* reserve(std::size_t count) {
    constexpr std::size_t least_bytes = 4096;
    if (!holds<T>(count)) {
      const std::size_t bytes = std::bit_ceil(std::max(count * sizeof(T), least_bytes));
      memory_.reset();
      bytes_ = 0;
      memory_.reset(Place::allocate(bytes));
      bytes_ = bytes;
    }
    return static_cast<T*>(memory_.get());
  }

 private:
  std::unique_ptr<void, Place> memory_;
  std::size_t bytes_ = 0;
};

using Buffer = Memory<OnDevice>;

/// Thrust's temporary memory, which it would otherwise allocate at each call.
class Scratch {
 public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes) {
    if (in_use_ == buffers_.size()) buffers_.emplace_back();
    return buffers_[in_use_++].reserve<char>(bytes);
  }

  void deallocate(char* /*memory*/, std::size_t /*bytes*/) {}

  /// Call it when Thrust's work has been waited for.
  void release_all() { in_use_ = 0; }

 private:
  std::vector<Buffer> buffers_;
  std::size_t in_use_ = 0;
};

}  // namespace burstcode::gpu
