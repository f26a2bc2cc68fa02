// What the stages of the CPU lattice filter hand to each other. A chunk is the candidates that the
// refilled wall hands on at once, so that their data stay in the cache.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "searcher/filter/filter.h"

namespace burstcode {

/// The refilled wall hands on about this many candidates at a time, so that their data stay in the
/// second-level cache.
inline constexpr std::size_t chunk_size = 8192;

/// The candidates of a chunk that reach the first goal, by ascending reach.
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
