// `selftest`: holds every backend and method to known answers.
#include "commands/shared/call.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending run_selftest(Call& call) {
  const CudaStatus cuda = describe_machine().cuda;
  if (cuda.gpus.empty()) {
    call.note(cuda.has_unusable_gpu ? Severity::warning : Severity::info,
              "CUDA is skipped: " + cuda.problem);
  }
  std::vector<Trial> trials = self_test();
  for (Trial& trial : trials) trial.problem = call.spell(trial.problem);
  write_report(call.output(), trials, call.format());
  return {all_passed(trials) ? Ending::done : Ending::failed};
}

}  // namespace

Command selftest_command() {
  return {.name = "selftest",
          .summary = "Test every backend and method on this machine",
          .options = {report_format},
          .examples = {"selftest"},
          .run = run_selftest};
}

}  // namespace burstcode::commands
