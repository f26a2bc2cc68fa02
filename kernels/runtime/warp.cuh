// How the lanes of a warp share work. Every function here must be called by all 32 lanes.
#pragma once

#include <cstdint>

namespace burstcode::gpu {

inline constexpr int warp_lanes = 32;
inline constexpr unsigned all_lanes = ~0U;

/// The size of every block but gray's and the wall's.
inline constexpr int block_threads = 256;
inline constexpr int block_warps = block_threads / warp_lanes;

// clang-format off
__device__ __forceinline__ unsigned lane() { return threadIdx.x % warp_lanes; }
__device__ __forceinline__ unsigned warp_in_block() { return threadIdx.x / warp_lanes; }
__device__ __forceinline__ unsigned warp_in_grid() { return blockIdx.x * (blockDim.x / warp_lanes) + warp_in_block(); }
__device__ __forceinline__ unsigned grid_warps() { return gridDim.x * (blockDim.x / warp_lanes); }
__device__ __forceinline__ bool any_lane(bool condition) { return __any_sync(all_lanes, condition) != 0; }
// clang-format on

/// Counts the lanes for which a condition holds. `rank` numbers them from 0.
struct Ballot {
  __device__ __forceinline__ explicit Ballot(bool condition) {
    const unsigned lanes = __ballot_sync(all_lanes, condition);
    count = __popc(lanes);
    rank = __popc(lanes & ((1U << lane()) - 1));
  }

  int count;
  int rank;
};

/// A warp's share of the indices below `end`. The warps of the grid take runs of 32 in turn.
class WarpShare {
 public:
  __device__ __forceinline__ explicit WarpShare(std::uint32_t end) : end_(end) {}

  [[nodiscard]] __device__ __forceinline__ bool spent() const { return index_at(taken_) >= end_; }

  /// Gives the next indices to the lanes that want one. False for a lane that got none.
  __device__ __forceinline__ bool take(bool wanted, std::uint32_t& index) {
    const Ballot takers(wanted);
    index = index_at(taken_ + takers.rank);
    taken_ += takers.count;
    return wanted && index < end_;
  }

  /// The same, for a warp whose lanes always all want one.
  __device__ __forceinline__ bool take_each(std::uint32_t& index) {
    index = taken_ * grid_warps() + warp_in_grid() * warp_lanes + lane();
    taken_ += warp_lanes;
    return index < end_;
  }

 private:
  __device__ __forceinline__ static std::uint32_t index_at(std::uint32_t turn) {
    return (turn / warp_lanes * grid_warps() + warp_in_grid()) * warp_lanes + turn % warp_lanes;
  }

  std::uint32_t end_;
  std::uint32_t taken_ = 0;
};

/// Items that wait in shared memory for a free lane, in no fixed order.
template <class T>
class WarpQueue {
 public:
  /// For a block of block_threads.
  using Storage = T[block_warps][2 * warp_lanes];

  template <int warps>
  __device__ __forceinline__ explicit WarpQueue(T (&storage)[warps][2 * warp_lanes])
      : items_(storage[warp_in_block()]) {}

  [[nodiscard]] __device__ __forceinline__ int size() const { return size_; }
  [[nodiscard]] __device__ __forceinline__ bool fills_warp() const { return size_ >= warp_lanes; }

  /// The queue must hold at most 32 items.
  __device__ __forceinline__ void push(bool present, const T& item) {
    const Ballot givers(present);
    if (present) items_[size_ + givers.rank] = item;
    size_ += givers.count;
    __syncwarp();
  }

  /// False for a lane that got none; its item is then as it was.
  __device__ __forceinline__ bool pop(bool wanted, T& item) {
    const Ballot takers(wanted);
    const bool served = wanted && takers.rank < size_;
    if (served) item = items_[size_ - 1 - takers.rank];
    size_ = max(size_ - takers.count, 0);
    __syncwarp();
    return served;
  }

 private:
  T* items_;
  int size_ = 0;
};

}  // namespace burstcode::gpu
