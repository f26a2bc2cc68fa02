// The one model of effort. It sizes batches, forecasts jobs, and chooses between the walls.
// Only where a WorkLimit ends a search does a result depend on it, and that result is marked
// as not proved. The unit of work is one step of one candidate's walk.
#pragma once

#include <cstdint>
#include <span>

#include "burstcode/conditions.h"
#include "burstcode/options.h"
#include "searcher/filter/device_costs.h"
#include "searcher/filter/filter.h"

namespace burstcode {

class CostEstimate {
 public:
  CostEstimate(Method method, int burst, int degree, int detect = 0);

  /// With these, the estimates include how seldom a code meets them, and the work to test that.
  CostEstimate(Method method, int burst, int degree, const Conditions& conditions);

  /// The chance that a candidate dies at one step of its walk.
  [[nodiscard]] double hazard() const { return hazard_; }

  /// The steps that a candidate takes on average, from its first chance to fail until it does, or
  /// has reached the length.
  [[nodiscard]] double mean_steps(int length) const;

  /// The steps of the longest-lived among about a thousand candidates, from the wall's start.
  [[nodiscard]] double longest_steps(int length) const;

  /// What a stage does for one candidate, on the way from the first goal's length to the last's.
  /// The device works on `lanes` candidates at once, and the batch has `size`.
  [[nodiscard]] StageCosts terms(ReachStage stage, int first_length, int last_length, double lanes,
                                 double size) const;

  /// The chance that a candidate corrects the burst at a length, if wrapping bursts are ignored.
  [[nodiscard]] double chance_to_reach(int length) const;

  /// About one random candidate in e^rarity fills the goal.
  [[nodiscard]] double rarity(Goal goal) const;

  /// Whether the degree probably has a code for the goal.
  [[nodiscard]] bool likely_filled(Goal goal) const;

  /// The work for one candidate. Goals come by ascending length, and then wrap.
  [[nodiscard]] double per_candidate(std::span<const Goal> goals) const;

  /// The same on a GPU, for a candidate that is not left out as a reversal. A GPU has no series
  /// sieve, so its wrap test gets more pairs.
  [[nodiscard]] double per_candidate_on_gpu(std::span<const Goal> goals) const;

  /// The verifier's work for one goal.
  [[nodiscard]] double verification(Goal goal) const;

  /// The share of the candidates at an index that are not above their reversal.
  [[nodiscard]] double density(std::uint64_t index) const;

 private:
  [[nodiscard]] double wrap_hazard(int wrap) const;

  Method method_;
  int burst_;
  int degree_;
  int skew_;
  double candidates_;
  double hazard_;
  Conditions conditions_;
};

/// `wanted` if it can take the batch, and otherwise the cheapest that can.
ReachStage choose_stage(const Batch& batch, ReachStage wanted, const Device& device);

}  // namespace burstcode
