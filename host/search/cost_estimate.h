// Estimates of effort, for sizing batches and forecasting. No result depends on them.
// The unit of work is one step of one candidate's walk.
#pragma once

#include <cstdint>
#include <span>

#include "burstcode/options.h"
#include "math/candidate.h"

namespace burstcode {

class CostEstimate {
 public:
  CostEstimate(Method method, int burst, int degree, int detect = 0);

  /// The chance that a candidate dies at one step of its walk.
  [[nodiscard]] double hazard() const { return hazard_; }

  /// The steps that a candidate takes on average, from its first chance to fail until it does, or
  /// has reached the length.
  [[nodiscard]] double mean_steps(int length) const;

  /// The steps of the longest-lived among about a thousand candidates, from the wall's start.
  [[nodiscard]] double longest_steps(int length) const;

  /// The work of one step of a wall, for one candidate.
  [[nodiscard]] double wall_step() const;

  /// The chance that a candidate corrects the burst at a length, if wrapping bursts are ignored.
  [[nodiscard]] double chance_to_reach(int length) const;

  /// About one random candidate in e^rarity fills the cell.
  [[nodiscard]] double rarity(Goal cell) const;

  /// Whether the degree probably has a code for the cell.
  [[nodiscard]] bool likely_filled(Goal cell) const;

  /// The work for one candidate. Cells come by ascending length, and then wrap.
  [[nodiscard]] double per_candidate(std::span<const Goal> cells) const;

  /// The work from index `begin` on: to the end, or until each cell has its first code verified.
  [[nodiscard]] double forecast(std::span<const Goal> cells, std::uint64_t begin,
                                bool to_the_end) const;

  /// The verifier's work for one cell.
  [[nodiscard]] double verification(Goal cell) const;

  /// The share of the candidates at an index that are not above their reversal.
  [[nodiscard]] double density(std::uint64_t index) const;

 private:
  [[nodiscard]] double wrap_hazard(int wrap) const;
  [[nodiscard]] double reach_work(int length) const;

  Method method_;
  int burst_;
  int degree_;
  int skew_;
  double candidates_;
  double hazard_;
};

}  // namespace burstcode
