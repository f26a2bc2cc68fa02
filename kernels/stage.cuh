// What the stages on the device have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stop_token>

#include "core/scalar_lanes.h"
#include "cuda_backend.h"
#include "queue.cuh"

/// Runs the body for each of the calling thread's indices below `count`.
#define BURSTCODE_GRID_LOOP(index, count)                                              \
  for (std::uint32_t index = blockIdx.x * blockDim.x + threadIdx.x; (index) < (count); \
       (index) += gridDim.x * blockDim.x)

namespace burstcode::gpu {

/// The candidates that the host has put on the device at one time. One goes by its offset.
struct Slice {
  std::uint64_t begin;
  std::uint32_t count;
  int burst;
  int degree;
  int first_length;
  int last_length;
  bool with_reversals;

  [[nodiscard]] BURSTCODE_SHARED std::uint64_t generator(std::uint32_t offset) const {
    return candidate_at(begin + offset, degree);
  }

  /// The paper's two pre-filters.
  [[nodiscard]] BURSTCODE_SHARED bool wants(std::uint32_t offset) const {
    const std::uint64_t candidate = generator(offset);
    return !is_two_bursts(candidate, degree, burst) &&
           (with_reversals || candidate <= mirror(candidate, degree));
  }
};

/// A candidate's offset, under a reach or a goal's index to sort it by.
BURSTCODE_SHARED std::uint64_t make_key(std::uint32_t rank, std::uint32_t offset) {
  return (std::uint64_t{rank} << 32) | offset;
}

BURSTCODE_SHARED int rank_of(std::uint64_t key) {
  return static_cast<int>(key >> 32);
}

BURSTCODE_SHARED std::uint32_t offset_of(std::uint64_t key) {
  return static_cast<std::uint32_t>(key);
}

/// A list that threads append to. The count goes on past the capacity, which shows the overflow.
struct KeyList {
  std::uint64_t* keys;
  std::uint32_t* count;
  std::uint32_t capacity;

  __device__ __forceinline__ void add(std::uint64_t key) const {
    const std::uint32_t place = atomicAdd(count, 1U);
    if (place < capacity) keys[place] = key;
  }
};

/// Returns whether the candidate goes on to another round. If not, it is listed if it got far
/// enough.
__device__ __forceinline__ bool end_round(const Slice& slice, std::uint32_t offset, bool alive,
                                          int reach, const KeyList& reached) {
  if (alive && reach < slice.last_length) return true;
  if (reach >= slice.first_length) reached.add(make_key(reach, offset));
  return false;
}

struct Context {
  Queue& queue;
  const CudaLimits& limits;
  const std::stop_token& cancel;

  /// How many steps each of so many threads may take in one launch, for a watchdog's sake.
  [[nodiscard]] int launch_steps(std::uint32_t threads) const {
    return static_cast<int>(
        std::clamp<double>(limits.launch_work / threads, 1, limits.thread_steps));
  }

  [[nodiscard]] bool busy(const Worklist& list) const {
    return list.count > 0 && !cancel.stop_requested();
  }
};

}  // namespace burstcode::gpu
