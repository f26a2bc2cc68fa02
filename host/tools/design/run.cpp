// Runs the question that the query asks, and completes its result.
#include "tools/design/run.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/distance/scattered.h"
#include "common/system/text.h"
#include "common/table_shape.h"
#include "common/verifier/span_scan.h"
#include "searcher/lattice/math/reach.h"

namespace burstcode {
namespace {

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
  int span = std::max(code.cell.burst, query.conditions.detect);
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
  result.fire =
      fire_code(bits, query.data_bits.has_value(), code.cell.burst, query.conditions.detect);
  result.reed_solomon = reed_solomon(code.data_bits(), true, code.cell.burst);
}

}  // namespace

DesignRun::DesignRun(const DesignSteps& steps, const SearchOptions& options, OnCode on_improvement)
    : session(steps.job(), options), steps_(steps), on_improvement_(std::move(on_improvement)) {
  if (steps.is_counted()) session.limit_work(design_work);
  session.consult([&steps](const PassSpec& spec) { return steps.from_catalogue(spec); });
}

Outcome DesignRun::attempt(Step step) {
  Refutation none = steps_.refutation_of(steps_.cell_at(step), step.check_bits);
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
  const PassResult pass = session.run(spec);
  if (!pass.findings.empty()) offer(code_of(pass.findings.front(), spec.burst));
  return pass.complete;
}

void DesignRun::offer(const Code& code) {
  if (!beats(code, leader_)) return;
  leader_ = code;
  session.limit_time(seconds_with_code);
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
  if (steps_.is_counted() && WorkLimit::has_common_codes(steps_.pass_at(step))) return false;
  const double work =
      steps_.is_counted() ? design_work : session.seconds_left() * work_a_core_second;
  return steps_.work_at(step) > std::max(work, 0.0) / 100;
}

void DesignRun::expect(const std::vector<PassSpec>& passes) {
  std::vector<PassSpec> affordable;
  double work = 0;
  for (const PassSpec& spec : passes) {
    work += steps_.work_in(spec);
    if (!steps_.is_counted() || work <= design_work) affordable.push_back(spec);
  }
  session.expect([affordable] { return affordable; });
  constexpr double seconds_a_day = 86'400;
  if (steps_.is_counted() || steps_.query().time_limit || work < seconds_a_day * work_a_core_second)
    return;
  session.note(Severity::warning,
               "the proof would take one core about " + duration(work / work_a_core_second));
}

std::optional<double> DesignRun::seconds_for(double work, const PassResult& unfinished) const {
  if (work <= 0) return std::nullopt;
  // The forecast can be too low, but what a pass has not found takes longer than it has run.
  if (steps_.is_counted()) return std::round(std::max(work, design_work) / work_a_core_second);
  if (unfinished.work_a_second <= 0) return std::nullopt;
  return std::max({work / unfinished.work_a_second, unfinished.seconds, 1.0});
}

std::pair<DesignResult, Proof> prove(const DesignQuery& query, const SearchOptions& options,
                                     const OnCode& on_improvement) {
  const DesignSteps steps(query, options);
  DesignRun run(steps, options, on_improvement);
  const double limit = query.time_limit.value_or(HUGE_VAL);
  const bool chooses_later = steps.preference() != Prefer::smallest && !gives_size(query);
  constexpr double seconds_for_choice = 10;
  run.session.limit_time(limit);
  run.seconds_with_code = chooses_later ? std::max(limit / 3, limit - seconds_for_choice) : limit;
  const int burst = query.burst.value_or(0);
  Proof proof = query.guard         ? highest_rate(steps, run, burst, *query.guard)
                : gives_size(query) ? given_size(steps, run, {burst, *query.check_bits})
                : !query.check_bits ? fewest_check_bits(steps, run, burst)
                : !query.burst      ? longest_burst(steps, run, *query.check_bits)
                                    : longest_block(steps, run, {burst, *query.check_bits});
  const bool proof_was_stopped = proof.unfinished && run.session.stopped();
  run.session.limit_time(limit);
  const auto pass_for = [&steps](const Code& code) {
    PassSpec spec = steps.pass_at({code.cell.burst, code.check_bits()});
    spec.goals = {goal_of(code.cell)};
    return spec;
  };
  DesignResult result;
  result.query = steps.query();
  if (proof.unfinished) {
    if (run.leader() && run.beats(*run.leader(), proof.code)) proof.code = run.leader();
    const std::optional<Code> fire = best_fire_code(steps);
    result.from_fire =
        fire && run.beats(*fire, proof.code) &&
        fire_code_serves(*fire, result.query.conditions, run.session.patience_for(pass_for(*fire)));
    if (result.from_fire) proof.code = fire;
    if (result.from_fire && steps.preference() != Prefer::smallest)
      proof.ranking = {.prefer = steps.preference(), .is_cut_short = true};
    result.seconds_for_better = proof.unfinished->seconds;
  }
  if (proof.code && chooses_later) {
    const Code found = *proof.code;
    if (steps.is_counted()) run.session.limit_work(design_work);
    const Choice choice =
        choose(run.session, pass_for(found), steps.preference(), query.effort, found);
    result.from_fire = result.from_fire && choice.code == found;
    proof.code = choice.code;
    proof.ranking = choice.ranking;
  }
  run.session.finish(proof.code);
  const bool choice_was_stopped =
      proof.ranking && proof.ranking->is_cut_short && run.session.stopped();
  result.code = proof.code;
  result.ranking = proof.ranking;
  result.from_catalogue = run.session.consulted() || proof.has_bound_from_catalogue;
  result.complete = !proof_was_stopped && !choice_was_stopped;
  result.out_of_time = proof.unfinished && !proof_was_stopped;
  result.optimal =
      proof.code && !proof.unfinished && !proof.is_at_limit && proof.sought != Proof::generator;
  if (proof.bound && *proof.bound <= INT64_MAX)
    result.bound = static_cast<std::int64_t>(*proof.bound);
  if (const auto bits = query.data_bits ? query.data_bits : query.length; bits && query.burst)
    result.reed_solomon = reed_solomon(*bits, query.data_bits.has_value(), burst);
  if (proof.code) {
    add_risks(result, *proof.code, run.session.patience_for(pass_for(*proof.code)));
    add_model(result, *proof.code);
  }
  const std::optional<Code> bare =
      steps.max_miscorrection() < 1 ? steps.bare_minimum() : std::nullopt;
  if (bare && steps.is_excluded(bare->cell, bare->check_bits())) result.bare_minimum = bare;
  return {result, proof};
}

}  // namespace burstcode
