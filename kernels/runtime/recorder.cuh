// A thread's part in its stage's account: see accounts.h.
#pragma once

#include <cub/warp/warp_reduce.cuh>

#include "runtime/accounts.h"
#include "runtime/list.cuh"
#include "runtime/slice.cuh"

namespace burstcode::gpu {

/// What a launch needs in order to write to its stage's account.
struct AccountRef {
  Totals* totals;
  Decision* samples;
  std::uint32_t room;
  std::uint32_t wanted;  ///< How many samples there should be if every item were dropped.
  std::uint32_t seed;
};

/// Each thread hands back every so many of its drops. The seed decides where it starts, so each
/// drop has the same chance. The starts of a block's threads are evenly spread, so a block that
/// makes as many drops as lie between two samples hands back at least one.
class Recorder {
 public:
  /// `items` is how many the whole stage takes in.
  __device__ __forceinline__ Recorder(const AccountRef& account, std::uint32_t items)
      : account_(account) {
    stride_ = max(items / account.wanted, 1U);
    next_sample_ =
        __umulhi(account.seed + blockIdx.x * golden_ratio + __brev(threadIdx.x), stride_);
  }

  /// Counts the item as dropped, if it is present. Returns whether the caller must hand it back.
  [[nodiscard]] __device__ __forceinline__ bool drop(bool present, std::uint32_t mark) {
    dropped_.count += present ? 1 : 0;
    add_mark(present ? mark : 0);
    return present && dropped_.count > next_sample_;
  }

  /// Counts an item for each bit of `lanes`, and returns those that the caller must hand back. It
  /// leaves their marks to the caller.
  [[nodiscard]] __device__ __forceinline__ std::uint32_t drop_lanes(std::uint32_t lanes) {
    std::uint32_t sampled = 0;
    dropped_.count += __popc(lanes);
    while (dropped_.count > next_sample_) {
      // It is among the last of the lanes.
      while (static_cast<std::uint32_t>(__popc(lanes)) > dropped_.count - next_sample_)
        lanes &= lanes - 1;
      sampled |= lanes & (0 - lanes);
      next_sample_ += stride_;
    }
    return sampled;
  }

  __device__ __forceinline__ void add_mark(std::uint32_t mark) { add_square(dropped_, mark); }
  __device__ __forceinline__ void add_to_checksum(std::uint64_t squares) {
    dropped_.checksum += squares;
  }

  /// The caller may also hand back drops that it was not asked for.
  __device__ __forceinline__ void hand_back(Decision decision) {
    if (dropped_.count > next_sample_) next_sample_ += stride_;
    const std::uint32_t place = atomicAdd(&account_.totals->samples, 1U);
    decision.block = blockIdx.x;
    if (place < account_.room) account_.samples[place] = decision;
  }

  /// As List::add.
  template <class T>
  __device__ __forceinline__ void pass(const List<T>& list, bool present, const T& item) {
    passed_.count += present ? 1 : 0;
    add_square(passed_, present ? mark_of(item) : 0);
    list.add(present, item);
  }

  /// As List::add_each.
  template <class T, class ItemAt>
  __device__ __forceinline__ void pass_each(const List<T>& list, std::uint32_t bits,
                                            ItemAt item_at) {
    passed_.count += __popc(bits);
    list.add_each(bits, [&](int bit) {
      const T item = item_at(bit);
      add_square(passed_, mark_of(item));
      return item;
    });
  }

  [[nodiscard]] __device__ __forceinline__ std::uint64_t passed_checksum() const {
    return passed_.checksum;
  }

  /// For a whole warp, after its last item.
  __device__ __forceinline__ void close() const {
    if (!any_lane((dropped_.count | passed_.count) != 0)) return;
    add_up(dropped_, account_.totals->dropped);
    add_up(passed_, account_.totals->passed);
  }

 private:
  /// In assembly, so that the PTX has one instruction for it, as the machine code has.
  __device__ __forceinline__ static void add_square(Digest& digest, std::uint32_t mark) {
    asm("mad.wide.u32 %0, %1, %1, %0;" : "+l"(digest.checksum) : "r"(mark));
  }

  template <class Number>
  __device__ __forceinline__ static Number sum_over_warp(Number own) {
    // A warp of 32 lanes sums by shuffles, and so never touches this storage.
    __shared__ typename cub::WarpReduce<Number>::TempStorage storage;
    return cub::WarpReduce<Number>(storage).Sum(own);
  }

  __device__ __forceinline__ static void add_up(Digest own, Digest& total) {
    const std::uint32_t count = sum_over_warp(own.count);
    const auto checksum = sum_over_warp(own.checksum);
    if (lane() != 0) return;
    atomicAdd(&total.count, count);
    atomicAdd(&total.checksum, checksum);
  }

  const AccountRef& account_;
  std::uint32_t stride_;
  std::uint32_t next_sample_;  ///< The number of the thread's next drop that is sampled.
  Digest dropped_;
  Digest passed_;
};

}  // namespace burstcode::gpu
