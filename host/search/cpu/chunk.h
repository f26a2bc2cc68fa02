// What the stages of the CPU lattice filter hand to each other.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "search/filter.h"

namespace burstcode {

/// The filter takes a batch in chunks, small enough for their data to stay in the second-level
/// cache.
inline constexpr int chunk_bits = 13;
inline constexpr std::size_t chunk_size = std::size_t{1} << chunk_bits;

/// The candidate indices from base + begin up to base + end. The base is a multiple of chunk_size.
struct Chunk {
  std::uint64_t base;
  std::size_t begin;
  std::size_t end;
};

/// The candidates of a chunk that reach the first goal, roughly by ascending reach.
struct Reached {
  /// The arrays may be read this far past the count. The reach is 0 there.
  static constexpr std::size_t padding = 32;

  std::size_t count = 0;
  std::vector<std::uint64_t> generator = std::vector<std::uint64_t>(chunk_size + padding);
  /// It is cut off at the last goal's length.
  std::vector<int> reach = std::vector<int>(chunk_size + padding);
};

/// A candidate that walks without a family.
struct SingleWalker {
  Polynomial generator;
  int reach;  ///< An upper bound, which each walk may lower.
};

inline void list_single_walkers(const Batch& batch, std::uint64_t begin, std::uint64_t end,
                                std::vector<SingleWalker>& walkers) {
  walkers.clear();
  for (std::uint64_t index = begin; index < end; ++index) {
    const Polynomial generator = wide_candidate_at(index, batch.degree);
    if (batch.with_reversals || generator <= wide_mirror(generator, batch.degree))
      walkers.push_back({generator, batch.goals.back().length});
  }
}

/// For each goal, the generators that wait for the full wrap test.
struct Waiting {
  std::vector<std::vector<std::uint64_t>> by_goal;
  std::size_t total = 0;

  void add(std::size_t goal, std::uint64_t generator) {
    by_goal[goal].push_back(generator);
    ++total;
  }
};

}  // namespace burstcode
