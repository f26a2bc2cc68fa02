#include "engine/work_limit.h"

#include <algorithm>
#include <bit>

#include "engine/forecast.h"

namespace burstcode {
namespace {

/// The model takes candidates to be random. For a long burst, all that a limited pass gets to have
/// a run of zeros below their top term, and those were measured to be this much work at least.
double least_work_each(const PassSpec& spec) {
  return spec.burst > 26 ? 48 : 0;
}

}  // namespace

std::uint64_t WorkLimit::end_for(const PassSpec& spec) const {
  // The method changes no result, so the lattice's work stands for both.
  const Pass pass({spec, {}, {}}, Method::lattice, false);
  // A pass that should need far more than is left only gets a try, in case it is lucky.
  const bool is_hopeless = spec.aim->ends_at_first && work_left(pass) > 10 * left_;
  double work = std::max(is_hopeless ? left_ / 100 : left_, 0.0);
  for (const Stretch& stretch : stretches_of(pass, candidate_count(spec.degree))) {
    const double size = stretch.end - stretch.begin;
    const double needed = std::max(stretch.work, size * least_work_each(spec));
    if (needed <= work) {
      work -= needed;
      continue;
    }
    auto count = static_cast<std::uint64_t>(stretch.begin - static_cast<double>(pass.first()) +
                                            size * work / needed);
    // Machines may round the model's last digits differently, so only the first few bits are kept.
    count -= count % std::max<std::uint64_t>(std::bit_floor(count) / 16, 1);
    // However slow a generator is to test, a job goes on to its first code if that is common.
    constexpr std::uint64_t first_tries = 4096;
    if (!has_code_ && pass.cost().rarity(spec.goals.back()) <= 1)
      count = std::max(count, first_tries);
    return pass.first() + count;
  }
  return UINT64_MAX;
}

void WorkLimit::charge(const Pass& pass) {
  const std::uint64_t end = std::max(std::min(pass.frontier(), pass.needed()), pass.first());
  left_ -= std::max(work_of(pass.spec(), Method::lattice, end),
                    static_cast<double>(end - pass.first()) * least_work_each(pass.spec()));
  has_code_ = has_code_ || !pass.result().empty();
}

bool WorkLimit::allows_divisor(const PassSpec& spec, Goal goal) {
  const CostEstimate cost(Method::lattice, spec.burst, spec.degree, spec.conditions);
  left_ -= cost.verification(goal) * cost.mean_steps(goal.length) / goal.length;
  // The model's work for a score is that of a large batch, in which most counts end early.
  if (spec.aim->more_work != nullptr) left_ -= 16 * spec.aim->more_work(spec);
  return left_ > 0;
}

}  // namespace burstcode
