// Which sieve takes each goal of a batch.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "searcher/filter/filter.h"
#include "searcher/lattice/chunk.h"

namespace burstcode {

/// The goals of a batch that one sieve takes, and the candidates that have passed it.
struct SieveShare {
  Batch batch;
  std::vector<std::uint32_t> places;  ///< The index of each of its goals in the whole batch.
  Waiting waiting;
};

/// How many places to sieve at each end of the block. More would cost more than the wrap tests that
/// they save.
inline int series_places(int slack) {
  return 4 << slack;
}

/// The first share is for the bit-sliced sieve. The other two are for the series sieve: the goals
/// whose wrap is the burst, and those whose wrap is one less.
using SieveShares = std::array<SieveShare, 3>;

/// Whether the series sieve is the better one for a goal. It needs a slack of 4 to 9 check bits:
/// with fewer the bit-sliced sieve is faster, and with more its data outgrows the cache. The block
/// must also be long enough to have all the places that it tries.
inline bool suits_series(const Batch& batch, Goal goal) {
  const int slack = batch.degree - batch.burst - goal.wrap;
  return goal.wrap > 1 && goal.wrap + 1 >= batch.burst && batch.degree >= 2 * batch.burst + 4 &&
         slack <= 9 && goal.length >= batch.degree + (4 << slack);
}

/// Whether lengths are close enough together for the series sieve, which works on every length from
/// the first to the last, wanted or not.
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
