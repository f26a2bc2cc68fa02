// `bench`: times every backend and method against the CPU reference.
#include <fmt/format.h>

#include <algorithm>

#include "commands/shared/machine.h"
#include "commands/shared/searching.h"
#include "formats/write/grid.h"

namespace burstcode {

void write_data(std::ostream& out, const BenchReport& report, Format format) {
  Json trials = Json::array();
  bool agree = true;
  for (const Throughput& work : report.works) {
    for (const Trial& trial : work.trials) {
      Json& item = trials.emplace_back(commands::trial_json(trial));
      item.update(
          {{"work", work.work},
           {"candidates", trial.candidates},
           {"candidates_per_second", trial.candidates_per_second},
           {"reference", work.trials.front().engine},
           {"ratio", trial.candidates_per_second / work.trials.front().candidates_per_second}});
      agree = agree && trial.passed;
    }
  }
  write(out, format,
        {{"machine", commands::machine_json(report.machine)}, {"agree", agree}, {"trials", trials}},
        trials,
        {"work", "engine", "passed", "seconds", "candidates_per_second", "reference", "ratio"});
}

namespace commands {
namespace {

void write_text(std::ostream& out, const BenchReport& report) {
  write_machine_text(out, report.machine);
  for (const Throughput& work : report.works) {
    out << fmt::format("\n{} candidates: {}\n", work.candidates, work.work);
    Grid grid(out, Format::text, {"seconds", "candidates/s", "ratio", "answers", "engine"});
    const Trial& reference = work.trials.front();
    for (const Trial& trial : work.trials) {
      grid.add(
          {fmt::format("{:.4f}", trial.seconds), fmt::format("{:.3g}", trial.candidates_per_second),
           fmt::format("{:.1f}", trial.candidates_per_second / reference.candidates_per_second),
           &trial == &reference ? "reference"
           : trial.passed       ? "agree"
                                : "FAILED",
           trial.passed ? trial.engine : trial.engine + ": " + trial.problem});
    }
    grid.finish();
  }
}

Ending run_bench(Call& call) {
  const int burst = call.number("--burst", {min_throughput_burst, max_throughput_burst}, 9);
  const BenchReport report{describe_machine(),
                           measure_throughput(burst, read_search_options(call))};
  call.format() == Format::text ? write_text(call.output(), report)
                                : write_data(call.output(), report, call.format());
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

}  // namespace commands
}  // namespace burstcode
