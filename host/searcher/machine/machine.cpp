// Describes the machine, and tests its engines.
#include "burstcode/machine.h"

#include <fmt/format.h>

#include <fstream>

#include "common/system/hardware.h"
#include "runtime/cuda_backend.h"
#include "searcher/engine/audit.h"
#include "searcher/engine/local_workers.h"
#include "searcher/engine/scheduler.h"
#include "searcher/filter/cpu_filters.h"
#include "searcher/machine/engines.h"

namespace burstcode {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unnamed processor";
}

std::string Engine::label() const {
  if (is_gpu()) return fmt::format("cuda {}, GPU {}", name_of(method), device);
  return start().description;
}

WorkerSet Engine::start() const {
  if (is_gpu()) return gpu_workers(cuda_status().gpus, device, method);
  SearchOptions options;
  options.method = method;
  options.vector_target = vector_target;
  return cpu_workers(options, threads);
}

std::string version() {
  return BURSTCODE_VERSION;
}

Machine describe_machine() {
  return {processor_name(), available_threads(), lattice_targets(), cuda_status()};
}

Machine try_machine() {
  Machine machine = describe_machine();
  SearchOptions options;
  options.on_note = [&machine](Severity severity, const std::string& note) {
    if (severity == Severity::warning) machine.unused_gpus.push_back(note);
  };
  Scheduler with_no_work;
  LocalWorkers workers(options, {machine.threads}, with_no_work);
  try {
    workers.start_gpus();
    while (workers.awaits_gpus()) workers.admit_gpus(std::chrono::seconds(1));
    machine.engine =
        workers.has_gpus() ? workers.description() : describe_threads(options, machine.threads);
  } catch (const WrongAnswer& error) {
    machine.engine = "nothing, since a GPU gives wrong answers";
    machine.unused_gpus.emplace_back(error.what());
  }
  return machine;
}

std::vector<Trial> self_test() {
  std::vector<Engine> engines = {{.method = Method::gray, .threads = 1}};
  const std::vector<Gpu> gpus = cuda_status().gpus;
  for (const Gpu& gpu : gpus) engines.push_back({.method = Method::gray, .device = gpu.number});
  for (const std::string& target : lattice_targets())
    engines.push_back({.method = Method::lattice, .threads = 1, .vector_target = target});
  for (const Gpu& gpu : gpus) engines.push_back({.method = Method::lattice, .device = gpu.number});

  std::vector<Trial> trials;
  for (const Engine& engine : engines) {
    Trial& trial = trials.emplace_back();
    trial.engine = engine.label();
    const auto start = Clock::now();
    try {
      const WorkerSet set = engine.start();
      if (!engine.is_gpu()) require_known_answers(*set.workers.front().filter, engine.method);
      trial.passed = true;
    } catch (const RunError& error) {
      trial.problem = error.what();
    }
    trial.seconds = seconds_since(start);
  }
  return trials;
}

}  // namespace burstcode
