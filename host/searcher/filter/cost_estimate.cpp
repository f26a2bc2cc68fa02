// The model treats syndromes as random. Its figures for the wrap test and the verifier were fitted
// to profiles of whole tables, and those for the reach are in device_costs.h.
#include "searcher/filter/cost_estimate.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "common/conditions.h"
#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode {
namespace {

const StageCosts& costs_of(ReachStage stage, const DeviceCosts& costs) {
  return stage == ReachStage::refilled_wall ? costs.refilled_wall : costs.lockstep_wall;
}

double total(const StageCosts& costs, const StageCosts& terms) {
  return costs.step * terms.step + costs.step_for_width * terms.step_for_width +
         costs.reached * terms.reached;
}

}  // namespace

CostEstimate::CostEstimate(Method method, int burst, int degree, int detect)
    : method_(method),
      burst_(burst),
      degree_(degree),
      skew_(std::max(detect - burst, 0)),
      candidates_(std::ldexp(1.0, degree - 1)),
      hazard_(std::ldexp(0.75,
                         detect > burst ? burst + detect - degree - 1 : 2 * burst - degree - 2)) {}

CostEstimate::CostEstimate(Method method, int burst, int degree, const Conditions& conditions)
    : CostEstimate(method, burst, degree, conditions.detect) {
  conditions_ = conditions;
}

double CostEstimate::wrap_hazard(int wrap) const {
  return std::ldexp(0.6 * (wrap - 1) * hazard_, wrap - burst_);
}

double CostEstimate::mean_steps(int length) const {
  return -std::expm1(-hazard_ * (length - degree_)) / hazard_;
}

double CostEstimate::longest_steps(int length) const {
  return std::min<double>(length, degree_ + 7 / hazard_) - burst_;
}

StageCosts CostEstimate::terms(ReachStage stage, int first_length, int last_length, double lanes,
                               double size) const {
  const double lifetime = mean_steps(last_length);
  // At the end of a batch, all lanes wait for the candidate that lives longest.
  const double last_steps = longest_steps(last_length) * lanes / size;
  // A refilled lane takes `burst` steps before it can fail, and then waits for a refill.
  double steps = burst_ + lifetime + std::sqrt(6 * (burst_ + lifetime)) + last_steps;
  if (stage == ReachStage::lockstep_wall) {
    // Lanes start where their family parts, and go on until few of them are left. Past the first
    // few hundred steps the wall starts afresh again and again, which more than doubles its cost.
    constexpr int family_bits = 6;
    const double length = std::min<double>(first_length - degree_, 3.5 / hazard_);
    const double living_families = std::exp(-hazard_ * std::max(burst_ - family_bits, 0));
    steps = ((family_bits + length) * living_families + last_steps) * (length > 256 ? 2.5 : 1);
  }
  const int width = burst_ + skew_;
  return {steps, steps * width, chance_to_reach(first_length)};
}

double CostEstimate::chance_to_reach(int length) const {
  return std::exp(-hazard_ * (length - degree_));
}

double CostEstimate::rarity(Goal goal) const {
  return hazard_ * (goal.length - degree_) +
         wrap_hazard(goal.wrap) * (goal.length - burst_ - goal.wrap) +
         rarity_of({goal.length, burst_, goal.wrap}, degree_, conditions_);
}

bool CostEstimate::likely_filled(Goal goal) const {
  return rarity(goal) < (degree_ - 2) * std::numbers::ln2;
}

double CostEstimate::verification(Goal goal) const {
  return (16.0 + 4 * burst_) * goal.length +
         steps_to_prove({goal.length, burst_, goal.wrap}, degree_, conditions_);
}

double CostEstimate::density(std::uint64_t index) const {
  return 1 - static_cast<double>(index) / candidates_;
}

double CostEstimate::per_candidate(std::span<const Goal> goals) const {
  double work = 3;
  int length = degree_;
  for (const Goal goal : goals) {
    if (goal.length == length) continue;
    length = goal.length;
    const double wraps = wrap_hazard(goal.wrap);
    if (conditions_ != Conditions{})
      work += chance_to_reach(length) * std::exp(-wraps * length) *
              steps_to_test({length, burst_, goal.wrap}, degree_, conditions_);
    if (method_ == Method::gray) {
      const double positions = std::min<double>(length - degree_, 1 / (hazard_ + wraps));
      work += std::ldexp(positions, burst_) + std::ldexp(goal.wrap, goal.wrap);
    } else if (goal.wrap > 1) {
      const double past_sieve = std::exp(-12 * wraps);
      const double positions = std::min<double>(length, 1 + 0.4 / wraps);
      work += chance_to_reach(length) *
              (goal.wrap + past_sieve * positions * (4 + 0.2 * goal.wrap * goal.wrap));
    }
  }
  // All machines count work by one table, so that the budgets of all workers mean the same.
  const auto by = [&](ReachStage stage) {
    StageCosts figures = terms(stage, length, length, 0, 1);
    figures.reached = 0;
    return total(costs_of(stage, avx2_costs), figures);
  };
  const Batch batch{
      .burst = burst_, .degree = degree_, .goals = {}, .detect = skew_ > 0 ? burst_ + skew_ : 0};
  const double refilled = by(ReachStage::refilled_wall);
  return work + (can_take(ReachStage::lockstep_wall, batch)
                     ? std::min(refilled, by(ReachStage::lockstep_wall))
                     : refilled);
}

double CostEstimate::per_candidate_on_gpu(std::span<const Goal> goals) const {
  double work = per_candidate(goals);
  for (const auto [length, wrap] : goals) {
    if (wrap == 1) continue;
    const double wraps = wrap_hazard(wrap);
    const double past_sieve = std::exp(-40 * wraps);
    work += chance_to_reach(length) * past_sieve * std::min<double>(length, 2 / wraps) *
            (8 + wrap * wrap / 6.0);
  }
  return work;
}

ReachStage choose_stage(const Batch& batch, ReachStage wanted, const Device& device) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
  ReachStage best = ReachStage::refilled_wall;
  double least = HUGE_VAL;
  for (const ReachStage stage : {ReachStage::refilled_wall, ReachStage::lockstep_wall}) {
    const double work =
        total(costs_of(stage, device.costs),
              cost.terms(stage, batch.goals.front().length, batch.goals.back().length, device.lanes,
                         static_cast<double>(batch.end - batch.begin)));
    if (!can_take(stage, batch)) continue;
    if (stage == wanted) return stage;
    if (work < least) best = stage;
    least = std::min(least, work);
  }
  return best;
}

}  // namespace burstcode
