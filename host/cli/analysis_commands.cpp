// The commands that report on a polynomial, a file or the machine.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "burstcode/errors.h"
#include "cli/command.h"
#include "cli/invocation.h"
#include "formats/write/text_reports.h"

namespace burstcode::cli {
namespace {

OnFraction watcher(const Invocation& call) {
  return [&console = call.console()](double fraction) { console.set_fraction(fraction); };
}

int status_of(const std::vector<Trial>& trials) {
  return std::all_of(trials.begin(), trials.end(), [](const Trial& trial) { return trial.passed; })
             ? exit_done
             : exit_failed;
}

}  // namespace

int run_check(Invocation& call) {
  const CheckReport report = call.check(watcher(call));
  write_report(std::cout, report, call.format());
  return report.collision ? exit_no : exit_done;
}

int run_profile(Invocation& call) {
  write_report(std::cout, call.profile(watcher(call)), call.format());
  return exit_done;
}

int run_verify(Invocation& call) {
  CodeFile file;
  call.read_file([&](std::istream& input) { file = read_codes(input); });
  const VerifyReport report = call.verify(std::move(file), call.start_searching());
  call.console().clear_bar();
  write_report(std::cout, report, call.format());
  std::cout.flush();
  // A row that cannot be read is not proved wrong.
  const auto unreadable =
      std::find_if(report.file.rows.begin(), report.file.rows.end(),
                   [](const ClaimedCode& row) { return !row.unreadable.empty(); });
  if (report.verification.complete && unreadable != report.file.rows.end()) {
    call.console().error(
        fmt::format("{}, {}: {}", call.text("FILE"), unreadable->place, unreadable->unreadable));
    return exit_usage;
  }
  return call.conclude(report.verification.complete,
                       report.verification.failures.empty() ? exit_done : exit_no);
}

int run_devices(Invocation& call) {
  write_report(std::cout, try_machine(), call.format());
  return exit_done;
}

int run_selftest(Invocation& call) {
  const CudaStatus cuda = describe_machine().cuda;
  if (cuda.gpus.empty()) call.console().note(Severity::info, "CUDA is skipped: " + cuda.problem);
  const std::vector<Trial> trials = self_test();
  write_report(std::cout, trials, call.format());
  return status_of(trials);
}

int run_bench(Invocation& call) {
  const int burst = call.number("--burst", {min_throughput_burst, max_throughput_burst}, 9);
  SearchOptions options;
  options.threads = call.number("--threads", {1, max_threads});
  options.on_note = [&call](Severity severity, const std::string& note) {
    call.console().note(severity, note);
  };
  const BenchReport report{describe_machine(), measure_throughput(burst, options)};
  write_report(std::cout, report, call.format());
  int status = exit_done;
  for (const Throughput& work : report.works) status = std::max(status, status_of(work.trials));
  return status;
}

}  // namespace burstcode::cli
