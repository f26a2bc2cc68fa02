#include "searcher/engine/work_limit.h"

#include <algorithm>
#include <bit>

#include "searcher/engine/forecast.h"

namespace burstcode {
namespace {

/// The pass as it is once it has skipped the candidates that no goal can use. The method changes no
/// result, so the lattice's work stands for both.
Pass from_first_useful(const PassSpec& spec) {
  const Pass whole({spec, {}, {}}, Method::lattice, false);
  std::uint64_t first = UINT64_MAX;
  for (const Goal goal : spec.goals) first = std::min(first, whole.first_useful(goal));
  return {{spec, {{0, first}}, {}}, Method::lattice, false};
}

/// The model takes candidates to be random. For a long burst, all that a limited pass gets to have
/// a run of zeros below their top term, and those were measured to be 48 units of work each.
double work_in(const ForecastRange& range, const PassSpec& spec) {
  return std::max(range.work, (range.end - range.begin) * (spec.burst > 26 ? 48 : 1));
}

}  // namespace

bool WorkLimit::has_common_codes(const PassSpec& spec) {
  const CostEstimate cost(Method::lattice, spec.burst, spec.degree, spec.conditions);
  return spec.aim->ends_at_first && cost.rarity(spec.goals.back()) <= 2;
}

std::uint64_t WorkLimit::end_for(const PassSpec& spec) const {
  const Pass pass = from_first_useful(spec);
  // A pass that should need far more than is left only gets a try, in case it is lucky.
  const bool is_hopeless = spec.aim->ends_at_first && work_left(pass) > 10 * left_;
  double work = std::max(is_hopeless ? left_ / 100 : left_, 0.0);
  double candidates = 0;
  for (const ForecastRange& range : forecast_ranges(pass, candidate_count(spec.degree))) {
    const double needed = work_in(range, spec);
    candidates += (range.end - range.begin) * std::min(work / needed, 1.0);
    if ((work -= needed) >= 0) continue;
    // Machines may round the model's last digits differently, so only the first few bits are kept.
    auto count = static_cast<std::uint64_t>(candidates);
    count -= count % std::max<std::uint64_t>(std::bit_floor(count) / 16, 1);
    if ((left_ > 0 || !has_code_) && has_common_codes(spec)) count = std::max(count, first_tries);
    return pass.frontier() + count;
  }
  return UINT64_MAX;
}

void WorkLimit::charge(const Pass& pass) {
  const PassSpec& spec = pass.spec();
  const Pass start = from_first_useful(spec);
  std::uint64_t end = std::min(pass.frontier(), pass.needed());
  // Those that failed before a common code cost little, so only a few are charged.
  if (has_common_codes(spec) && pass.is_settled() && end < start.frontier() + first_tries)
    end = std::min(end, start.frontier() + 2);
  for (const ForecastRange& range : forecast_ranges(start, end)) left_ -= work_in(range, spec);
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
