// Times both of the CPU's walls on many batches, for scripts/figures/fit-costs.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <exception>

#include "filters/cost_estimate.h"
#include "filters/cpu/filters.h"

namespace burstcode {
namespace {

double measure(Filter& filter, const Batch& batch) {
  double least = HUGE_VAL;
  for (int turn = 0; turn < 3; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    filter.run(batch);
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

/// Batches of about `most_steps` steps of the walk, and a sixteenth of that. Some have a goal that
/// many candidates reach, and some one that few do. A second goal makes the stages follow
/// their candidates on, as they must for a table.
std::vector<Batch> batches_of(double most_steps) {
  std::vector<Batch> batches;
  for (const int burst : {11, 13, 16, 20}) {
    for (const int spare : {0, 1, 2, 3, 4, 6, 8}) {
      const int degree = 2 * burst + spare;
      const CostEstimate cost(Method::lattice, burst, degree);
      for (const double rarity : {2.0, 4.0, 12.0}) {
        const int length = degree + static_cast<int>(rarity / cost.hazard());
        for (const double steps : {most_steps, most_steps / 16}) {
          // Sparse generators are not typical, so no batch starts at a round number.
          const std::uint64_t begin = 0x2B7E151628AED2A6 % (candidate_count(degree) / 8) / 32 * 32;
          const std::uint64_t size = std::min(static_cast<std::uint64_t>(steps * cost.hazard()),
                                              candidate_count(degree) / 4);
          batches.push_back({.burst = burst,
                             .degree = degree,
                             .begin = begin,
                             .end = begin + size,
                             .with_reversals = true,
                             .goals = {{length, 1}, {length + burst, 1}}});
        }
      }
    }
  }
  return batches;
}

/// Prints a line for each batch: the device, the stage, the cost of a candidate, and the terms.
void sample(const std::string& target, ReachStage stage) {
  const Device device = vector_device(target == "avx512" ? 512 : 256);
  const auto filter = make_lattice_filter(target, stage);
  for (const Batch& batch : batches_of(1e8)) {
    const auto size = static_cast<double>(batch.end - batch.begin);
    const auto [step, step_for_width, reached] =
        CostEstimate(Method::lattice, batch.burst, batch.degree)
            .terms(stage, batch.goals.front().length, batch.goals.back().length, device.lanes,
                   size);
    fmt::print("{} {} {} {} {} {}\n", target, static_cast<int>(stage),
               measure(*filter, batch) / size, step, step_for_width, reached);
  }
}

}  // namespace
}  // namespace burstcode

int main() try {
  using namespace burstcode;
  for (const ReachStage stage : {ReachStage::refilled_wall, ReachStage::lockstep_wall}) {
    for (const std::string& target : lattice_targets()) {
      if (target.starts_with("avx")) sample(target, stage);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "cost_samples: %s\n", error.what());
  return 1;
}
