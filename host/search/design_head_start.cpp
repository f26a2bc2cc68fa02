// Chooses the passes by the estimate of cost.
#include "search/design_head_start.h"

#include "search/engine/session.h"

namespace burstcode {

std::vector<PassSpec> easy_degrees(const DesignSteps& steps, int burst, int most_check_bits,
                                   double most_work) {
  Step step{burst, 2 * burst};
  while (step.check_bits < most_check_bits && !steps.is_trivial(step)) ++step.check_bits;
  std::vector<PassSpec> passes;
  for (; !steps.bound_against(step) && step.check_bits <= most_check_bits; --step.check_bits) {
    if (!steps.cost_at(step).likely_filled(goal_of(steps.cell_at(step))) ||
        (steps.work_at(step) > most_work && !steps.is_trivial(step)))
      break;
    passes.push_back(steps.pass_at(step, Aim::smallest));
  }
  return passes;
}

std::vector<PassSpec> easy_burst(const DesignSteps& steps, int check_bits, int least_burst) {
  for (Step step{check_bits / 2, check_bits}; step.burst >= least_burst; --step.burst) {
    if (steps.is_trivial(step)) return {steps.pass_at(step, Aim::smallest)};
  }
  return {};
}

std::vector<PassSpec> easy_lengths(const DesignSteps& steps, Step step, int most_length) {
  std::vector<PassSpec> passes;
  PassSpec spec = steps.pass_at(step, Aim::smallest);
  for (int length = 1 << 10; length <= most_length; length *= 4) {
    spec.cells.front().length = length;
    if (steps.cost_at(step).rarity(spec.cells.front()) > 1) break;
    passes.push_back(spec);
  }
  return passes;
}

}  // namespace burstcode
