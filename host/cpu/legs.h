// Which of the two sieves takes each goal of a batch.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/filter.h"
#include "cpu/chunk.h"

namespace burstcode {

/// Some of a batch's goals, and the candidates that have passed their sieve.
struct Leg {
  Batch batch;
  std::vector<std::uint32_t> places;  ///< Of its goals, in the whole batch.
  Waiting waiting;
};

/// At each end. They leave about a twentieth, which the wrap test finishes for less than more would
/// cost.
inline int series_places(int spare_bits) {
  return 7 << (spare_bits - 1);
}

/// The series sieve pays for each length in its range, open or not. With few spare check bits the
/// other does better, and with many the rows of its places would outgrow the cache.
inline std::array<Leg, 2> split_goals(const Batch& batch) {
  const int spare = batch.degree - 2 * batch.burst;
  const auto suits_series = [&](Goal goal) {
    return spare >= 5 && spare <= 9 && goal.wrap > 1 && goal.wrap == batch.burst &&
           goal.length >= batch.degree + (4 << spare);
  };
  const auto count = std::ranges::count_if(batch.goals, suits_series);
  const bool dense = count >= 8 && batch.goals.back().length -
                                           std::ranges::find_if(batch.goals, suits_series)->length <
                                       8 * count;
  std::array<Leg, 2> legs{Leg{batch, {}, {}}, Leg{batch, {}, {}}};
  for (Leg& leg : legs) leg.batch.goals.clear();
  for (std::uint32_t place = 0; place < batch.goals.size(); ++place) {
    Leg& leg = legs[dense && suits_series(batch.goals[place]) ? 1 : 0];
    leg.batch.goals.push_back(batch.goals[place]);
    leg.places.push_back(place);
    leg.waiting.by_goal.emplace_back();
  }
  return legs;
}

}  // namespace burstcode
