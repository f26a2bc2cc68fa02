// What the stages after the first have in common: each takes a list from the stage before it, for
// one slice and one group of goals.
#pragma once

#include <span>

#include "lattice/sieve_plan.h"
#include "runtime/submission.cuh"

namespace burstcode::gpu {

/// A list, and the stage that wrote it.
template <class T>
struct Handover {
  List<T> list;
  StageId stage;
};

/// Its spans stay valid until the submission has been confirmed.
struct GoalJob {
  Slice slice;
  GoalGroup group;
  std::span<const Goal> goals;  ///< All those of the batch.
  const Goal* goals_on_device;
  std::span<const LengthSpan> spans;  ///< From the group's first on.
  double sampling;                    ///< The groups share the usual number of samples.

  [[nodiscard]] bool has_goal(std::uint32_t goal) const {
    return goal - group.first_goal < group.goals;
  }

  /// Whether a sampled pair is one that the stage could have been given.
  [[nodiscard]] bool has_pair(const Decision& decision) const {
    return has_goal(decision.goal) && decision.offset - slice.begin < slice.count();
  }
};

}  // namespace burstcode::gpu
