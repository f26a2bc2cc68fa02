// The first stage of method lattice: each thread walks one polynomial.
#pragma once

#include "stage.cuh"

namespace burstcode::gpu {

template <class Row>
struct Family {
  scalar::Basis<Row> basis;
  Row p_multiple;
  Row q_multiple;
  bool alive;
};

/// Walks the first member of each family as far as all its members walk alike.
template <class Row>
__global__ void walk_families(Slice slice, Sharing sharing, std::uint32_t count,
                              Family<Row>* families) {
  const auto fatal = static_cast<Row>(fatal_lead(slice.degree, slice.burst));
  BURSTCODE_GRID_LOOP(index, count) {
    const std::uint64_t generator =
        candidate_at(((slice.begin >> sharing.bits) + index) << sharing.bits, slice.degree);
    auto basis = scalar::first_basis<Row>(generator, slice.degree);
    int distance = first_distance(slice.degree);
    for (; distance < sharing.distance && scalar::separates(basis, fatal); ++distance)
      scalar::advance(basis, Row{1});
    const int bits = sharing.distance - slice.burst + 1;
    families[index] = {basis,
                       scalar::multiple_of(basis.p_a, static_cast<Row>(generator), bits, Row{1}),
                       scalar::multiple_of(basis.q_a, static_cast<Row>(generator), bits, Row{1}),
                       distance == sharing.distance};
  }
}

template <class Row>
__global__ void split_families(Slice slice, Sharing sharing, const Family<Row>* families,
                               scalar::Basis<Row>* bases, Worklist list) {
  BURSTCODE_GRID_LOOP(offset, list.count) {
    const std::uint64_t index = slice.begin + offset;
    Family<Row> family = families[(index >> sharing.bits) - (slice.begin >> sharing.bits)];
    const bool keep = family.alive && slice.wants(offset);
    list.items[offset] = offset;
    list.keep[offset] = keep;
    if (!keep) continue;
    for (int bit = 0; bit < sharing.bits; ++bit) {
      if (((index >> bit) & 1) == 0) continue;
      scalar::flip_bit(family.basis, family.p_multiple, family.q_multiple,
                       static_cast<Row>(bit) + 1);
    }
    bases[offset] = family.basis;
  }
}

/// Every listed candidate reaches `length` already.
template <class Row>
__global__ void walk_round(Slice slice, int length, int steps, scalar::Basis<Row>* bases,
                           Worklist list, KeyList reached) {
  const auto fatal = static_cast<Row>(fatal_lead(slice.degree, slice.burst));
  BURSTCODE_GRID_LOOP(index, list.count) {
    const std::uint32_t offset = list.items[index];
    auto basis = bases[offset];
    int taken = 0;
    for (; taken < steps && scalar::separates(basis, fatal); ++taken)
      scalar::advance(basis, Row{1});
    const bool keep = end_round(slice, offset, taken == steps, length + taken, reached);
    list.keep[index] = keep;
    if (keep) bases[offset] = basis;
  }
}

template <class Row>
class WalkStage {
 public:
  void run(const Context& context, const Slice& slice, KeyList reached) {
    Queue& queue = context.queue;
    const Sharing sharing = shared_walk(slice.degree, slice.burst, slice.first_length);
    const auto family_count = static_cast<std::uint32_t>(
        ((slice.begin + slice.count - 1) >> sharing.bits) - (slice.begin >> sharing.bits) + 1);
    Family<Row>* families = families_.reserve(family_count);
    scalar::Basis<Row>* bases = bases_.reserve(slice.count);
    Worklist list = queue.new_worklist(slice.count);
    queue.launch(walk_families<Row>, {family_count}, slice, sharing, family_count, families);
    queue.launch(split_families<Row>, {list.count}, slice, sharing, families, bases, list);
    queue.compact(list);
    for (int length = sharing.distance + slice.burst - 1; context.busy(list);) {
      // A round is a whole lifetime, since on a GPU a trip through memory costs many steps.
      const int steps = std::min({mean_lifetime(slice.degree, slice.burst),
                                  context.launch_steps(list.count), slice.last_length - length});
      queue.launch(walk_round<Row>, {list.count}, slice, length, steps, bases, list, reached);
      queue.compact(list);
      length += steps;
    }
  }

 private:
  Buffer<Family<Row>> families_;
  Buffer<scalar::Basis<Row>> bases_;
};

}  // namespace burstcode::gpu
