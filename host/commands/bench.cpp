// `bench`: times every backend and method against the CPU reference.

#include <algorithm>

#include "commands/shared/searching.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

Ending run_bench(Call& call) {
  const int burst = call.number("--burst", {min_throughput_burst, max_throughput_burst}, 9);
  SearchOptions options = read_search_options(call);
  options.stop = call.catch_stop();
  BenchReport report{describe_machine(), measure_throughput(burst, options)};
  if (report.works.empty()) return stopped_ending(false);
  for (Throughput& work : report.works) {
    for (Trial& trial : work.trials) trial.problem = call.spell(trial.problem);
  }
  write_report(call.output(), report, call.format());
  if (call.stopped()) {
    call.note(Severity::warning, "stopped, so not every engine may have been timed");
    return stopped_ending();
  }
  const bool agree = std::ranges::all_of(report.works, all_passed, &Throughput::trials);
  return {agree ? Ending::done : Ending::failed};
}

}  // namespace

Command bench_command() {
  return {.name = "bench",
          .summary = "Time every backend and method against the CPU reference",
          .options = {{"--burst", "B", "The burst of the first search that is timed (default: 9)"},
                      threads_option,
                      report_format},
          .examples = {"bench --burst 6 --format json"},
          .run = run_bench};
}

}  // namespace burstcode::commands
