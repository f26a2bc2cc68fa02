// Runs one batch through the CUDA filter between two marks of the simulator's trace, and fails if
// the CPU finds other survivors. estimate.py calls it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>
#include <exception>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "cuda_backend.h"
#include "filters/cost_estimate.h"
#include "filters/cpu/filters.h"
#include "ptxsim.h"

namespace burstcode {
namespace {

constexpr const char* usage =
    "Usage: measure_slice BURST DEGREE BEGIN COUNT SLICE LENGTH:WRAP...\n"
    "The cells ascend. A SLICE of 0 is the product's own size.\n";
constexpr std::size_t first_cell = 5;

/// As in a pass: a cell that a bound excludes is dropped, and each length keeps its least wrap.
Batch read_batch(const std::vector<std::string>& words) {
  const std::uint64_t begin = std::stoull(words[2]);
  Batch batch{.burst = std::stoi(words[0]),
              .degree = std::stoi(words[1]),
              .begin = begin,
              .end = begin + std::stoull(words[3])};
  for (std::size_t at = first_cell; at < words.size(); ++at) {
    const Goal goal{std::stoi(words[at]), std::stoi(words[at].substr(words[at].find(':') + 1))};
    const bool possible = goal.length > batch.degree &&
                          least_check_bits({goal.length, batch.burst, goal.wrap}) <= batch.degree;
    if (possible && (batch.goals.empty() || batch.goals.back().length < goal.length))
      batch.goals.push_back(goal);
  }
  return batch;
}

int measure(const Batch& batch, std::size_t slice) {
  if (batch.goals.empty()) {
    fmt::print("{{\"goals\": []}}\n");
    return 0;
  }
  // A real pass times both stages only on its first batches, so that is left out of the counts.
  const Device device = gpu_device(cuda_status().gpus.at(0).multiprocessors);
  CudaLimits limits{.stage = choose_stage(batch, ReachStage::cheapest, device)};
  if (slice > 0) limits.candidates = slice;
  const auto filter = make_cuda_filter(0, Method::lattice, limits);
  ptxsim_mark("begin");
  const std::vector<Survivor> survivors = filter->run(batch);
  ptxsim_mark("end");

  const auto reference = make_lattice_filter();
  const auto start = std::chrono::steady_clock::now();
  const bool same = reference->run(batch) == survivors;
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;

  std::vector<std::string> goals;
  goals.reserve(batch.goals.size());
  for (const Goal goal : batch.goals)
    goals.push_back(fmt::format("\"{}:{}\"", goal.length, goal.wrap));
  fmt::print("{{\"goals\": [{}], \"survivors\": {}, \"cpu_seconds\": {}}}\n",
             fmt::join(goals, ", "), survivors.size(), took.count());
  if (!same) fmt::print(stderr, "the CPU finds other survivors\n");
  return same ? 0 : 1;
}

}  // namespace
}  // namespace burstcode

int main(int count, char** arguments) {
  try {
    const std::vector<std::string> words(arguments + 1, arguments + count);
    if (words.size() > burstcode::first_cell)
      return burstcode::measure(burstcode::read_batch(words), std::stoull(words[4]));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  std::fputs(burstcode::usage, stderr);
  return 2;
}
