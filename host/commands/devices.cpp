// `devices`: what this machine has, and what will search.

#include "commands/shared/call.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending run_devices(Call& call) {
  Machine machine = try_machine();
  for (std::string& reason : machine.unused_gpus) reason = call.spell(reason);
  write_report(call.output(), machine, call.format());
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

}  // namespace burstcode::commands
