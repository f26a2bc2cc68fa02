// The keys and the lines that describe a machine.
#include "commands/shared/machine.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/write/report_text.h"

namespace burstcode::commands {

Json trial_json(const Trial& trial) {
  return {{"engine", trial.engine},
          {"passed", trial.passed},
          {"problem", trial.problem},
          {"seconds", trial.seconds}};
}

Json machine_json(const Machine& machine) {
  Json gpus = Json::array();
  for (const Gpu& gpu : machine.cuda.gpus) {
    gpus.push_back({{"number", gpu.number},
                    {"name", gpu.name},
                    {"capability", gpu.capability},
                    {"multiprocessors", gpu.multiprocessors},
                    {"memory_bytes", gpu.memory_bytes},
                    {"shared_bytes", gpu.shared_bytes},
                    {"watchdog", gpu.watchdog}});
  }
  return {{"version", version()},
          {"processor", machine.processor},
          {"threads", machine.threads},
          {"vector_targets", machine.vector_targets},
          {"cuda_built", machine.cuda.built},
          {"cuda_runtime", machine.cuda.runtime_version},
          {"cuda_driver", machine.cuda.driver_version},
          {"cuda_problem", machine.cuda.problem},
          {"gpus", gpus}};
}

void write_machine_text(std::ostream& out, const Machine& machine) {
  const CudaStatus& cuda = machine.cuda;
  write_field(out, "burstcode", version());
  write_field(out, "processor",
              fmt::format("{}, {} thread{}", machine.processor, machine.threads,
                          machine.threads == 1 ? "" : "s"));
  write_field(out, "vectors", fmt::format("{}", fmt::join(machine.vector_targets, ", ")));
  write_field(out, "CUDA",
              cuda.built ? fmt::format("runtime {}, driver {}", cuda.runtime_version,
                                       cuda.driver_version.empty() ? "none" : cuda.driver_version)
                         : "not built in");
  for (const Gpu& gpu : cuda.gpus) {
    write_field(out, fmt::format("GPU {}", gpu.number),
                fmt::format("{}, sm_{}, {} multiprocessors, {} MiB, {} KiB shared{}", gpu.name,
                            gpu.capability, gpu.multiprocessors, gpu.memory_bytes >> 20,
                            gpu.shared_bytes >> 10, gpu.watchdog ? ", with a watchdog" : ""));
  }
  if (cuda.gpus.empty())
    write_field(out, "GPU", machine.unused_gpus.empty() ? cuda.problem : "no usable GPU");
  if (!machine.engine.empty()) write_field(out, "searches on", machine.engine);
  for (const std::string& reason : machine.unused_gpus) write_field(out, "unused", reason);
}

bool all_passed(const std::vector<Trial>& trials) {
  return std::ranges::all_of(trials, &Trial::passed);
}

}  // namespace burstcode::commands
