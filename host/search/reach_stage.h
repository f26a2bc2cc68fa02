// The ways in which a lattice filter finds each candidate's reach. All give the same answers.
#pragma once

#include "math/lattice_layout.h"
#include "search/filter.h"

namespace burstcode {

/// Searches take the cheapest for each batch. Tests and benchmarks may ask for one.
enum class ReachStage {
  cheapest,
  walk,           ///< A candidate to each 32-bit lane.
  refilled_wall,  ///< A candidate to each bit, which takes another as soon as its own has ended.
  lockstep_wall,  ///< The same, but all bits start together. Only the CPU has it.
};

inline bool walk_can_take(const Batch& batch) {
  return batch.detect == 0 && batch.tests_wraps() && walk_fits_32_bits(batch.degree, batch.burst);
}

}  // namespace burstcode
