// Stage 1 of the lattice filter by walls whose lanes all start together, for blocks that many
// candidates reach. It drops the candidates that fail early, and the sieve finds the others' reach.

#include <algorithm>
#include <cstring>
#include <optional>

#include "searcher/lattice/wall_plan.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The rows of a vector of walls, whose series comes from elsewhere.
class LockstepWall {
 public:
  void start_batch(const Batch& batch) {
    layout_.emplace(wall_question(batch, 0, 1), wall_unrolled, wall_width);
    words_ = memory_.zeroed(layout_->words);
  }

  void clear() { std::memset(words_ + layout_->rows, 0, state_bytes()); }

  void copy(const LockstepWall& from) {
    std::memcpy(words_ + layout_->rows, from.words_ + layout_->rows, state_bytes());
  }

  /// Takes a step for each term, up to the next multiple of wall_width, and writes the lanes that
  /// collide at each. `watcher_at(step)` gives the watcher of the diagonals from that step on.
  template <class WatcherAt>
  HWY_NOINLINE void run(const LaneBits* terms, int steps, LaneBits* collisions,
                        WatcherAt watcher_at) {
    const WallLayout layout = *layout_;
    const WallRows<wall_width> rows(layout, words_);
    for (int step = 0; step < steps; step += wall_width) {
      rows.add_diagonals(terms + step, 0, collisions + step, watcher_at(step));
      rows.end_stint(~LaneBits{});
    }
  }

  void run(const LaneBits* terms, int steps, LaneBits* collisions) {
    run(terms, steps, collisions, [](int /*step*/) { return NoWatcher{}; });
  }

 private:
  [[nodiscard]] std::size_t state_bytes() const {
    return sizeof(LaneBits) * (layout_->words - layout_->rows);
  }

  std::optional<WallLayout> layout_;
  WallMemory memory_;
  LaneBits* words_ = nullptr;
};

/// A family is the candidates that differ only in their lowest bits, on which the first terms of
/// the series do not depend. One lane takes those steps for a whole family. The families that live
/// are packed together, and each of their members then goes on from there.
class FamilyWall {
 public:
  /// Returns the length that all the candidates which it hands on will have reached.
  int start_batch(const Batch& batch) {
    plan_ = plan_families(batch, wall_lanes);
    end_ = batch.end;
    with_reversals_ = batch.with_reversals;
    generators_.start_batch(batch);
    family_wall_.start_batch(batch);
    member_wall_.start_batch(batch);
    terms_.start_batch(batch.degree, FamilyPlan::most_steps);
    return plan_.steps + batch.burst;
  }

  /// Starts a vector of families from the one that holds index `begin`, and returns the index at
  /// which they end. The first and last family of a batch may have members that lie outside it.
  std::uint64_t add_families(std::uint64_t begin) {
    std::uint64_t index = begin >> plan_.bits << plan_.bits;
    for (; index < end_ && !fresh_.fills_vector(); index += std::uint64_t{1} << plan_.bits)
      fresh_.add(static_cast<std::uint32_t>(index));
    const LaneBits alive = walk_families(fresh_);
    living_.add(generators_.indices(), alive);
    return std::min(index, end_);
  }

  /// Takes the living families if they fill a vector, or with `all` in any case. For each member it
  /// calls `hand_on` with the arguments of CandidateList::add.
  template <class HandOn>
  void run_members(bool all, HandOn hand_on) {
    while (all ? living_.size() > 0 : living_.fills_vector()) {
      const LaneBits families = walk_families(living_);
      for (std::uint32_t member = 0; member >> plan_.bits == 0; ++member)
        hand_on(generators_.indices(), walk_member(member, families), member);
    }
  }

 private:
  HWY_NOINLINE LaneBits walk_families(CandidateList& families) {
    const LaneBits used = generators_.take(families);
    family_wall_.clear();
    return walk(family_wall_, 0, plan_.shared_steps, used);
  }

  HWY_NOINLINE LaneBits walk_member(std::uint32_t member, LaneBits alive) {
    for (int bit = 0; bit < plan_.bits; ++bit)
      generators_.tap(1 + bit) = LaneBits{} - std::uint64_t{(member >> bit) & 1};
    if (!with_reversals_) alive &= generators_.taps().not_above_reversal();
    if (!any_lane(alive)) return alive;
    member_wall_.copy(family_wall_);
    return walk(member_wall_, plan_.shared_steps, plan_.steps, alive);
  }

  HWY_INLINE LaneBits walk(LockstepWall& wall, int from, int to, LaneBits alive) {
    wall.run(terms_.series().from_start(generators_.taps(), from, to) + from, to - from,
             collisions_);
    for (int step = 0; step < to - from; ++step) alive &= ~collisions_[step];
    return alive;
  }

  SlicedGenerators generators_;
  alignas(wall_bytes) LaneBits collisions_[FamilyPlan::most_steps];
  FamilyPlan plan_{};
  std::uint64_t end_ = 0;
  bool with_reversals_ = false;
  LockstepWall family_wall_;
  LockstepWall member_wall_;
  SeriesMemory terms_;
  CandidateList fresh_;
  CandidateList living_;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
