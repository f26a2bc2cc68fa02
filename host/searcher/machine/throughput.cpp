// Times each engine on the same job, and compares the codes that they find.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "common/system/hardware.h"
#include "common/system/limits.h"
#include "runtime/cuda_backend.h"
#include "searcher/machine/bench_job.h"
#include "searcher/machine/engines.h"

namespace burstcode {
namespace {

constexpr double timed_seconds = 1;

/// In the order of the report. The first is the reference.
std::vector<Engine> engines_to_time(int threads, const std::vector<Gpu>& gpus) {
  std::vector<Engine> engines;
  if (threads > 1) engines.push_back({.method = Method::gray, .threads = 1});
  for (const Method method : {Method::gray, Method::lattice}) {
    engines.push_back({.method = method, .threads = threads});
    for (const Gpu& gpu : gpus) engines.push_back({.method = method, .device = gpu.number});
  }
  return engines;
}

/// Holds the last trial to each sound one before it.
void compare_last(std::vector<Trial>& trials, const std::vector<TimedRun>& runs, const Task& job) {
  Trial& last = trials.back();
  for (std::size_t at = 0; at + 1 < trials.size(); ++at) {
    Trial& other = trials[at];
    if (!other.passed) continue;
    const std::size_t shared = codes_agreed(job, runs.back(), runs[at]);
    if (shared == 0) throw WrongAnswer("its codes differ from those of " + other.engine);
    for (const auto& [one, with] : {std::pair{&last, &other}, {&other, &last}}) {
      if (shared <= one->codes_compared) continue;
      one->codes_compared = shared;
      one->compared_with = with->engine;
    }
  }
}

void add_ratios(std::vector<Trial>& trials, const std::vector<Engine>& engines, int threads) {
  for (std::size_t base = 0; base < trials.size(); ++base) {
    if (engines[base].threads != threads || !trials[base].passed) continue;
    for (std::size_t at = 0; at < trials.size(); ++at) {
      if (engines[at].method == engines[base].method && trials[at].passed)
        trials[at].ratio_to_all_cores =
            trials[at].candidates_per_second / trials[base].candidates_per_second;
    }
  }
}

}  // namespace

Throughput measure_throughput(int burst, const SearchOptions& options) {
  validate(options);
  require_range("the benchmark's burst", burst, min_throughput_burst, max_throughput_burst);
  const auto note = [&options](Severity severity, const std::string& text) {
    if (options.on_note) options.on_note(severity, text);
  };
  const CudaStatus cuda = cuda_status();
  if (cuda.has_unusable_gpu) note(Severity::warning, "timing the CPU alone: " + cuda.problem);
  if (!cuda.gpus.empty() && burst < default_throughput_burst)
    note(Severity::warning, "at this `burst` the job may be too small to fill a GPU");
  const int threads = options.threads > 0 ? options.threads : available_threads();
  const std::optional<Task> job = bench_job(burst, threads, options.stop);
  if (!job) return {};

  const std::vector<Goal>& goals = job->spec.goals;
  Throughput result{
      fmt::format("burst {}, degree {}, {} cells of lengths {} to {}", burst, job->spec.degree,
                  goals.size(), goals.front().length, goals.back().length),
      job->end - job->begin,
      {}};
  const std::vector<Engine> engines = engines_to_time(threads, cuda.gpus);
  std::vector<TimedRun> runs;
  for (const Engine& engine : engines) {
    Trial& trial = result.trials.emplace_back();
    trial.engine = engine.label();
    TimedRun& run = runs.emplace_back();
    note(Severity::info, "timing " + trial.engine);
    try {
      const WorkerSet set = engine.start();
      // A first batch makes each filter's tables and buffers, and is not timed.
      run_for(0, *job, set, engine.method, options.stop);
      run = run_for(timed_seconds, *job, set, engine.method, options.stop);
      if (options.stop != nullptr && *options.stop) {
        result.trials.pop_back();
        break;
      }
      trial.candidates = run.candidates;
      trial.seconds = run.seconds;
      trial.candidates_per_second = static_cast<double>(run.candidates) / run.seconds;
      compare_last(result.trials, runs, *job);
      trial.passed = true;
    } catch (const RunError& error) {
      if (result.trials.size() == 1) throw;
      trial = {trial.engine, false, error.what()};
    }
  }
  add_ratios(result.trials, engines, threads);
  return result;
}

}  // namespace burstcode
