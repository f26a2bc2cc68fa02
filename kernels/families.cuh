// Where a warp's walkers come from: each lane walks one family, and then hands out its members.
#pragma once

#include "slice.cuh"
#include "walk_step.cuh"
#include "warp.cuh"

namespace burstcode::gpu {

template <class Row>
struct alignas(16) Walker {
  scalar::Basis<Row> basis;
  std::uint32_t offset;
  int length;  ///< It reaches this far already.
};

template <class Row>
class Families {
 public:
  __device__ __forceinline__ Families(const Slice& slice, FamilySplit split)
      : slice_(slice),
        split_(split),
        share_(((slice.end - 1) >> split.bits) - (slice.begin >> split.bits) + 1) {}

  /// Queues one member of each lane's family, if it is wanted. False when there are no more.
  __device__ __forceinline__ bool feed(WarpQueue<Walker<Row>>& queue) {
    while (members_left_ == 0) {
      if (share_.spent()) return false;
      walk_next_families();
    }
    queue.push(alive_ && is_wanted(), member_);
    --members_left_;
    // The members come in Gray order, so each differs from the last in one bit.
    flip(__ffs(members_left_ | (1 << max_family_bits)) - 1);
    return true;
  }

 private:
  __device__ __forceinline__ void walk_next_families() {
    std::uint32_t family = 0;
    alive_ = share_.take(true, family);
    const std::uint32_t offset = ((slice_.begin >> split_.bits) + family) << split_.bits;
    const std::uint64_t generator = slice_.generator(offset);
    member_ = {scalar::first_basis<Row>(generator, slice_.degree), offset,
               split_.distance + slice_.burst - 1};
    const int steps = split_.distance - first_distance(slice_.degree);
    alive_ &= walk<1>(member_.basis, steps, fatal_lead(slice_.degree, slice_.burst)) == steps;
    if (!any_lane(alive_)) return;

    const int bits = split_.distance - slice_.burst + 1;
    p_multiple_ = scalar::multiple_of(member_.basis.p_a, static_cast<Row>(generator), bits, Row{1});
    q_multiple_ = scalar::multiple_of(member_.basis.q_a, static_cast<Row>(generator), bits, Row{1});
    // A generator and its reversal differ in their upper halves, or not at all.
    const std::uint64_t reversal = mirror(generator, slice_.degree);
    upper_half_ = static_cast<std::uint32_t>(generator >> (slice_.degree / 2 + 1));
    reversal_half_ = static_cast<std::uint32_t>(reversal >> (slice_.degree / 2 + 1));
    if (slice_.with_reversals) upper_half_ = 0;
    members_left_ = 1 << split_.bits;
  }

  [[nodiscard]] __device__ __forceinline__ bool is_wanted() const {
    return scalar::And(member_.offset - slice_.begin < slice_.count(),
                       upper_half_ <= reversal_half_);
  }

  /// Changes one bit of the member's index.
  __device__ __forceinline__ void flip(int bit) {
    scalar::flip_bit(member_.basis, p_multiple_, q_multiple_, static_cast<Row>(bit) + 1);
    member_.offset ^= 1U << bit;
    reversal_half_ ^= (1U << (first_distance(slice_.degree) - 1)) >> (bit + 1);
  }

  const Slice& slice_;
  FamilySplit split_;
  WarpShare share_;
  int members_left_ = 0;
  bool alive_ = false;
  Walker<Row> member_{};
  Row p_multiple_ = 0;
  Row q_multiple_ = 0;
  std::uint32_t upper_half_ = 0;
  std::uint32_t reversal_half_ = 0;
};

}  // namespace burstcode::gpu
