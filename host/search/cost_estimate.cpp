// Treats syndromes as random. The constants were fitted to profiles of whole tables.
#include "search/cost_estimate.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "math/lattice_layout.h"

namespace burstcode {

CostEstimate::CostEstimate(Method method, int burst, int degree, int detect)
    : method_(method),
      burst_(burst),
      degree_(degree),
      skew_(std::max(detect - burst, 0)),
      candidates_(std::ldexp(1.0, degree - 1)),
      hazard_(std::ldexp(0.75,
                         detect > burst ? burst + detect - degree - 1 : 2 * burst - degree - 2)) {}

double CostEstimate::wrap_hazard(int wrap) const {
  return std::ldexp(0.6 * (wrap - 1) * hazard_, wrap - burst_);
}

double CostEstimate::mean_steps(int length) const {
  return -std::expm1(-hazard_ * (length - degree_)) / hazard_;
}

double CostEstimate::longest_steps(int length) const {
  return std::min<double>(length, degree_ + 7 / hazard_) - burst_;
}

double CostEstimate::wall_step() const {
  return (burst_ + skew_ + 4) / 110.0;
}

/// By the walk or the wall, whichever is cheaper. A wall takes some steps before a candidate can
/// fail, and some more before its lane gets another.
double CostEstimate::reach_work(int length) const {
  const double steps = burst_ + mean_steps(length);
  const double by_wall = wall_step() * (steps + std::sqrt(6 * steps));
  const bool can_walk = skew_ == 0 && walk_fits_32_bits(degree_, burst_);
  return can_walk ? std::min(by_wall, mean_steps(length)) : by_wall;
}

double CostEstimate::chance_to_reach(int length) const {
  return std::exp(-hazard_ * (length - degree_));
}

double CostEstimate::rarity(Goal cell) const {
  return hazard_ * (cell.length - degree_) +
         wrap_hazard(cell.wrap) * (cell.length - burst_ - cell.wrap);
}

bool CostEstimate::likely_filled(Goal cell) const {
  return rarity(cell) < std::log(candidates_ / 2);
}

double CostEstimate::verification(Goal cell) const {
  return (16.0 + 4 * burst_) * cell.length;
}

double CostEstimate::density(std::uint64_t index) const {
  return 1 - static_cast<double>(index) / candidates_;
}

double CostEstimate::per_candidate(std::span<const Goal> cells) const {
  double work = 3;
  int length = degree_;
  for (const Goal cell : cells) {
    if (cell.length == length) continue;
    length = cell.length;
    const double wraps = wrap_hazard(cell.wrap);
    if (method_ == Method::gray) {
      const double positions = std::min<double>(length - degree_, 1 / (hazard_ + wraps));
      work += std::ldexp(positions, burst_) + std::ldexp(cell.wrap, cell.wrap);
    } else if (cell.wrap > 1) {
      const double past_sieve = std::exp(-12 * wraps);
      const double positions = std::min<double>(length, 1 + 0.4 / wraps);
      work += chance_to_reach(length) *
              (cell.wrap + past_sieve * positions * (4 + 0.2 * cell.wrap * cell.wrap));
    }
  }
  return work + reach_work(length);
}

double CostEstimate::forecast(std::span<const Goal> cells, std::uint64_t begin,
                              bool to_the_end) const {
  const auto start = static_cast<double>(begin);
  std::vector<Goal> open(cells.begin(), cells.end());
  double work = 0;
  for (const Goal cell : cells) work += likely_filled(cell) ? verification(cell) : 0;
  double done = 0;
  while (!open.empty() && start + done < candidates_) {
    const double next = std::min(candidates_ - start, std::max(1024.0, 2 * done));
    work += per_candidate(open) * (next - done) * (1 - (start + (done + next) / 2) / candidates_);
    if (next <= done) break;
    done = next;
    const double spent = std::log(done);
    if (!to_the_end) std::erase_if(open, [&](Goal cell) { return rarity(cell) < spent; });
  }
  return work;
}

}  // namespace burstcode
