// Times each engine on about a second of work, and compares what they find.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "engine/session.h"
#include "filters/cpu/filters.h"
#include "machine/engines.h"
#include "system/limits.h"

namespace burstcode {
namespace {

/// What an engine found among the candidates with indices below `end`.
struct Answers {
  std::uint64_t end = 0;
  std::vector<Finding> findings;
};

bool agree(Answers left, Answers right, int degree) {
  const auto beyond = [degree, end = std::min(left.end, right.end)](const Finding& finding) {
    return index_of(finding.generator, degree) >= end;
  };
  std::erase_if(left.findings, beyond);
  std::erase_if(right.findings, beyond);
  return left.findings == right.findings;
}

/// Runs the first `size` candidates of the pass, or all of it as often as it goes into that.
Answers run_for(Session& session, const PassSpec& spec, double size, Trial& trial) {
  const auto all = static_cast<double>(candidate_count(spec.degree));
  const auto start = Clock::now();
  Answers answers{static_cast<std::uint64_t>(std::min(size, all)), {}};
  trial.candidates = 0;
  do {
    const PassResult result = session.run_start(spec, answers.end);
    if (!result.complete) throw RunError("stopped");
    answers.findings = result.findings;
    // Only half of a whole pass is really filtered, since the rest are reversals, but nearly all of
    // its early candidates are. So a start is credited as the share of the work that it is.
    const auto end = static_cast<double>(answers.end);
    trial.candidates += static_cast<std::uint64_t>(end * (2 - end / all));
    size -= all;
  } while (size >= all / 2);
  trial.seconds = seconds_since(start);
  trial.candidates_per_second = static_cast<double>(trial.candidates) / trial.seconds;
  return answers;
}

/// Ever larger runs warm the engine up, and say how large the timed one should be.
Answers time_engine(const PassSpec& spec, const SearchOptions& engine, Trial& trial) {
  constexpr double timed_seconds = 1;
  Session session({"bench"}, engine);
  // A pass skips the candidates below half of this size, so a smaller run would be empty.
  double size = std::ldexp(1.0, spec.burst);
  run_for(session, spec, size, trial);
  do {
    size *= trial.seconds < timed_seconds / 50 ? 4 : 1.5;
    run_for(session, spec, size, trial);
  } while (trial.seconds < timed_seconds / 5);
  return run_for(session, spec, size * std::max(1.0, timed_seconds / trial.seconds), trial);
}

bool is_stopped(const SearchOptions& options) {
  return options.stop != nullptr && *options.stop;
}

Throughput compare(int burst, const std::vector<SearchOptions>& engines,
                   const SearchOptions& base) {
  // Like the hardest pass of a table: some cells have codes, and the longest has none.
  PassSpec spec{.burst = burst, .degree = 2 * burst + 3, .aim = &Aim::smallest};
  std::vector<int> lengths = {4 * burst, 5 * burst, 7 * burst, std::max(160, 9 * burst)};
  for (const int length : lengths) spec.goals.push_back({length, burst});
  Throughput result{fmt::format("burst and wrap {}, degree {}, lengths {}", burst, spec.degree,
                                fmt::join(lengths, ", ")),
                    candidate_count(spec.degree),
                    {}};
  Answers furthest;
  for (const SearchOptions& engine : engines) {
    Trial& trial = result.trials.emplace_back();
    trial.engine = label_of(engine);
    if (base.on_note) base.on_note(Severity::info, "timing " + trial.engine);
    try {
      const Answers answers = time_engine(spec, engine, trial);
      if (!agree(answers, furthest, spec.degree)) {
        trial.problem = "its codes differ from those of the engines before it";
      } else if (answers.end > furthest.end) {
        furthest = answers;
      }
    } catch (const RunError& error) {
      if (is_stopped(base)) {
        result.trials.pop_back();
        break;
      }
      if (result.trials.size() == 1) throw;
      trial = {trial.engine, false, error.what()};
    }
    trial.passed = trial.problem.empty();
  }
  return result;
}

}  // namespace

std::vector<Throughput> measure_throughput(int burst, const SearchOptions& options) {
  validate(options);
  require_range("the benchmark's burst", burst, min_throughput_burst, max_throughput_burst);
  std::vector<SearchOptions> all = engines(Method::gray, {""}, options);
  for (const SearchOptions& engine : engines(Method::lattice, lattice_targets(), options))
    all.push_back(engine);
  std::vector<Throughput> works = {compare(burst, all, options)};
  if (!is_stopped(options))
    works.push_back(compare(burst + 9, engines(Method::lattice, {""}, options), options));
  std::erase_if(works, [](const Throughput& work) { return work.trials.empty(); });
  return works;
}

}  // namespace burstcode
