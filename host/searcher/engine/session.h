// Runs the passes of one job: chooses the backend, reports progress, saves and resumes.
#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "burstcode/code.h"
#include "burstcode/planning.h"
#include "searcher/engine/checkpoint.h"
#include "searcher/engine/job_plan.h"
#include "searcher/engine/local_workers.h"
#include "searcher/engine/scheduler.h"
#include "searcher/engine/work_limit.h"

namespace burstcode {

struct PassResult {
  Findings findings;  ///< As the aim has them.
  bool complete = false;
  std::uint64_t candidates = 0;  ///< How far the pass got, reversals counted.
  double work_a_second = 0;
  double seconds = 0;
  std::optional<std::size_t> divisors{};  ///< How many were tried, if no other generator was.
};

using OnCode = std::function<void(const Code&)>;

inline Code code_of(const Finding& finding, int burst) {
  return {finding.generator, {finding.goal.length, burst, finding.goal.wrap}};
}

inline Goal goal_of(const Cell& cell) {
  return {static_cast<int>(cell.length), cell.wrap};
}

/// It has only what the pass asks.
PassReport report_of(const PassSpec& spec);

/// A job is a fixed sequence of passes, each chosen from the results of those before. So a
/// resumed job simply runs again, and the checkpoint answers the passes that it already holds.
class Session {
 public:
  Session(const Job& job, const SearchOptions& options);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Says which passes will probably follow, for progress and forecasts. The function is called
  /// only when one of those needs it, and at any time until the next call of this.
  void expect(JobPlan::Passes passes);

  /// `on_code` hears the news of the aim. For `to_beat`, see Pass::must_beat.
  PassResult run(const PassSpec& spec, const OnCode& on_code = {}, Score to_beat = unscored);

  /// Sets a limit in seconds from the session's start. A pass then ends, incomplete, at the limit.
  /// One that seeks the smallest code ends sooner if it has almost no chance of finding it in time.
  void limit_time(double seconds) { time_limit_ = seconds; }

  [[nodiscard]] double seconds_left() const { return time_limit_ - seconds(); }

  /// From now on, passes end incomplete once they have used up so much work. There must be no
  /// checkpoint.
  void limit_work(double work) { work_limit_.emplace(work); }
  [[nodiscard]] bool limits_work() const { return work_limit_.has_value(); }

  /// Goes on searching for the next moment even after a stop, so that a ranking has some generators
  /// to compare. A job that was stopped before it began still searches nothing.
  void defer_stop();

  /// For a scan of one of the pass's generators on the calling thread. If that may be slow, this
  /// ends it with ScanCancelled soon after a stop or the time limit.
  [[nodiscard]] ScanProgress patience_for(const PassSpec& spec) const;

  /// Whether the checkpoint has any of the pass.
  [[nodiscard]] bool has_begun(const PassSpec& spec) const;

  /// From now on, a pass is not run if `known` has its findings. They are verified all the same.
  void consult(std::function<std::optional<Findings>(const PassSpec&)> known) {
    known_ = std::move(known);
  }

  /// Whether any pass was answered in that way.
  [[nodiscard]] bool consulted() const { return consulted_; }

  void note(Severity severity, const std::string& text) const;

  /// Saves, and sums up the run. Call it once, when the job is done or has been stopped.
  void finish(const std::optional<Code>& answer = {});

  [[nodiscard]] bool stopped() const;

 private:
  struct Timing {
    double work = 0;
    double seconds = 0;
  };

  void start_workers();
  void start_gpus_if_worthy();
  std::optional<PassResult> try_known(const PassSpec& spec, const OnCode& on_code);
  std::optional<PassResult> try_divisors(const PassSpec& spec, const OnCode& on_code);
  [[nodiscard]] PassRecord saved_record(const PassSpec& spec) const;
  PassResult resume(const PassRecord& record, const OnCode& on_code, Score to_beat,
                    PassReport& report);
  Pass search(Pass start, const PassSpec& spec, const OnCode& on_code);
  [[noreturn]] void end_with_wrong_answer(const WrongAnswer& error);
  [[nodiscard]] bool may_search() const {
    return (!stopped() || seconds() < heeds_stop_from_) && seconds_left() > 0 && !has_forecast();
  }
  [[nodiscard]] bool is_counted(const PassSpec& spec) const {
    return work_limit_ && WorkLimit::applies_to(spec);
  }

  /// True if it ended because a dry run has seen enough for its forecast.
  bool watch(const PassSpec& spec, const OnCode& on_code);
  bool can_forecast();
  void make_forecast(const Pass& pass);
  [[nodiscard]] bool has_forecast() const {
    return options_.forecast != nullptr && !options_.forecast->measured;
  }
  Timing time_sample(PassSpec spec, const ForecastRange& range, double place, double likely_pace);
  Timing time_indices(const PassSpec& spec, std::uint64_t begin, std::uint64_t end);

  /// Of the whole job, if the current pass has got so far. It never falls.
  double share_done(std::uint64_t frontier, double work_left);
  [[nodiscard]] double work_left_in_pass();

  /// In a second, since the last workers joined. It is 0 until some has come back.
  [[nodiscard]] double pace() const;
  [[nodiscard]] std::string engine() const { return workers_.description() + other_ranks_; }
  void save_periodically();
  void report(const PassSpec& spec);
  bool is_hopeless(double work_done, double seconds_taken);
  [[nodiscard]] double seconds() const;

  SearchOptions options_;
  JobPlan plan_;
  std::unique_ptr<Checkpoint> checkpoint_;
  Scheduler scheduler_;
  LocalWorkers workers_;
  std::function<std::optional<Findings>(const PassSpec&)> known_;
  bool consulted_ = false;
  bool has_unfinished_pass_ = false;
  bool attached_ = false;
  std::string other_ranks_;  ///< Their description.
  double time_limit_ = std::numeric_limits<double>::infinity();
  std::optional<WorkLimit> work_limit_;
  bool began_stopped_ = options_.stop != nullptr && *options_.stop;
  double heeds_stop_from_ = 0;
  mutable double stop_seen_ = std::numeric_limits<double>::infinity();
  Timing paced_from_;  ///< The work and the time when the last workers joined.
  Timing last_gain_;   ///< The same, when more work last came back.
  double share_done_ = 0;
  double next_gpu_question_ = 0.05;  ///< In seconds. A job that ends sooner is never forecast.
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_save_ = start_;
  Clock::time_point last_report_ = start_;
};

}  // namespace burstcode
