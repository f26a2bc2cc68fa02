// Chooses between the walk and the wall by timing both on the device itself. Both give the same
// survivors, so only speed depends on it.
#pragma once

#include <tuple>

#include "filters/filter.h"

namespace burstcode::gpu {

/// A heat times both stages on parts of the same size from one batch. Another stream may disturb
/// any one heat, so the stage that first wins two is kept.
class StageRace {
 public:
  /// A batch of another burst or degree starts the race again.
  void enter(const Batch& batch) {
    const std::tuple size{batch.burst, batch.degree};
    if (size != size_) *this = {};
    size_ = size;
  }

  [[nodiscard]] bool is_decided() const { return walk_wins_ == 2 || wall_wins_ == 2; }

  /// ReachStage::cheapest while neither is ahead.
  [[nodiscard]] ReachStage leader() const {
    if (walk_wins_ == wall_wins_) return ReachStage::cheapest;
    return walk_wins_ > wall_wins_ ? ReachStage::walk : ReachStage::refilled_wall;
  }

  void add_heat(double walk_seconds, double wall_seconds) {
    ++(walk_seconds < wall_seconds ? walk_wins_ : wall_wins_);
  }

 private:
  std::tuple<int, int> size_;
  int walk_wins_ = 0;
  int wall_wins_ = 0;
};

}  // namespace burstcode::gpu
