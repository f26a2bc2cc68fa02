// `selftest`: holds every backend and method to known answers.
#include "commands/shared/machine.h"

namespace burstcode {

void write_data(std::ostream& out, const std::vector<Trial>& self_test, Format format) {
  Json trials = Json::array();
  for (const Trial& trial : self_test) trials.push_back(commands::trial_json(trial));
  write(out, format, {{"passed", commands::all_passed(self_test)}, {"trials", trials}}, trials,
        {"engine", "passed", "seconds", "problem"});
}

namespace commands {
namespace {

void write_text(std::ostream& out, const std::vector<Trial>& self_test) {
  for (const Trial& trial : self_test) {
    out << (trial.passed ? "passed  " + trial.engine
                         : "FAILED  " + trial.engine + ": " + trial.problem)
        << '\n';
  }
}

Ending run_selftest(Call& call) {
  const CudaStatus cuda = describe_machine().cuda;
  if (cuda.gpus.empty()) call.note(Severity::info, "CUDA is skipped: " + cuda.problem);
  const std::vector<Trial> trials = self_test();
  call.format() == Format::text ? write_text(call.output(), trials)
                                : write_data(call.output(), trials, call.format());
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

}  // namespace commands
}  // namespace burstcode
