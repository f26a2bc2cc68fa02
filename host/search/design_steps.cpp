// Checks a design's figures against their limits, and makes the pass for each step.
#include "search/design_steps.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "search/engine/session.h"
#include "search/table_shape.h"
#include "system/argument_names.h"

namespace burstcode {
namespace {

void require(const char* name, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value >= least && value <= most) return;
  throw InputError(
      fmt::format("{} must be from {} to {}, not {}", argument(name), least, most, value));
}

}  // namespace

DesignSteps::DesignSteps(const DesignQuery& query, Method method) : query_(query), method_(method) {
  const int given = (query.length ? 1 : 0) + (query.data_bits ? 1 : 0) +
                    (query.check_bits ? 1 : 0) + (query.burst ? 1 : 0);
  if (query.guard) {
    if (!query.burst || given != 1 || query.wrap != 1 || query.detect != 0)
      throw InputError(fmt::format(
          "design with {} takes {}, and no length, {}, {} or {}", argument("--guard"),
          argument("--burst"), argument("--check-bits"), argument("--wrap"), argument("--detect")));
    validate_table({*query.burst, *query.burst}, {*query.guard, *query.guard});
  } else if (given != 2 || (query.length && query.data_bits)) {
    throw InputError(fmt::format(
        "design takes exactly two of {0} (or {1}), {2} and {3}; or {3} and {4}", argument("--n"),
        argument("--k"), argument("--check-bits"), argument("--burst"), argument("--guard")));
  }
  if (query.length) require("--n", *query.length, 2, max_length);
  if (query.data_bits)
    require("--k", *query.data_bits, 1,
            max_length - 2 * query.burst.value_or(0) - query.check_bits.value_or(0));
  if (query.burst) require("--burst", *query.burst, 1, max_search_burst);
  if (query.check_bits)
    require("--check-bits", *query.check_bits, 1,
            std::min<std::int64_t>(max_search_degree, query.length.value_or(max_length) - 1));
  require("--wrap", query.wrap, 1, query.burst.value_or(max_search_burst));
  require("--detect", query.detect, 0, max_search_burst);
  if (query.time_limit && !(*query.time_limit > 0))
    throw InputError(argument("--time-limit") + " must be more than 0 seconds");
}

std::string DesignSteps::job() const {
  const auto part = [](const char* name, const auto& value) {
    return value ? fmt::format(" --{} {}", name, *value) : "";
  };
  return "design" + part("n", query_.length) + part("data-bits", query_.data_bits) +
         part("check-bits", query_.check_bits) + part("burst", query_.burst) +
         part("guard", query_.guard) + fmt::format(" --wrap {}", query_.wrap) +
         (query_.detect == 0 ? "" : fmt::format(" --detect {}", query_.detect));
}

Cell DesignSteps::cell_at(Step step) const {
  if (query_.guard) return {*query_.guard + 1, step.burst, 1};
  return {query_.length.value_or(query_.data_bits.value_or(1) + step.check_bits), step.burst,
          query_.wrap};
}

PassSpec DesignSteps::pass_at(Step step, Aim aim) const {
  return {.burst = step.burst,
          .degree = step.check_bits,
          .aim = aim,
          .cells = {goal_of(cell_at(step))},
          .detect = query_.detect > step.burst ? query_.detect : 0};
}

CostEstimate DesignSteps::cost_at(Step step) const {
  return {Method::lattice, step.burst, step.check_bits, query_.detect};
}

std::optional<std::string> DesignSteps::bound_against(Step step) const {
  if (query_.detect > step.burst && step.check_bits < step.burst + query_.detect) {
    return fmt::format(
        "Reiger's bound: to correct {} bits and detect {} needs at least {} check bits", step.burst,
        query_.detect, step.burst + query_.detect);
  }
  return excluding_bound(cell_at(step), step.check_bits);
}

bool DesignSteps::is_easy(Step step) const {
  constexpr double easy_rarity = 7;
  return !bound_against(step) && cost_at(step).rarity(goal_of(cell_at(step))) <= easy_rarity;
}

bool DesignSteps::is_trivial(Step step) const {
  constexpr double trivial_rarity = 0.7;
  return !bound_against(step) && cost_at(step).rarity(goal_of(cell_at(step))) <= trivial_rarity;
}

std::optional<std::vector<Finding>> DesignSteps::from_catalogue(const PassSpec& spec) const {
  return query_.compute ? std::nullopt : catalogue_.of(spec);
}

std::optional<bool> DesignSteps::catalogue_has(Step step) const {
  const auto findings = from_catalogue(pass_at(step, Aim::smallest));
  return findings ? std::optional(!findings->empty()) : std::nullopt;
}

int DesignSteps::most_check_bits() const {
  return method_ == Method::gray ? max_proof_degree : max_search_degree;
}

double DesignSteps::work_at(Step step) const {
  return bound_against(step) || catalogue_has(step).has_value()
             ? 0
             : cost_at(step).forecast(pass_at(step, Aim::smallest).cells, 0, false);
}

}  // namespace burstcode
