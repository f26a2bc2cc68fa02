// --dry-run and --record, for every command that searches.
#include "burstcode/planning.h"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "cli/commands/shared/searching.h"
#include "common/system/text.h"
#include "formats/write/run_reports.h"
#include "searcher/engine/checkpoint.h"
#include "searcher/machine/engines.h"

namespace burstcode::commands {
namespace {

Ending print_forecast(const Call& call, const std::function<void(const SearchOptions&)>& job,
                      const SearchOptions& options) {
  for (const char* option : {"--output", "--plot", "--record"}) {
    if (call.has(option))
      call.note(Severity::info, "`--dry-run` writes no file, so " + marked(option) + " is unused");
  }
  if (call.format() == Format::markdown || call.format() == Format::latex)
    call.note(Severity::info, "the forecast is in plain text");
  const std::optional<Forecast> expected = forecast(job, options);
  if (!expected) return stopped_ending(false);
  write_forecast(call.output(), *expected, call.format());
  return {};
}

/// A run that was stopped left a partial record, which has those before it too. A job that was
/// complete left a whole one. A whole record beside an unfinished job is of some other computation.
std::string earlier_runs(const Call& call, const SideFile& file, const SearchOptions& options) {
  const std::optional<SavedJob> saved = saved_job(options);
  const std::filesystem::path partial = file.partial_path();
  if (!saved || partial.empty()) return "[]";
  std::error_code unknown;
  if (is_regular_file(partial, unknown)) {
    std::ifstream stopped(partial);
    if (const auto runs = runs_in_record(stopped, saved->job)) return *runs;
    throw InputError(
        fmt::format("{} is not a record of this job, and this run's would take its place. Move it, "
                    "or give `--record` another name",
                    partial.string()));
  }
  std::ifstream whole(call.text("--record"));
  return saved->done.value_or(1) < 1 ? "[]" : runs_in_record(whole, saved->job).value_or("[]");
}

bool may_replace(const std::filesystem::path& partial, const std::string& job) {
  std::error_code unknown;
  if (!is_regular_file(partial, unknown)) return !exists(symlink_status(partial, unknown));
  std::ifstream there(partial);
  return runs_in_record(there, job).has_value();
}

/// A run may be killed, so its partial record is kept up to date as its checkpoint is.
void save_as_it_goes(SideFile& file, RunRecord& record, SearchOptions& options) {
  constexpr double interval = 10;
  if (options.checkpoint.empty() || file.partial_path().empty()) return;
  options.on_progress = [&, show = options.on_progress, start = Clock::now(),
                         next = 0.0](const Progress& progress) mutable {
    if (show) show(progress);
    record.seconds = seconds_since(start);
    if (record.seconds < next) return;
    next = record.seconds + interval;
    if (record.job.empty()) record.job = resumed_job(options).value_or(Job{}).text;
    if (record.job.empty() || !may_replace(file.partial_path(), record.job)) return;
    std::ostringstream text;
    write_record(text, record);
    try {
      file.save_partial(text.view());
    } catch (const RunError&) {
      // The search matters more, and the last write reports what is wrong.
      return;
    }
  };
}

}  // namespace

Ending run_searching(const Call& call, const std::string& command,
                     const std::function<void(const SearchOptions&)>& job,
                     const std::function<Ending(const SearchOptions&)>& answer) {
  SearchOptions options = read_search_options(call);
  options.stop = call.catch_stop();
  call.client().attach_to(options);
  if (call.has("--dry-run")) return print_forecast(call, job, options);
  if (!call.has("--record")) return answer(options);

  SideFile file(call, "--record");
  RunRecord record{.command = "burstcode " + command + call.typed_arguments(),
                   .started = std::chrono::system_clock::now(),
                   .earlier_runs = earlier_runs(call, file, options)};
  Call::Outcome& outcome = call.keep_outcome();
  options.on_pass = [&record](const PassReport& pass) { record.passes.push_back(pass); };
  save_as_it_goes(file, record, options);
  const Clock::time_point start = Clock::now();
  Ending ending = answer(options);
  record.seconds = seconds_since(start);
  record.complete = ending.whole;
  record.job = resumed_job(options).value_or(Job{}).text;
  record.verdict = outcome.verdict;
  record.result_sha256 = outcome.output.finish();
  const bool written =
      file.fill(ending.whole, [&](std::ostream& out) { write_record(out, record); });
  if (!written && ending.whole) ending.status = Ending::failed;
  return ending;
}

}  // namespace burstcode::commands
