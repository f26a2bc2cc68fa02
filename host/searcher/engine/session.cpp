// The calling thread's part in a search, while the workers do the computing.
#include "searcher/engine/session.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "burstcode/errors.h"
#include "common/conditions.h"
#include "common/math/factoring.h"
#include "common/system/hardware.h"
#include "searcher/engine/scheduler.h"

namespace burstcode {
namespace {

using namespace std::chrono_literals;

constexpr auto watch_interval = 50ms;
constexpr auto report_interval = 100ms;
constexpr auto save_interval = 2s;

/// A job smaller than this takes one core about a second, which is what it costs to start and test
/// a GPU.
constexpr double gpu_worthy_work = 1e9;

void tell(const OnCode& on_code, const Findings& news, int burst) {
  for (const Finding& finding : news) {
    if (on_code) on_code(code_of(finding, burst));
  }
}

/// `backend = cuda` uses no CPU thread, while `devices` asks for CUDA and leaves `threads` as it
/// is.
SearchOptions as_workers_take_them(SearchOptions options) {
  if (options.backend == Backend::cuda) options.threads = 0;
  if (options.backend == Backend::automatic && !options.devices.empty())
    options.backend = Backend::cuda;
  return options;
}

}  // namespace

PassReport report_of(const PassSpec& spec) {
  return {.burst = spec.burst,
          .degree = spec.degree,
          .aim = spec.aim->name,
          .conditions = spec.conditions,
          .cells = spec.goals.size()};
}

Session::Session(const Job& job, const SearchOptions& options)
    : options_(as_workers_take_them(options)),
      plan_(options.method),
      workers_(options_,
               options.cluster != nullptr ? options.cluster->local_share()
                                          : MachineShare{available_threads()},
               scheduler_) {
  validate(options);
  if (options.backend == Backend::cuda && (options.threads > 0 || !options.vector_target.empty())) {
    note(
        Severity::warning,
        "`backend = cuda` searches on GPUs alone, so `threads` and `vector_target` have no effect");
  }
  if (options_.backend == Backend::cuda) workers_.start_gpus();
  if (options_.checkpoint.empty()) return;
  if (options_.forecast != nullptr) {
    options_.forecast->done = share_saved(options_.checkpoint, job);
    return;
  }
  checkpoint_ = std::make_unique<Checkpoint>(options_.checkpoint, job);
  if (checkpoint_->resumed()) note(Severity::info, "resuming from " + options_.checkpoint);
  if (!checkpoint_->why_unlocked().empty()) {
    note(
        Severity::warning,
        fmt::format("checkpoint {} is saved without a lock, since its file system gives none ({}). "
                    "Two runs that use it at once would lose each other's work",
                    options_.checkpoint, checkpoint_->why_unlocked()));
  }
}

Session::~Session() {
  if (attached_) options_.cluster->detach();
}

void Session::note(Severity severity, const std::string& text) const {
  if (options_.on_note) options_.on_note(severity, text);
}

double Session::seconds() const {
  return seconds_since(start_);
}

void Session::start_workers() {
  workers_.start_threads();
  if (options_.cluster == nullptr || attached_) return;
  workers_.start_gpus();
  other_ranks_ = options_.cluster->attach(scheduler_, options_);
  attached_ = true;
}

void Session::start_gpus_if_worthy() {
  if (options_.backend == Backend::cpu || seconds() < next_gpu_question_) return;
  next_gpu_question_ = 2 * seconds();
  if (work_left_in_pass() + plan_.later_work() < gpu_worthy_work) return;
  next_gpu_question_ = std::numeric_limits<double>::infinity();
  workers_.start_gpus();
}

void Session::expect(JobPlan::Passes passes) {
  plan_.expect([this, passes = std::move(passes)] {
    std::vector<PassSpec> specs = passes();
    // A cyclic pass has only a few divisors to try.
    std::erase_if(specs, [this](const PassSpec& spec) {
      return (spec.conditions.cyclic && spec.aim->keeps_its_goals) || (known_ && known_(spec));
    });
    return specs;
  });
}

PassResult Session::run(const PassSpec& spec, const OnCode& on_code, Score to_beat) {
  const double began = seconds();
  PassReport report = report_of(spec);
  const OnCode counting = [&](const Code& code) {
    if (spec.aim == &Aim::every) ++report.found;
    if (on_code) on_code(code);
  };
  report.source = PassReport::Source::catalogue;
  std::optional<PassResult> result;
  try {
    result = try_known(spec, counting);
    if (!result) {
      for (const Goal goal : spec.goals)
        require_provable({goal.length, spec.burst, goal.wrap}, spec.degree, spec.conditions);
      report.source = PassReport::Source::divisors;
      result = try_divisors(spec, counting);
    }
    if (!result) result = resume(saved_record(spec), counting, to_beat, report);
  } catch (const ScanCancelled&) {
    result.emplace();
  }
  if (result->divisors) report.candidates = *result->divisors;
  report.found += result->findings.size();
  report.complete = result->complete;
  has_unfinished_pass_ = has_unfinished_pass_ || !result->complete;
  report.seconds = seconds() - began;
  if (options_.on_pass) options_.on_pass(report);
  return *result;
}

bool Session::has_begun(const PassSpec& spec) const {
  return checkpoint_ && !checkpoint_->saved().find(spec).done.empty();
}

PassRecord Session::saved_record(const PassSpec& spec) const {
  if (!checkpoint_) return {spec, {}, {}};
  const ScanProgress patience = patience_for(spec);
  PassRecord record = checkpoint_->find(spec, patience);
  for (Finding& finding : record.findings)
    finding.score = score_of(spec, finding.generator, unscored, patience);
  return record;
}

std::optional<PassResult> Session::try_known(const PassSpec& spec, const OnCode& on_code) {
  const auto findings = known_ ? known_(spec) : std::nullopt;
  if (!findings) return std::nullopt;
  consulted_ = true;
  for (const Finding& finding : *findings) {
    if (!fills(spec, finding.generator, finding.goal, patience_for(spec)))
      throw RunError(
          fmt::format("the catalogue's generator {} fails the verifier. Please report this, and "
                      "use `compute`",
                      to_hex(finding.generator)));
  }
  tell(on_code, *findings, spec.burst);
  return PassResult{.findings = *findings, .complete = true};
}

/// Divisors of x^n + 1 are usually so few that the verifier can take each in turn.
std::optional<PassResult> Session::try_divisors(const PassSpec& spec, const OnCode& on_code) {
  if (!spec.conditions.cyclic || !spec.aim->keeps_its_goals) return std::nullopt;
  const std::unique_ptr<Collector> collector = spec.aim->make_collector(spec, false);
  const ScanProgress patience = patience_for(spec);
  PassResult result{.findings = {}, .complete = true};
  for (const Goal goal : spec.goals) {
    const auto divisors = cyclic_generators(goal.length, spec.degree);
    if (!divisors) return std::nullopt;
    result.divisors = divisors->size();
    for (const std::uint64_t divisor : *divisors) {
      result.complete = may_search() && (!work_limit_ || work_limit_->allows_divisor(spec, goal));
      if (!result.complete) break;
      try {
        // Most fail with no wrap too, and that test is quicker.
        if (goal.wrap > 1 && !fills(spec, divisor, {goal.length, 1}, patience)) continue;
        if (!fills(spec, divisor, goal, patience)) continue;
        collector->add({divisor, goal, score_of(spec, divisor, collector->to_beat(), patience)});
      } catch (const ScanCancelled&) {
        result.complete = false;
        break;
      }
      tell(on_code, collector->take_news(candidate_count(spec.degree)), spec.burst);
      if (spec.aim->ends_at_first) break;
    }
    if (!result.complete) break;
  }
  result.findings = collector->result(candidate_count(spec.degree));
  return result;
}

PassResult Session::resume(const PassRecord& record, const OnCode& on_code, Score to_beat,
                           PassReport& report) {
  const PassSpec& spec = record.spec;
  if (options_.method == Method::gray &&
      (spec.degree > max_narrow_degree || spec.conditions.detect != 0))
    throw InputError("`method = gray` takes degrees up to 63, and no `detect`");
  Pass pass(record, options_.method, checkpoint_ != nullptr);
  pass.must_beat(to_beat);
  if (work_limit_ && is_counted(spec)) pass.end_before(work_limit_->end_for(spec));
  plan_.begin(spec);
  const bool is_resumed = !record.done.empty();
  report.source =
      is_resumed && pass.finished() ? PassReport::Source::checkpoint : PassReport::Source::search;
  report.resumed = is_resumed ? pass.candidates_done() : 0;
  const double began = seconds();
  const double work_before = scheduler_.totals().work;
  // After a stop the workers must not see the pass, or its result would depend on how much of it
  // they happened to do before it was taken back.
  const bool searches = !pass.finished() && may_search();
  if (searches) pass = search(std::move(pass), spec, on_code);
  if (work_limit_ && is_counted(spec)) work_limit_->charge(pass);
  plan_.end(std::min(pass.frontier(), pass.needed()));
  report.candidates = pass.candidates_done();
  if (searches) report.engine = engine();
  tell(on_code, pass.take_news(), spec.burst);
  if (checkpoint_) checkpoint_->update(pass.record());
  if (checkpoint_ && !pass.finished())
    checkpoint_->set_share(share_done(pass.frontier(), work_left(pass)));
  PassResult result{pass.result(), pass.is_settled(), pass.frontier()};
  if (result.complete && !spec.sample && spec.degree > max_narrow_degree + 1 &&
      pass.frontier() == candidate_count(spec.degree))
    throw RunError("the first 2^63 generators have been tried, and a search goes no further");
  result.seconds = seconds() - began;
  result.work_a_second = (scheduler_.totals().work - work_before) / std::max(result.seconds, 1e-6);
  note(Severity::detail,
       fmt::format("burst {}, degree {}: {} of {} cells filled, {} candidates, {:.3f} s",
                   spec.burst, spec.degree, result.findings.size(), spec.goals.size(),
                   pass.frontier(), result.seconds));
  return result;
}

Pass Session::search(Pass start, const PassSpec& spec, const OnCode& on_code) {
  start_workers();
  scheduler_.start(std::move(start));
  bool has_seen_enough = false;
  try {
    has_seen_enough = watch(spec, on_code);
  } catch (const WrongAnswer& error) {
    scheduler_.end();
    end_with_wrong_answer(error);
  } catch (...) {
    // Nothing is saved here: the work since the last save may come from a faulty device.
    scheduler_.end();
    throw;
  }
  Pass pass = scheduler_.end();
  if (has_seen_enough) make_forecast(pass);
  return pass;
}

/// Only samples of a GPU's decisions are checked, so a fault may have spoilt any number of ranges
/// before it was caught. A checkpoint does not say who did a range, so the whole run's must go.
void Session::end_with_wrong_answer(const WrongAnswer& error) {
  if (!checkpoint_) throw WrongAnswer(error);
  throw WrongAnswer(fmt::format("{}. {}", error.what(), checkpoint_->undo_run()));
}

bool Session::watch(const PassSpec& spec, const OnCode& on_code) {
  double began = seconds();
  double work_before = scheduler_.totals().work;
  while (may_search()) {
    scheduler_.wait(watch_interval);
    // The pace is taken from the last time that work came back. A batch with much to verify may
    // take seconds, and counting those before it returns would make the pace look too low.
    const Timing now{scheduler_.totals().work, seconds()};
    if (now.work > last_gain_.work) last_gain_ = now;
    const bool have_joined = workers_.admit_gpus();
    if (have_joined) paced_from_ = last_gain_ = now;
    // The rate says little until the GPUs have joined.
    if (have_joined || workers_.awaits_gpus()) {
      began = now.seconds;
      work_before = now.work;
    }
    if (spec.aim->ends_at_first &&
        is_hopeless(scheduler_.totals().work - work_before, seconds() - began))
      break;
    bool finished = false;
    const Findings news = scheduler_.with_pass([&finished](Pass& pass) {
      finished = pass.finished();
      return pass.take_news();
    });
    tell(on_code, news, spec.burst);
    if (checkpoint_ && Clock::now() - last_save_ >= save_interval) save_periodically();
    if (options_.on_progress && Clock::now() - last_report_ >= report_interval) report(spec);
    if (finished) break;
    start_gpus_if_worthy();
    // A job with a limit on its work is timed by running it, since that takes only seconds.
    if (options_.forecast != nullptr && !is_counted(spec) && can_forecast()) return true;
  }
  return false;
}

double Session::work_left_in_pass() {
  return scheduler_.with_pass([](Pass& pass) { return work_left(pass); });
}

double Session::share_done(std::uint64_t frontier, double work_left) {
  return share_done_ = std::max(share_done_, plan_.share_done(frontier, work_left));
}

double Session::pace() const {
  return (last_gain_.work - paced_from_.work) /
         std::max(last_gain_.seconds - paced_from_.seconds, 1e-6);
}

/// A fault that spoils few of a GPU's decisions may take a second's samples to show, and the run
/// may crash or be killed before that. So a GPU's work goes into the file only one save later.
void Session::save_periodically() {
  last_save_ = Clock::now();
  PassRecord record = scheduler_.with_pass([](Pass& pass) { return pass.record(); });
  checkpoint_->set_share(share_done(record.done.begin()->second, work_left_in_pass()));
  checkpoint_->update(std::move(record));
  if (workers_.has_gpus() || (attached_ && options_.backend != Backend::cpu)) {
    checkpoint_->save_one_behind();
  } else {
    checkpoint_->save();
  }
}

void Session::report(const PassSpec& spec) {
  last_report_ = Clock::now();
  if (pace() <= 0) return;
  Progress progress{.burst = spec.burst,
                    .degree = spec.degree,
                    .candidates_per_second = scheduler_.totals().candidates / seconds(),
                    .seconds = seconds()};
  const double left = work_left_in_pass();
  const std::uint64_t frontier = scheduler_.with_pass([&](Pass& pass) {
    progress.degree_fraction = pass.fraction_done();
    return pass.frontier();
  });
  progress.fraction = share_done(frontier, left);
  progress.seconds_left = (left + plan_.later_work()) / pace();
  progress.seconds_left = std::max(progress.seconds_left - (progress.seconds - last_gain_.seconds),
                                   progress.seconds_left / 4);
  progress.seconds_left =
      std::min(progress.seconds_left, std::max(time_limit_ - progress.seconds, 0.0));
  options_.on_progress(progress);
}

void Session::finish(const std::optional<Code>& answer) {
  try {
    // Asking for a GPU that is not there must fail, even if the answer came without it.
    while (options_.backend == Backend::cuda && workers_.awaits_gpus() && may_search())
      workers_.admit_gpus(watch_interval);
    scheduler_.require_right_answers();
  } catch (const WrongAnswer& error) {
    end_with_wrong_answer(error);
  }
  if (options_.forecast != nullptr) {
    if (has_forecast()) return;
    options_.forecast->candidates += scheduler_.totals().candidates;
    options_.forecast->engine = engine();
    return;
  }
  if (checkpoint_ && !has_unfinished_pass_ && !stopped()) checkpoint_->set_complete(answer);
  try {
    if (checkpoint_) checkpoint_->save();
    if (checkpoint_ && stopped())
      note(Severity::info, "to go on from " + options_.checkpoint + ", run the same command again");
  } catch (const RunError& error) {
    // The results are in hand, and must still reach the caller.
    note(Severity::warning,
         fmt::format("{}. The work of the last {:.0f} s or so is lost to the checkpoint, which is "
                     "as it was before that",
                     error.what(), std::ceil(seconds_since(last_save_))));
  }
  if (workers_.description().empty()) return;
  note(Severity::info, fmt::format("{:.0f} candidates in {:.2f} s on {}",
                                   scheduler_.totals().candidates, seconds(), engine()));
}

}  // namespace burstcode
