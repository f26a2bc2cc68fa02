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
struct Leg {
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
using Legs = std::array<Leg, 3>;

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

inline Legs split_goals(const Batch& batch) {
  const auto wanted_leg = [&](Goal goal) {
    return suits_series(batch, goal) ? 1 + batch.burst - goal.wrap : 0;
  };
  std::array<std::vector<int>, std::tuple_size_v<Legs>> lengths;
  for (const Goal goal : batch.goals) lengths[wanted_leg(goal)].push_back(goal.length);
  Legs legs;
  for (Leg& leg : legs) {
    leg.batch = batch;
    leg.batch.goals.clear();
  }
  for (std::uint32_t place = 0; place < batch.goals.size(); ++place) {
    const int wanted = wanted_leg(batch.goals[place]);
    Leg& leg = legs[are_dense(lengths[wanted]) ? wanted : 0];
    leg.batch.goals.push_back(batch.goals[place]);
    leg.places.push_back(place);
    leg.waiting.by_goal.emplace_back();
  }
  return legs;
}

}  // namespace burstcode
