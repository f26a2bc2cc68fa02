// What the stages of the CPU lattice filter hand to each other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "filters/filter.h"

namespace burstcode {

/// The filter takes a batch in chunks of about this many candidates, so that their data stay in the
/// second-level cache. A wall counts only those that reach the first goal, and may pass the size.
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

  /// Sets the count, makes room for it, and writes the padding.
  void resize(std::size_t size) {
    count = size;
    generator.resize(std::max(generator.size(), count + padding));
    reach.resize(generator.size());
    std::fill_n(reach.data() + count, padding, 0);
  }

  std::size_t count = 0;
  /// Above degree 63 these are the lowest 64 terms. The batch gives the others.
  std::vector<std::uint64_t> generator;
  /// It is cut off at the last goal's length.
  std::vector<int> reach;
};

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
