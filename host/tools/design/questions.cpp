// The kinds of design.
#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "searcher/jobs/parts.h"
#include "tools/design/run.h"

namespace burstcode {
namespace {

/// Those of ever harder steps, up to the first that probably has no code.
std::vector<PassSpec> passes_from(const DesignSteps& steps, Step step, Step change) {
  std::vector<PassSpec> passes;
  for (; !steps.is_excluded(step);
       step = {step.burst + change.burst, step.check_bits + change.check_bits}) {
    passes.push_back(steps.pass_at(step));
    if (!steps.is_likely(step)) break;
  }
  return passes;
}

/// Whether a design can start from the step. Slow conditions may make even a few thousand
/// candidates too many for a fixed count of work.
bool is_good_start(const DesignSteps& steps, Step step) {
  if (!steps.is_easy(step) || !steps.is_counted()) return steps.is_easy(step);
  const PassSpec spec = steps.pass_at(step);
  return WorkLimit::has_common_codes(spec) ||
         WorkLimit::first_tries * steps.cost_at(step).per_candidate(spec.goals) <= design_work;
}

/// Finds codes for one burst with ever fewer check bits: from a trivial one, for as long as each
/// probably exists and takes less than `most_work`.
void seek_easy_degrees(const DesignSteps& steps, DesignRun& run, int burst, int most,
                       double most_work) {
  Step step{burst, 2 * burst};
  while (step.check_bits < most && !steps.is_trivial(step)) ++step.check_bits;
  for (; !steps.is_excluded(step) && step.check_bits <= most && steps.is_likely(step);
       --step.check_bits) {
    const bool is_quick = steps.work_at(step) <= most_work || steps.is_trivial(step);
    if (!is_quick || !run.seek_fallback(steps.pass_at(step))) return;
  }
}

/// Finds ever longer blocks while they are trivial. The search for the longest would start with
/// such a long code that verifying it takes seconds.
void seek_easy_lengths(const DesignSteps& steps, DesignRun& run, Step step, int max_n) {
  const std::int64_t most_length =
      std::min<std::int64_t>(max_n, steps.query().time_limit ? max_length / 4 : 1 << 14);
  PassSpec spec = steps.pass_at(step);
  Goal& goal = spec.goals.front();
  for (goal.length = 1 << 10; goal.length <= most_length; goal.length *= 4) {
    const double steps_each =
        steps_to_prove({goal.length, step.burst, goal.wrap}, step.check_bits, spec.conditions);
    if (steps.cost_at(step).rarity(goal) > 1 || steps_each > work_a_core_second ||
        !run.seek_fallback(spec))
      return;
  }
}

/// With a wrap, the search for the longest block is slow in long blocks, since it tries every
/// length. So this first seeks a code at just one: the greatest that a part of the usual work
/// should give.
void seek_one_length(const DesignSteps& steps, DesignRun& run, Step step, int max_n) {
  PassSpec spec = steps.pass_at(step);
  Goal& goal = spec.goals.front();
  for (int stride = max_length; stride > 0; stride /= 2) {
    goal.length += stride;
    if (goal.length > max_n || !steps.cost_at(step).likely_filled(goal) ||
        steps.work_in(spec) > design_work / 8)
      goal.length -= stride;
  }
  if (goal.length > 1 << 10) run.seek_fallback(spec);
}

/// The longest block that is not excluded. The cell's own must not be.
Uint128 longest_by_bounds(const DesignSteps& steps, Cell cell, int check_bits) {
  const Uint128 spare_syndromes = (Uint128{1} << check_bits) - 1 - correctable_patterns(cell);
  const Uint128 by_counting = cell.length + (spare_syndromes >> (cell.burst - 1));
  const auto allows = [&](std::int64_t length) {
    return !steps.is_excluded({length, cell.burst, cell.wrap}, check_bits);
  };
  constexpr std::int64_t most = std::int64_t{1} << 62;
  if (allows(static_cast<std::int64_t>(std::min<Uint128>(by_counting, most)))) return by_counting;
  for (std::int64_t stride = most / 2; stride > 0; stride /= 2)
    cell.length += allows(cell.length + stride) ? stride : 0;
  return cell.length;
}

/// Names the limit that allows only `most` check bits, which are too few.
std::string past_limit(const DesignSteps& steps, const Refutation& most) {
  if (most.check_bits == steps.most_check_bits())
    return fmt::format(
        "this needs more than the limit of {} check bits: {}{}", most.check_bits, describe(most),
        steps.query().conditions == Conditions{} ? reed_solomon_hint(steps.query()) : "");
  return fmt::format(
      "the limit of {} bits on a block leaves room for {} check bits beside the data, and this "
      "needs more: {}",
      max_length, most.check_bits, describe(most));
}

/// Keeps what the step has shown, and tells whether that was a code.
bool take(Proof& proof, const Outcome& outcome) {
  if (outcome.code) proof.code = outcome.code;
  if (outcome.refuted) proof.refuted = outcome.refuted;
  proof.unfinished = outcome.unfinished;
  return outcome.code.has_value();
}

}  // namespace

Proof fewest_check_bits(const DesignSteps& steps, DesignRun& run, int burst) {
  const DesignQuery& query = steps.query();
  const auto most = static_cast<int>(std::min<std::int64_t>(
      steps.most_check_bits(),
      query.length ? *query.length - 1 : max_length - query.data_bits.value_or(0)));
  const bool block_is_the_limit = query.length == most + 1;
  int least = 1;
  while (least <= most && steps.is_excluded({burst, least})) ++least;
  if (least > most && !block_is_the_limit)
    throw InputError(past_limit(steps, steps.refutation_of(steps.cell_at({burst, most}), most)));
  if (most == max_degree && query.conditions == Conditions{} && !steps.is_likely({burst, most}))
    run.session.note(Severity::warning,
                     fmt::format("a code within the limit of {} check bits is unlikely{}", most,
                                 reed_solomon_hint(query)));
  int start = std::min(least, most);
  while (passes_to_multiples(query.conditions) && start < most &&
         !is_good_start(steps, {burst, start}) && steps.catalogue_has({burst, start}) != true)
    ++start;
  run.expect(passes_from(steps, {burst, start}, {0, -1}));
  if (run.is_pressed({burst, start})) seek_easy_degrees(steps, run, burst, most, 0);

  Proof proof{Proof::check_bits};
  int degree = start;
  for (; !take(proof, run.attempt({burst, degree})) && !proof.unfinished; ++degree) {
    if (degree < most) continue;
    if (block_is_the_limit) return proof;
    throw RunError(past_limit(steps, proof.refuted.value()));
  }
  // At a fixed length, a degree with no code settles all below it. With fixed data bits it does
  // not, since the block shrinks with the degree.
  bool settled = degree > start && query.length;
  for (degree = start - 1; degree >= least - 1 && !settled && !proof.unfinished; --degree) {
    Outcome outcome = run.attempt({burst, degree});
    if (proof.code && degree != proof.code->check_bits() - 1) outcome.refuted.reset();
    settled = !take(proof, outcome) && query.length;
  }
  for (; proof.unfinished && least < most && steps.catalogue_has({burst, least}) == false; ++least)
    proof.has_bound_from_catalogue = true;
  proof.bound = proof.unfinished || !proof.code ? least : proof.code->check_bits();
  return proof;
}

Proof longest_burst(const DesignSteps& steps, DesignRun& run, int check_bits) {
  const int least = steps.query().wrap;
  int most = least - 1;
  while (!steps.is_excluded({most + 1, check_bits})) ++most;
  int easy = std::max(most, least);
  while (easy > least && !is_good_start(steps, {easy, check_bits})) --easy;
  run.expect(passes_from(steps, {easy, check_bits}, {1, 0}));
  int trivial = run.is_pressed({easy, check_bits}) ? easy : 0;
  while (trivial >= least && !steps.is_trivial({trivial, check_bits})) --trivial;
  if (trivial >= least) run.seek_fallback(steps.pass_at({trivial, check_bits}));

  // In a long block each code takes a while to verify, so the easiest are passed over.
  constexpr std::int64_t long_block = 1 << 14;
  int burst = steps.cell_at({1, check_bits}).length > long_block ? easy : least;
  Proof proof{Proof::burst};
  while (take(proof, run.attempt({burst, check_bits}))) ++burst;
  while (!proof.code && !proof.unfinished && burst > least)
    take(proof, run.attempt({--burst, check_bits}));
  if (proof.code) proof.bound = proof.code->cell.burst;
  if (proof.unfinished) proof.bound = most;
  return proof;
}

Proof longest_block(const DesignSteps& steps, DesignRun& run, Step step) {
  const Conditions& conditions = steps.query().conditions;
  Cell longer = steps.cell_at(step);
  if (steps.is_excluded(step))
    return {.sought = Proof::length, .refuted = steps.refutation_of(longer, step.check_bits)};
  const Uint128 counting_limit = longest_by_bounds(steps, longer, step.check_bits);
  PassSpec spec = steps.pass_at(step, Aim::longest);
  // With no limit the pass needs no ceiling, and stored checkpoints have none.
  if (steps.max_miscorrection() < 1)
    spec.max_n = static_cast<int>(std::min<Uint128>(counting_limit, max_length));
  // A cyclic code cannot be shortened, so one that is past the limit leaves no trace within it.
  const bool shortens = passes_to_multiples(conditions);
  run.expect({spec});
  if (shortens && !steps.from_catalogue(spec)) seek_easy_lengths(steps, run, step, spec.max_n);
  if (shortens && longer.wrap > 1 && steps.is_counted())
    seek_one_length(steps, run, step, spec.max_n);
  Proof proof{Proof::length};
  PassResult pass{.findings = {}, .complete = true};
  if (steps.is_counted() && run.leader() &&
      static_cast<Uint128>(run.leader()->cell.length) == counting_limit) {
    proof.code = run.leader();
  } else {
    pass = run.session.run(spec, [&run](const Code& code) { run.offer(code); });
    if (!pass.findings.empty()) proof.code = code_of(pass.findings.back(), step.burst);
  }
  if (const auto& leader = run.leader()) longer.length = leader->cell.length + 1;
  proof.is_at_limit = counting_limit > max_length && (longer.length > max_length || !shortens);
  if (!pass.complete) {
    PassSpec next = steps.pass_at(step, shortens ? Aim::smallest : Aim::longest);
    next.goals = {
        {static_cast<int>(std::min<std::int64_t>(longer.length, max_length)), longer.wrap}};
    proof.unfinished = {.step = step, .seconds = run.seconds_for(steps.work_in(next), pass)};
  }
  if (proof.unfinished || proof.is_at_limit) {
    proof.bound = counting_limit;
  } else {
    proof.refuted = steps.refutation_of(longer, step.check_bits);
    if (proof.code) proof.bound = proof.code->cell.length;
  }
  return proof;
}

Proof given_size(const DesignSteps& steps, DesignRun& run, Step step) {
  Proof proof{Proof::generator};
  const DesignQuery& query = steps.query();
  if (steps.preference() == Prefer::smallest || steps.is_excluded(step) ||
      steps.catalogue_has(step) == false) {
    if (!steps.is_excluded(step)) run.expect({steps.pass_at(step)});
    take(proof, run.attempt(step));
    return proof;
  }
  const Choice choice = choose(run.session, steps.pass_at(step), steps.preference(), query.effort);
  proof.code = choice.code;
  if (choice.code || choice.is_none) proof.ranking = choice.ranking;
  if (choice.is_none)
    proof.refuted = {steps.cell_at(step), step.check_bits, query.conditions, choice.divisors};
  if (!choice.is_none && !choice.code) proof.unfinished = {step, steps.is_likely(step)};
  return proof;
}

Proof highest_rate(const DesignSteps& steps, DesignRun& run, int burst, std::int64_t guard) {
  const Goal hardest{static_cast<int>(guard) + burst, burst};
  std::vector<PassSpec> passes;
  double work = 0;
  for (int degree = 2 * burst; degree < hardest.length && degree <= max_proof_degree; ++degree) {
    passes.push_back({.burst = burst, .degree = degree, .goals = {hardest}});
    work += steps.work_in(passes.back());
    if (steps.cost_at({burst, degree}).likely_filled(hardest)) break;
  }
  run.expect(passes);
  // The table starts from the fewest check bits, so it has no code until it is nearly done.
  const double quick = std::min(run.session.seconds_left(), 10.0) * work_a_core_second / 20;
  const auto most = static_cast<int>(std::min<std::int64_t>(steps.most_check_bits(), guard));
  if (work > quick / 5) seek_easy_degrees(steps, run, burst, most, quick);

  const auto [table, better] = best_in(run.session, burst, guard, Ties::count);
  Proof proof{.sought = Proof::rate, .code = better};
  for (const Row& row : table.rows) {
    if (run.beats(row.code, proof.code)) proof.code = row.code;
  }
  if (proof.code) run.offer(*proof.code);
  if (!table.complete) proof.unfinished = {.step = {burst, 0}};
  return proof;
}

}  // namespace burstcode
