// What `devices`, `selftest` and `bench` print.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/write/data.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"

namespace burstcode {
namespace {

Json trial_json(const Trial& trial) {
  return {{"engine", trial.engine},
          {"passed", trial.passed},
          {"problem", trial.problem},
          {"seconds", trial.seconds}};
}

double ratio_to_reference(const Trial& trial, const Throughput& work) {
  return trial.candidates_per_second / work.trials.front().candidates_per_second;
}

std::string ratio_text(double ratio) {
  return ratio < 100 ? fmt::format("{:.3g}", ratio) : fmt::format("{:.0f}", ratio);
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

}  // namespace

void write_text(std::ostream& out, const Machine& machine) {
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

void write_data(std::ostream& out, const Machine& machine, Format format) {
  Json object = machine_json(machine);
  if (!machine.engine.empty())
    object.update({{"engine", machine.engine}, {"unused_gpus", machine.unused_gpus}});
  Json devices =
      Json::array({{{"device", "cpu"}, {"name", machine.processor}, {"units", machine.threads}}});
  for (const Gpu& gpu : machine.cuda.gpus) {
    devices.push_back({{"device", fmt::format("gpu {}", gpu.number)},
                       {"name", gpu.name},
                       {"units", gpu.multiprocessors}});
  }
  write(out, format, object, devices,
        {"device", "name", "units", "vector_targets", "cuda_runtime", "cuda_driver"});
}

void write_data(std::ostream& out, const std::vector<Trial>& self_test, Format format) {
  Json trials = Json::array();
  for (const Trial& trial : self_test) trials.push_back(trial_json(trial));
  write(out, format, {{"passed", all_passed(self_test)}, {"trials", trials}}, trials,
        {"engine", "passed", "seconds", "problem"});
}

void write_text(std::ostream& out, const std::vector<Trial>& self_test) {
  for (const Trial& trial : self_test) {
    out << (trial.passed ? "passed  " + trial.engine
                         : "FAILED  " + trial.engine + ": " + trial.problem)
        << '\n';
  }
}

void write_data(std::ostream& out, const BenchReport& report, Format format) {
  const Throughput& work = report.throughput;
  Json trials = Json::array();
  for (const Trial& trial : work.trials) {
    Json& item = trials.emplace_back(trial_json(trial));
    item.update({{"work", work.work},
                 {"candidates", trial.candidates},
                 {"candidates_per_second", trial.candidates_per_second},
                 {"reference", work.trials.front().engine},
                 {"ratio", ratio_to_reference(trial, work)},
                 {"ratio_to_all_cores",
                  trial.ratio_to_all_cores ? Json(*trial.ratio_to_all_cores) : Json()},
                 {"codes_compared", trial.codes_compared},
                 {"compared_with", trial.compared_with}});
  }
  write(out, format,
        {{"machine", machine_json(report.machine)},
         {"agree", all_passed(work.trials)},
         {"trials", trials}},
        trials,
        {"work", "engine", "passed", "seconds", "candidates_per_second", "reference", "ratio",
         "ratio_to_all_cores", "codes_compared"});
}

void write_text(std::ostream& out, const BenchReport& report) {
  const Throughput& work = report.throughput;
  write_text(out, report.machine);
  out << fmt::format("\n{} candidates: {}\n", work.candidates, work.work);
  Grid grid(out, Format::text,
            {"seconds", "candidates/s", "x reference", "x all cores", "codes", "engine"});
  for (const Trial& trial : work.trials) {
    if (!trial.passed) {
      grid.add({"-", "-", "-", "-", "FAILED", trial.engine + ": " + trial.problem});
      continue;
    }
    grid.add({fmt::format("{:.2f}", trial.seconds),
              fmt::format("{:.3g}", trial.candidates_per_second),
              ratio_text(ratio_to_reference(trial, work)),
              trial.ratio_to_all_cores ? ratio_text(*trial.ratio_to_all_cores) : "-",
              fmt::format("{} agree", trial.codes_compared), trial.engine});
  }
  grid.finish();
  out << "The reference is the paper's algorithm on one thread. \"All cores\" have the row's own "
         "method.\nEach row's codes are compared with the other rows', as far as both went.\n";
}

}  // namespace burstcode
