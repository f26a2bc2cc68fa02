// `devices`, `selftest` and `bench`: what this machine has, whether it is right, and how fast.
#include "cli/commands/shared/searching.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending run_devices(Call& call) {
  Machine machine = try_machine();
  for (std::string& reason : machine.unused_gpus) reason = call.spell(reason);
  write_report(call.output(), machine, call.format());
  return {};
}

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

Ending run_bench(Call& call) {
  const int burst = call.number("--burst", {min_throughput_burst, max_throughput_burst},
                                default_throughput_burst);
  SearchOptions options = read_search_options(call);
  options.stop = call.catch_stop();
  BenchReport report{describe_machine(), measure_throughput(burst, options)};
  std::vector<Trial>& trials = report.throughput.trials;
  if (trials.empty()) return stopped_ending(false);
  for (Trial& trial : trials) trial.problem = call.spell(trial.problem);
  write_report(call.output(), report, call.format());
  if (call.stopped()) {
    call.note(Severity::warning, "stopped, so not every engine may have been timed");
    return stopped_ending();
  }
  return {all_passed(trials) ? Ending::done : Ending::failed};
}

}  // namespace

Command devices_command() {
  return {.name = "devices",
          .summary = "List the vector targets and GPUs, and say what will search",
          .options = {report_format},
          .examples = {"devices"},
          .run = run_devices};
}

Command selftest_command() {
  return {.name = "selftest",
          .summary = "Test every backend and method on this machine",
          .options = {report_format},
          .examples = {"selftest"},
          .run = run_selftest};
}

Command bench_command() {
  return {.name = "bench",
          .summary = "Time every backend and method against the CPU reference",
          .options = {{"--burst", "B",
                       "The burst of the table whose hardest pass is timed (default: 15)"},
                      threads_option,
                      report_format},
          .examples = {"bench --burst 6 --format json"},
          .run = run_bench};
}

}  // namespace burstcode::commands
