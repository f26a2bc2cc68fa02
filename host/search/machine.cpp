// Describes the machine, tests its engines, and times them.
#include "burstcode/machine.h"

#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "cpu/filters.h"
#include "cuda_backend.h"
#include "search/audit.h"
#include "search/session.h"

namespace burstcode {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unnamed processor";
}

/// The CPU with each of the targets, and then each GPU. Gray has no targets.
std::vector<SearchOptions> engines(Method method, const std::vector<std::string>& targets,
                                   const SearchOptions& base) {
  std::vector<SearchOptions> list;
  SearchOptions engine;
  engine.stop = base.stop;
  engine.method = method;
  engine.backend = Backend::cpu;
  engine.threads = 1;
  for (const std::string& target : targets) {
    engine.vector_target = target;
    list.push_back(engine);
  }
  engine.vector_target.clear();
  engine.threads = base.threads > 0 ? base.threads : available_threads();
  if (engine.threads > 1) list.push_back(engine);
  engine.backend = Backend::cuda;
  for (const Gpu& gpu : cuda_status().gpus) {
    engine.devices = {gpu.number};
    list.push_back(engine);
  }
  return list;
}

std::string label_of(const SearchOptions& engine) {
  if (engine.backend == Backend::cpu) return cpu_equipment(engine).description;
  return fmt::format("cuda {}, GPU {}", name_of(engine.method), engine.devices.front());
}

/// Runs the pass again and again, until the time is long enough to measure.
std::vector<Finding> time_pass(const PassSpec& spec, const SearchOptions& engine, Trial& trial) {
  constexpr double least_seconds = 0.3;
  Session session("bench", engine);
  // A first small pass starts the threads and the device.
  session.run({3, 8, Aim::smallest, false, {{20, 3}}});
  const auto start = Clock::now();
  PassResult result;
  double candidates = 0;
  int runs = 0;
  for (; runs == 0 || seconds_since(start) < least_seconds; ++runs) {
    result = session.run(spec);
    if (!result.complete) throw RunError("stopped");
    candidates += static_cast<double>(result.candidates);
  }
  trial.seconds = seconds_since(start) / runs;
  trial.candidates_per_second = candidates / runs / trial.seconds;
  return result.findings;
}

Throughput compare(int burst, const std::vector<SearchOptions>& engines,
                   const SearchOptions& base) {
  // Like the hardest pass of a table: some cells have codes, and the longest has none.
  const PassSpec spec{burst,
                      2 * burst + 3,
                      Aim::smallest,
                      false,
                      {{5 * burst, burst}, {7 * burst, burst}, {160, burst}}};
  Throughput result{
      fmt::format("burst and wrap {}, degree {}, lengths {}, {} and {}", burst, spec.degree,
                  spec.cells[0].length, spec.cells[1].length, spec.cells[2].length),
      candidate_count(spec.degree),
      {}};
  std::vector<Finding> reference;
  for (const SearchOptions& engine : engines) {
    Trial& trial = result.trials.emplace_back();
    trial.engine = label_of(engine);
    if (base.on_note) base.on_note(Severity::info, "timing " + trial.engine);
    try {
      const std::vector<Finding> findings = time_pass(spec, engine, trial);
      if (result.trials.size() == 1) reference = findings;
      if (findings != reference) trial.problem = "its codes differ from the reference's";
    } catch (const RunError& error) {
      if (result.trials.size() == 1) throw;
      trial.problem = error.what();
    }
    trial.passed = trial.problem.empty();
  }
  return result;
}

}  // namespace

std::string version() {
  return BURSTCODE_VERSION;
}

Machine describe_machine() {
  return {processor_name(), available_threads(), lattice_targets(), cuda_status()};
}

std::vector<Trial> self_test() {
  SearchOptions one_thread;
  one_thread.threads = 1;
  std::vector<Trial> trials;
  for (const Method method : {Method::gray, Method::lattice}) {
    const auto targets = method == Method::gray ? std::vector<std::string>(1) : lattice_targets();
    for (const SearchOptions& engine : engines(method, targets, one_thread)) {
      Trial& trial = trials.emplace_back();
      trial.engine = label_of(engine);
      const auto start = Clock::now();
      try {
        const auto filter = engine.backend == Backend::cpu
                                ? std::move(cpu_equipment(engine).filters.front())
                                : make_cuda_filter(engine.devices.front(), method);
        require_known_answers(*filter, method, trial.engine);
        trial.passed = true;
      } catch (const RunError& error) {
        trial.problem = error.what();
      }
      trial.seconds = seconds_since(start);
    }
  }
  return trials;
}

std::vector<Throughput> measure_throughput(int burst, const SearchOptions& options) {
  validate(options);
  if (burst < min_throughput_burst || burst > max_throughput_burst) {
    throw InputError(fmt::format("the benchmark's burst must be from {} to {}, not {}",
                                 min_throughput_burst, max_throughput_burst, burst));
  }
  std::vector<SearchOptions> all = engines(Method::gray, {""}, options);
  for (const SearchOptions& engine : engines(Method::lattice, lattice_targets(), options))
    all.push_back(engine);
  return {compare(burst, all, options),
          compare(burst + 3, engines(Method::lattice, {""}, options), options)};
}

}  // namespace burstcode
