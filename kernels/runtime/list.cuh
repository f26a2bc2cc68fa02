// The lists in global memory through which one kernel hands items to the next.
#pragma once

#include <cub/warp/warp_scan.cuh>

#include "runtime/warp.cuh"

namespace burstcode::gpu {

using Counter = unsigned long long;  // The type that atomicAdd has.

/// The count goes on past the capacity, which shows the host that the list overflowed.
template <class T>
struct List {
  T* items;
  Counter* count;
  std::uint32_t capacity;

  /// The length, for a kernel that reads the list. One that overflowed reads as empty, since the
  /// host will do the work again.
  [[nodiscard]] __device__ __forceinline__ std::uint32_t size() const {
    return *count <= capacity ? static_cast<std::uint32_t>(*count) : 0;
  }

  /// For a whole warp: makes room for `total` items, and returns the first one's place.
  [[nodiscard]] __device__ __forceinline__ Counter claim(unsigned total) const {
    Counter first = 0;
    if (lane() == 0) first = atomicAdd(count, Counter{total});
    return __shfl_sync(all_lanes, first, 0);
  }

  __device__ __forceinline__ void put(Counter place, const T& item) const {
    if (place < capacity) items[place] = item;
  }

  /// For a whole warp.
  __device__ __forceinline__ void add(bool present, const T& item) const {
    const Ballot givers(present);
    if (givers.count == 0) return;
    const Counter first = claim(givers.count);
    if (present) put(first + givers.rank, item);
  }

  /// For a whole warp: adds item_at(i) for each bit i of each lane's `bits`.
  template <class ItemAt>
  __device__ __forceinline__ void add_each(std::uint32_t bits, ItemAt item_at) const {
    using Scan = cub::WarpScan<unsigned>;
    __shared__ Scan::TempStorage storage[block_warps];
    unsigned before = 0;
    unsigned total = 0;
    Scan(storage[warp_in_block()]).ExclusiveSum(__popc(bits), before, total);
    __syncwarp();
    if (total == 0) return;
    const Counter first = claim(total);
    if (first + total > capacity) return;
#pragma unroll 1
    for (T* place = items + first + before; bits != 0; bits &= bits - 1)
      *place++ = item_at(__ffs(static_cast<int>(bits)) - 1);
  }
};

}  // namespace burstcode::gpu
