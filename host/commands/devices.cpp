// `devices`: what this machine has, and what will search.
#include <fmt/format.h>

#include "commands/shared/machine.h"

namespace burstcode {

void write_data(std::ostream& out, const Machine& machine, Format format) {
  Json object = commands::machine_json(machine);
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

namespace commands {
namespace {

Ending run_devices(Call& call) {
  const Machine machine = try_machine();
  call.format() == Format::text ? write_machine_text(call.output(), machine)
                                : write_data(call.output(), machine, call.format());
  return {};
}

}  // namespace

Command devices_command() {
  return {.name = "devices",
          .summary = "List the vector targets and GPUs, and say what will search",
          .options = {report_format},
          .examples = {"devices"},
          .run = run_devices};
}

}  // namespace commands
}  // namespace burstcode
