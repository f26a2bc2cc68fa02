// Runs the question that the query asks, and completes its result.
#include "design/run.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/reach.h"
#include "math/scattered.h"
#include "math/span_scan.h"
#include "math/table_shape.h"
#include "system/text.h"

namespace burstcode {
namespace {

bool gives_size(const DesignQuery& query) {
  return (query.length || query.data_bits) && query.check_bits && query.burst;
}

/// Fire's theorem covers the burst and the detection span. It says nothing of a wrap in a shortened
/// block, or of other conditions, so those are checked, if that is quick.
bool fire_code_serves(const Code& code, Conditions conditions, const ScanProgress& progress) try {
  if (steps_to_prove(code.cell, code.check_bits(), conditions) > work_a_core_second) return false;
  if (code.cell.wrap > 1) return holds_with(code, conditions, progress);
  conditions.detect = 0;
  return faults_of(code, conditions, progress).empty();
} catch (const ScanCancelled&) {
  return false;
}

void add_risks(DesignResult& result, const Code& code, const ScanProgress& progress) {
  const DesignQuery& query = result.query;
  int span = std::max(code.cell.burst, result.detect);
  Risks& risks = result.risks.emplace(Risks{
      code.cell, {std::max({3, query.conditions.distance, query.conditions.detect_errors + 2})}});
  try {
    StepBudget budget(progress);
    risks.scattered = {count_scattered({code}, 2, budget)};
    const Distance found =
        distance_of(code.generator, code.cell.length, StepBudget(progress, steps_for_distance));
    if (found.weight >= risks.distance.weight) risks.distance = found;
    span = detection_span(code, max_degree, progress);
  } catch (const ScanCancelled&) {
    result.detection_span_exact = false;
  }
  result.safety = safety_with(code, span);
  const std::int64_t bits =
      query.data_bits.value_or(query.guard ? *query.guard + 1 : code.cell.length);
  result.fire = fire_code(bits, query.data_bits.has_value(), code.cell.burst, result.detect);
  result.reed_solomon = reed_solomon(code.data_bits(), true, code.cell.burst);
}

}  // namespace

DesignRun::DesignRun(const DesignSteps& steps, const SearchOptions& options, OnCode on_improvement)
    : session(steps.job(), options), steps_(steps), on_improvement_(std::move(on_improvement)) {
  session.consult([&steps](const PassSpec& spec) { return steps.from_catalogue(spec); });
}

Outcome DesignRun::attempt(Step step) {
  Refutation none{steps_.cell_at(step), step.check_bits, steps_.query().conditions};
  if (steps_.is_excluded(step)) return {.refuted = none};
  const PassResult pass = session.run(steps_.pass_at(step));
  if (!pass.findings.empty()) {
    const Code code = code_of(pass.findings.front(), step.burst);
    offer(code);
    return {.code = code};
  }
  none.divisors = pass.divisors;
  if (pass.complete) return {.refuted = none};
  return {.unfinished =
              Unfinished{step, steps_.is_likely(step), seconds_for(steps_.work_at(step), pass)}};
}

bool DesignRun::seek_fallback(const PassSpec& spec) {
  // Which of these a job ran depends on its time limit, and a checkpoint does not say what that
  // was.
  if (session.is_replay()) return false;
  const PassResult pass = session.run(spec);
  if (!pass.findings.empty()) offer(code_of(pass.findings.front(), spec.burst));
  return pass.complete;
}

void DesignRun::offer(const Code& code) {
  if (!beats(code, leader_)) return;
  leader_ = code;
  if (on_improvement_) on_improvement_(code);
}

bool DesignRun::beats(const Code& code, const std::optional<Code>& other) const {
  const DesignQuery& query = steps_.query();
  if (!other) return true;
  if (query.guard)
    return has_higher_rate(code, *other) ||
           (!has_higher_rate(*other, code) && code.cell.length < other->cell.length);
  if (!query.check_bits) return code.check_bits() < other->check_bits();
  return query.burst ? code.cell.length > other->cell.length : code.cell.burst > other->cell.burst;
}

bool DesignRun::is_pressed(Step step) const {
  return steps_.work_at(step) > std::max(session.seconds_left(), 0.0) * work_a_core_second / 100;
}

void DesignRun::expect(const std::vector<PassSpec>& passes) {
  session.expect([passes] { return passes; });
  double work = 0;
  for (const PassSpec& spec : passes) work += steps_.work_in(spec);
  constexpr double seconds_a_day = 86'400;
  if (steps_.query().time_limit || work < seconds_a_day * work_a_core_second) return;
  session.note(Severity::warning,
               fmt::format("the proof would take one core about {}. With `time_limit` you get the "
                           "best code that is found by then; so does a stop",
                           duration(work / work_a_core_second)));
}

/// The forecast of work can be too low, but what a pass has not found takes longer than it has run.
std::optional<double> seconds_for(double work, const PassResult& unfinished) {
  if (unfinished.work_a_second <= 0 || work <= 0) return std::nullopt;
  return std::max({work / unfinished.work_a_second, unfinished.seconds, 1.0});
}

std::pair<DesignResult, Proof> prove(const DesignQuery& query, const SearchOptions& options,
                                     const OnCode& on_improvement, TimeLimit use) {
  const DesignSteps steps(query, options.method);
  DesignRun run(steps, options, on_improvement);
  const double limit = query.time_limit.value_or(HUGE_VAL);
  const bool is_shared = use == TimeLimit::shared;
  const bool chooses_later = query.prefer != Prefer::smallest && !gives_size(query);
  run.session.limit_time(is_shared && chooses_later ? limit / 3 : limit);
  const int burst = query.burst.value_or(0);
  Proof proof = query.guard         ? highest_rate(steps, run, burst, *query.guard)
                : gives_size(query) ? given_size(steps, run, {burst, *query.check_bits})
                : !query.check_bits ? fewest_check_bits(steps, run, burst)
                : !query.burst      ? longest_burst(steps, run, *query.check_bits)
                                    : longest_block(steps, run, {burst, *query.check_bits});
  const bool proof_was_stopped = proof.unfinished && run.session.stopped();
  run.session.limit_time(is_shared ? limit : proof.unfinished ? 2 * limit : HUGE_VAL);

  // A scan of the longest blocks takes seconds, so it too must end soon after the time limit.
  const auto until_the_limit =
      ScanProgress::cancelled_if([&run] { return run.session.seconds_left() < -0.5; });
  DesignResult result;
  result.query = steps.query();
  if (proof.unfinished) {
    if (run.leader() && run.beats(*run.leader(), proof.code)) proof.code = run.leader();
    const std::optional<Code> fire = best_fire_code(steps);
    result.from_fire = fire && run.beats(*fire, proof.code) &&
                       fire_code_serves(*fire, result.query.conditions, until_the_limit);
    if (result.from_fire) proof.code = fire;
    result.seconds_for_better = proof.unfinished->seconds;
  }
  if (proof.code && !proof.ranking && query.prefer != Prefer::smallest && !run.session.stopped()) {
    const Code found = *proof.code;
    PassSpec spec = steps.pass_at({found.cell.burst, found.check_bits()});
    spec.goals = {goal_of(found.cell)};
    const Choice choice = choose(run.session, spec, query.prefer, found);
    result.from_fire = result.from_fire && choice.code == found;
    proof.code = choice.code;
    proof.ranking = choice.ranking;
  }
  run.session.finish();
  const bool choice_was_stopped = query.prefer != Prefer::smallest && proof.code &&
                                  run.session.stopped() &&
                                  !(proof.ranking && proof.ranking->all_ranked);
  result.code = proof.code;
  result.ranking = proof.ranking;
  result.detect = result.query.conditions.detect;
  result.from_catalogue = run.session.consulted() || proof.has_bound_from_catalogue;
  result.complete = !proof_was_stopped && !choice_was_stopped;
  result.out_of_time = proof.unfinished && !proof_was_stopped;
  result.optimal =
      proof.code && !proof.unfinished && !proof.is_at_limit && proof.sought != Proof::generator;
  if (proof.bound && *proof.bound <= INT64_MAX)
    result.bound = static_cast<std::int64_t>(*proof.bound);
  if (const auto bits = query.data_bits ? query.data_bits : query.length; bits && query.burst)
    result.reed_solomon = reed_solomon(*bits, query.data_bits.has_value(), burst);
  if (proof.code) add_risks(result, *proof.code, until_the_limit);
  return {result, proof};
}

}  // namespace burstcode
