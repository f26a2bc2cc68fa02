// Runs one batch through the CUDA filter between two marks of the simulator's trace, and fails if
// the CPU finds other survivors. estimate.py calls it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <exception>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "ptxsim.h"
#include "runtime/cuda_backend.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode {
namespace {

constexpr const char* usage =
    "Usage: measure_slice METHOD BURST DEGREE BEGIN COUNT SLICE LENGTH:WRAP...\n"
    "The cells ascend. With a SLICE of 0 the filter sizes its own slices, lists and samples, and\n"
    "for the lattice first runs the batch once to settle those sizes.\n";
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

int measure(Method method, const Batch& batch, std::size_t slice) {
  if (batch.goals.empty()) {
    fmt::print("{{\"stages\": []}}\n");
    return 0;
  }
  CudaLimits limits;
  if (slice > 0) {
    limits.candidates = slice;
    limits.survivors = 1 << 23;
  } else {
    // These two do not grow with the device, so they are scaled down from an H100's.
    constexpr int real_multiprocessors = 132;
    const int multiprocessors = cuda_status().gpus.at(0).multiprocessors;
    limits.candidates = limits.candidates * multiprocessors / real_multiprocessors;
    limits.least_samples = limits.least_samples * multiprocessors / real_multiprocessors;
  }
  std::vector<std::string> stages;
  limits.seed = 1;
  limits.observer = [&](const StageReport& stage) {
    stages.push_back(
        fmt::format(R"({{"name": "{}", "taken": {}, "covered": {}, "sampled": {}, "seconds": {}}})",
                    stage.name, stage.taken, stage.covered, stage.sampled, stage.seconds));
  };
  const auto filter = make_cuda_filter(0, method, limits);
  if (slice == 0 && method == Method::lattice) filter->run(batch);
  stages.clear();
  ptxsim_mark("begin");
  const std::vector<Survivor> survivors = filter->run(batch);
  ptxsim_mark("end");

  const bool same = make_lattice_filter()->run(batch) == survivors;
  fmt::print("{{\"survivors\": {}, \"stages\": [{}]}}\n", survivors.size(),
             fmt::join(stages, ", "));
  if (!same) fmt::print(stderr, "the CPU finds other survivors\n");
  return same ? 0 : 1;
}

}  // namespace
}  // namespace burstcode

int main(int count, char** arguments) {
  using namespace burstcode;
  try {
    const std::vector<std::string> words(arguments + std::min(count, 2), arguments + count);
    if (words.size() > first_cell) {
      const Method method = arguments[1] == std::string("gray") ? Method::gray : Method::lattice;
      return measure(method, read_batch(words), std::stoull(words[4]));
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  std::fputs(usage, stderr);
  return 2;
}
