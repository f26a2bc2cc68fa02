// The account of the first stage, whichever way it finds the reach.
#pragma once

#include <cmath>

#include "runtime/submission.cuh"
#include "searcher/filter/collisions.h"
#include "searcher/filter/cost_estimate.h"

namespace burstcode::gpu {

/// Whether the candidate has a collision just past this reach, or with reach 0, whether it is one
/// that the slice does not ask for. A greater reach than the true one could lose no code.
inline bool ends_there(const Slice& slice, std::uint32_t offset, int reach) {
  if (!slice.has_candidate(offset)) return false;
  const Polynomial generator = slice.wide_generator(offset);
  if (reach == 0) {
    return offset - slice.begin >= slice.count() ||
           (!slice.with_reversals && generator > reversed(generator));
  }
  return reach >= slice.degree && ends_collide(generator, reach + 1, slice.burst, slice.skew);
}

/// `candidates` are those of the slice, and any others that the stage cannot help taking with them.
inline StageId open_reach_account(Submission& submission, std::string_view name, const Slice& slice,
                                  Digest candidates) {
  return submission.open(
      {.name = name, .candidates = candidates, .is_right = [slice](const Decision& decision) {
         return decision.place < slice.first_length &&
                ends_there(slice, decision.offset, decision.place);
       }});
}

/// A fault may touch only candidates that live long, as one in the high bits of a counter does. The
/// good codes are among those, but an even sample has none. So the first stage also hands back all
/// its drops that reach this length, which are about half as many as the sample.
inline int watched_length(const Submission& submission, const Slice& slice) {
  const CostEstimate cost(Method::lattice, slice.burst, slice.degree, slice.burst + slice.skew);
  const double rarity = std::log(std::max(2.0 * slice.count() / submission.samples(), 2.0));
  return static_cast<int>(std::min(slice.degree + 1 + rarity / cost.hazard(), 1e9));
}

}  // namespace burstcode::gpu
