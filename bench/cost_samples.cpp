// Measures each way of finding the reach on many batches, for scripts/figures/fit-costs. It times
// the CPU and any GPU. When it is linked with the simulator, it counts the GPU's instructions.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <exception>
#include <functional>

#include "cuda_backend.h"
#include "filters/cost_estimate.h"
#include "filters/cpu/filters.h"
#ifdef BURSTCODE_SIMULATED
#include "ptxsim.h"
#endif

namespace burstcode {
namespace {

using Stage = std::function<void(const Batch&)>;

#ifdef BURSTCODE_SIMULATED
constexpr bool is_simulated = true;

double measure(const Stage& run, const Batch& batch) {
  const std::uint64_t before = ptxsim::tally().instructions;
  run(batch);
  return static_cast<double>(ptxsim::tally().instructions - before);
}
#else
constexpr bool is_simulated = false;

double measure(const Stage& run, const Batch& batch) {
  double least = HUGE_VAL;
  for (int turn = 0; turn < 3; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    run(batch);
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}
#endif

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
void sample(const std::string& name, const Device& device, ReachStage stage, const Stage& run,
            double most_steps) {
  for (const Batch& batch : batches_of(most_steps)) {
    if (!can_take(stage, batch)) continue;
    const auto size = static_cast<double>(batch.end - batch.begin);
    const auto [step, step_for_width, candidate, reached] =
        CostEstimate(Method::lattice, batch.burst, batch.degree)
            .terms(stage, batch.goals.front().length, batch.goals.back().length,
                   stage == ReachStage::walk ? device.walk_lanes : device.wall_lanes, size);
    fmt::print("{} {} {} {} {} {} {}\n", name, static_cast<int>(stage), measure(run, batch) / size,
               step, step_for_width, candidate, reached);
  }
}

}  // namespace
}  // namespace burstcode

int main() try {
  using namespace burstcode;
  const std::vector<Gpu> gpus = cuda_status().gpus;
  for (const ReachStage stage :
       {ReachStage::walk, ReachStage::refilled_wall, ReachStage::lockstep_wall}) {
    for (const std::string& target :
         is_simulated ? std::vector<std::string>() : lattice_targets()) {
      if (!target.starts_with("avx") || stage == ReachStage::walk) continue;
      const auto filter = make_lattice_filter(target, stage);
      sample(
          target, vector_device(target == "avx512" ? 512 : 256), stage,
          [&](const Batch& batch) { filter->run(batch); }, 1e8);
    }
    if (gpus.empty() || stage == ReachStage::lockstep_wall) continue;
    const auto filter = make_cuda_filter(0, Method::lattice, {.stage = stage});
    sample(
        "gpu", gpu_device(gpus.front().multiprocessors), stage,
        [&](const Batch& batch) { filter->run(batch); }, is_simulated ? 3e6 : 1e10);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "cost_samples: %s\n", error.what());
  return 1;
}
