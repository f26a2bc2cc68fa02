// Checks a design's figures against their limits, and makes the pass for each step.
#include "tools/design/steps.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "common/table_shape.h"
#include "searcher/engine/session.h"

namespace burstcode {

namespace {

double limit_for(const DesignQuery& query, const SearchOptions& options) {
  require_max_miscorrection(query.max_miscorrection.value_or(1));
  if (query.guard || gives_size(query)) return 1;
  const std::optional<Job> resumed = query.max_miscorrection ? std::nullopt : resumed_job(options);
  if (!resumed) return query.max_miscorrection.value_or(default_max_miscorrection);
  const double limit = resumed->max_miscorrection();
  if (limit != default_max_miscorrection && options.on_note) {
    options.on_note(
        Severity::warning,
        fmt::format("checkpoint {} was made with `max_miscorrection = {}`, and keeps that",
                    options.checkpoint, limit));
  }
  return limit;
}

}  // namespace

DesignSteps::DesignSteps(const DesignQuery& query, const SearchOptions& options)
    : query_(query), method_(options.method), costed_method_(options.method) {
  const Conditions& conditions = query.conditions;
  const int given = (query.length ? 1 : 0) + (query.data_bits ? 1 : 0) +
                    (query.check_bits ? 1 : 0) + (query.burst ? 1 : 0);
  if (query.guard) {
    if (!query.burst || given != 1 || query.wrap != 1 || conditions != Conditions{})
      throw InputError(
          "design with `guard` takes `burst`, and no length, `check_bits`, `wrap` or condition");
    validate_table({*query.burst, *query.burst}, {*query.guard, *query.guard});
  } else if (given < 2 || (query.length && query.data_bits)) {
    throw InputError(
        "design takes two or three of `length` (or `data_bits`), `check_bits` and `burst`; or "
        "`burst` and `guard`");
  }
  require_burst(query);
  if (query.length) require_range("`length`", *query.length, 2, max_length);
  if (query.data_bits)
    require_range("`data_bits`", *query.data_bits, 1,
                  max_length - 2 * query.burst.value_or(0) - query.check_bits.value_or(0));
  if (query.check_bits)
    require_range("`check_bits`", *query.check_bits, 1,
                  std::min<std::int64_t>(burstcode::most_check_bits(conditions),
                                         query.length.value_or(max_length) - 1));
  require_range("`wrap`", query.wrap, 1, query.burst.value_or(max_search_burst));
  validate(conditions);
  if (query.time_limit && !(*query.time_limit > 0))
    throw InputError("`time_limit` must be more than 0 seconds");
  query_.prefer = preference_for(query.prefer, query.effort, options);
  query_.max_miscorrection = limit_for(query, options);
  query_.prove = query.prove || !options.checkpoint.empty();
  if (is_counted()) costed_method_ = Method::lattice;
}

Job DesignSteps::job() const {
  Job job{"design"};
  job.with("n", query_.length)
      .with("data-bits", query_.data_bits)
      .with("check-bits", query_.check_bits);
  return job.with("burst", query_.burst)
      .with("guard", query_.guard)
      .with("wrap", query_.wrap)
      .with(query_.conditions)
      .with(preference())
      .with_max_miscorrection(max_miscorrection());
}

Cell DesignSteps::cell_at(Step step) const {
  if (query_.guard) return {*query_.guard + 1, step.burst, 1};
  return {query_.length.value_or(query_.data_bits.value_or(1) + step.check_bits), step.burst,
          query_.wrap};
}

PassSpec DesignSteps::pass_at(Step step, const Aim& aim) const {
  return {step.burst,
          step.check_bits,
          &aim,
          {goal_of(cell_at(step))},
          beyond_burst(query_.conditions, step.burst)};
}

CostEstimate DesignSteps::cost_at(Step step) const {
  return {costed_method_, step.burst, step.check_bits, beyond_burst(query_.conditions, step.burst)};
}

bool DesignSteps::is_excluded(const Cell& cell, int check_bits) const {
  return excluding_bound(cell, check_bits, query_.conditions) ||
         miscorrection_of(cell, check_bits) > max_miscorrection();
}

bool DesignSteps::is_likely(Step step) const {
  return passes_to_multiples(query_.conditions) &&
         cost_at(step).likely_filled(goal_of(cell_at(step)));
}

bool DesignSteps::has_rarity(Step step, double most) const {
  return !is_excluded(step) && cost_at(step).rarity(goal_of(cell_at(step))) <= most;
}

std::optional<std::vector<Finding>> DesignSteps::from_catalogue(const PassSpec& spec) const {
  return query_.compute ? std::nullopt : catalogue_.of(spec);
}

std::optional<bool> DesignSteps::catalogue_has(Step step) const {
  const auto findings = from_catalogue(pass_at(step));
  return findings ? std::optional(!findings->empty()) : std::nullopt;
}

std::optional<Code> DesignSteps::bare_minimum() const {
  const auto listed = [&](Step step, const Aim& aim = Aim::smallest) -> std::optional<Findings> {
    if (excluding_bound(cell_at(step), step.check_bits, query_.conditions)) return Findings();
    return catalogue_.of(pass_at(step, aim));
  };
  const auto has_code = [](const std::optional<Findings>& found) {
    return found && !found->empty();
  };
  Step step{query_.burst.value_or(max_search_burst), query_.check_bits.value_or(1)};
  std::optional<Findings> found =
      listed(step, query_.burst && query_.check_bits ? Aim::longest : Aim::smallest);
  const auto most = std::min<std::int64_t>(max_degree, query_.length.value_or(max_length) - 1);
  while (!query_.check_bits && found == Findings() && step.check_bits < most) {
    ++step.check_bits;
    found = listed(step);
  }
  // A burst with no code settles all longer ones, whether the catalogue has those or not.
  while (!query_.burst && !has_code(found) && step.burst > query_.wrap) {
    const bool longer_is_settled = found.has_value();
    --step.burst;
    found = listed(step);
    if (has_code(found) && !longer_is_settled) return std::nullopt;
  }
  if (!found || found->empty()) return std::nullopt;
  return code_of(found->back(), step.burst);
}

int DesignSteps::most_check_bits() const {
  return method_ == Method::gray ? max_proof_degree : burstcode::most_check_bits(query_.conditions);
}

double DesignSteps::work_at(Step step) const {
  return is_excluded(step) ? 0 : work_in(pass_at(step));
}

double DesignSteps::work_in(const PassSpec& spec) const {
  // A cyclic pass has only a few divisors to try.
  if ((spec.conditions.cyclic && spec.aim->keeps_its_goals) || from_catalogue(spec)) return 0;
  return work_of(spec, costed_method_);
}

}  // namespace burstcode
