// A slice is the candidates that go through the kernels together. Kernels name a candidate by its
// offset in the slice.
#pragma once

#include <cstdint>

#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode::gpu {

/// The candidates with offsets from `begin` up to `end`.
struct Slice {
  std::uint64_t base;  ///< The index at offset 0.
  std::uint32_t begin;
  std::uint32_t end;
  int burst;
  int degree;
  int skew;  ///< As in Batch.
  int first_length;
  int last_length;
  bool with_reversals;
  std::uint64_t high_terms;  ///< As in Batch.

  [[nodiscard]] BURSTCODE_SHARED std::uint32_t count() const { return end - begin; }

  [[nodiscard]] BURSTCODE_SHARED std::uint64_t generator(std::uint32_t offset) const {
    return candidate_at(base + offset, degree);
  }

  // The wall also takes a few candidates on either side of the slice. Their offsets may be under 0.
  [[nodiscard]] std::uint64_t index_at(std::uint32_t offset) const {
    return base + static_cast<std::int32_t>(offset);
  }

  [[nodiscard]] bool has_candidate(std::uint32_t offset) const {
    return index_at(offset) < candidate_count(degree);
  }

  [[nodiscard]] Polynomial wide_generator(std::uint32_t offset) const {
    return wide_candidate_at(index_at(offset), degree) | Polynomial{high_terms} << 64;
  }
};

/// A candidate that corrects the burst at the first goal's length, if wrapping bursts are ignored.
struct alignas(8) Reached {
  std::uint32_t offset;
  int reach;  ///< It may be past the last goal, and is then not the whole reach. 0 stands for no
              ///< candidate.
};

/// A goal's index in the upper half and a candidate's offset in the lower, so that pairs sort as
/// survivors do.
using Pair = std::uint64_t;

BURSTCODE_SHARED Pair make_pair(std::uint32_t goal, std::uint32_t offset) {
  return (std::uint64_t{goal} << 32) | offset;
}

BURSTCODE_SHARED std::uint32_t goal_of(Pair pair) {
  return static_cast<std::uint32_t>(pair >> 32);
}

BURSTCODE_SHARED std::uint32_t offset_of(Pair pair) {
  return static_cast<std::uint32_t>(pair);
}

/// An odd number whose multiples are evenly spread: 2^32 over the golden ratio.
inline constexpr std::uint32_t golden_ratio = 0x9E3779B9;

// These are the marks that a Digest takes.
BURSTCODE_SHARED std::uint32_t mark_of(Reached candidate) {
  return candidate.offset;
}

BURSTCODE_SHARED std::uint32_t mark_of(Pair pair) {
  return offset_of(pair) + (goal_of(pair) + 1) * golden_ratio;
}

}  // namespace burstcode::gpu
