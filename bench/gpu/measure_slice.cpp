// Runs one batch through the CUDA filter between two marks of the simulator's trace, and fails if
// the CPU finds other survivors. estimate.py calls it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>
#include <exception>
#include <map>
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
    "The cells ascend. With a SLICE of 0 the filter sizes its own slices, lists and samples, and\n"
    "first runs the batch once to settle those sizes.\n";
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

/// What one sample of each stage costs the CPU. The simulator leaves the caches cold, which a real
/// GPU's thousands of samples do not feel, so this takes many of them at a time.
std::map<std::string_view, double> time_rechecks(Batch batch, ReachStage stage) {
  std::map<std::string_view, std::pair<double, double>> sums;
  CudaLimits limits{.stage = stage, .least_samples = 1 << 12};
  limits.observer = [&sums](const StageReport& report) {
    sums[report.name].first += report.recheck_seconds;
    sums[report.name].second += static_cast<double>(report.sampled);
  };
  batch.end = batch.begin + (batch.end - batch.begin + 3) / 4;
  make_cuda_filter(0, Method::lattice, limits)->run(batch);
  std::map<std::string_view, double> seconds;
  for (const auto& [name, sum] : sums) seconds[name] = sum.first / std::max(sum.second, 1.0);
  return seconds;
}

int measure(const Batch& batch, std::size_t slice) {
  if (batch.goals.empty()) {
    fmt::print("{{\"goals\": []}}\n");
    return 0;
  }
  // The stage is fixed, since the smaller batch that times the rechecks must use the same one.
  const int multiprocessors = cuda_status().gpus.at(0).multiprocessors;
  const Device device = gpu_device(multiprocessors);
  CudaLimits limits{.stage = choose_stage(batch, ReachStage::cheapest, device)};
  if (slice > 0) {
    limits.candidates = slice;
    limits.survivors = 1 << 23;
  } else {
    // These two do not grow with the device, so they are scaled down from the model's.
    constexpr int model_multiprocessors = 128;
    limits.candidates = limits.candidates * multiprocessors / model_multiprocessors;
    limits.least_samples = limits.least_samples * multiprocessors / model_multiprocessors;
  }
  std::map<std::string_view, double> sample_seconds;
  if (slice == 0) sample_seconds = time_rechecks(batch, limits.stage);
  std::vector<std::string> stages;
  limits.seed = 1;
  limits.observer = [&](const StageReport& stage) {
    stages.push_back(fmt::format(
        R"({{"name": "{}", "taken": {}, "covered": {}, "sampled": {}, "seconds": {}}})", stage.name,
        stage.taken, stage.covered, stage.sampled, stage.sampled * sample_seconds[stage.name]));
  };
  const auto filter = make_cuda_filter(0, Method::lattice, limits);
  if (slice == 0) filter->run(batch);
  stages.clear();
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
  fmt::print("{{\"goals\": [{}], \"survivors\": {}, \"cpu_seconds\": {}, \"stages\": [{}]}}\n",
             fmt::join(goals, ", "), survivors.size(), took.count(), fmt::join(stages, ", "));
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
