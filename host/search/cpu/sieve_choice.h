// Which sieve takes each goal of a batch.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "search/cpu/chunk.h"
#include "search/filter.h"

namespace burstcode {

/// Some of a batch's goals, and the candidates that have passed their sieve.
struct SieveShare {
  Batch batch;
  std::vector<std::uint32_t> places;  ///< Of its goals, in the whole batch.
  Waiting waiting;
};

/// At each end. They leave a few percent, which the wrap test finishes for less than more would
/// cost.
inline int series_places(int spare_bits) {
  return 4 << spare_bits;
}

/// The first leg is for the sliding sieve. The others are for the series sieve, with a wrap of the
/// burst and of one less.
using SieveShares = std::array<SieveShare, 3>;

/// With few spare check bits the sliding sieve does better, and with many the rows of the places
/// would outgrow the cache. A short block has too few places.
inline bool suits_series(const Batch& batch, Goal goal) {
  const int spare = batch.degree - batch.burst - goal.wrap;
  return goal.wrap > 1 && goal.wrap + 1 >= batch.burst && spare >= 4 && spare <= 9 &&
         goal.length >= batch.degree + (4 << spare);
}

/// The series sieve pays for each length in its range, open or not.
inline bool are_dense(const std::vector<int>& lengths) {
  constexpr int fewest = 8;
  constexpr int widest_spacing = 8;
  return std::ssize(lengths) >= fewest &&
         lengths.back() - lengths.front() < widest_spacing * std::ssize(lengths);
}

inline SieveShares split_goals(const Batch& batch) {
  const auto wanted_share = [&](Goal goal) {
    return suits_series(batch, goal) ? 1 + batch.burst - goal.wrap : 0;
  };
  std::array<std::vector<int>, std::tuple_size_v<SieveShares>> lengths;
  for (const Goal goal : batch.goals) lengths[wanted_share(goal)].push_back(goal.length);
  SieveShares shares;
  for (SieveShare& share : shares) {
    share.batch = batch;
    share.batch.goals.clear();
  }
  for (std::uint32_t place = 0; place < batch.goals.size(); ++place) {
    const int wanted = wanted_share(batch.goals[place]);
    SieveShare& share = shares[are_dense(lengths[wanted]) ? wanted : 0];
    share.batch.goals.push_back(batch.goals[place]);
    share.places.push_back(place);
    share.waiting.by_goal.emplace_back();
  }
  return shares;
}

}  // namespace burstcode
