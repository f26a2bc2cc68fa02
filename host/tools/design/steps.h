// What each step of a design asks, what the bounds and the catalogue say of it, and what it should
// cost.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "burstcode/search.h"
#include "searcher/engine/checkpoint.h"
#include "searcher/engine/task.h"
#include "tools/design/proof.h"

namespace burstcode {

/// What the two catalogues already say of a pass, so that a design need not run it.
class CatalogueAnswers {
 public:
  /// The findings that the whole pass would give, if the catalogues settle all of it. They have not
  /// been verified.
  std::optional<std::vector<Finding>> of(const PassSpec& spec);

 private:
  /// The smallest generator for one of the pass's goals, or 0 if there is none.
  std::optional<Polynomial> smallest(const PassSpec& spec, Goal goal);

  /// The longest block with no wrap and no detection.
  std::optional<Code> longest(int check_bits, int burst);

  /// The tables' rows for a burst, by guard and wrap.
  const std::vector<Row>& rows_of(int burst);

  std::map<int, std::vector<Row>> rows_;
};

/// A sentence to follow a refusal, on the Reed-Solomon code that would serve. It may be empty.
std::string reed_solomon_hint(const DesignQuery& query);

/// Throws an InputError, which ends with that hint, if the burst is past the limit.
void require_burst(const DesignQuery& query);

class DesignSteps {
 public:
  /// Throws InputError.
  DesignSteps(const DesignQuery& query, const SearchOptions& options);

  /// Its `conditions` include its `detect`, and it has the preference and the limit that apply.
  [[nodiscard]] const DesignQuery& query() const { return query_; }
  [[nodiscard]] Job job() const;
  [[nodiscard]] Prefer preference() const { return query_.prefer.value_or(Prefer::safest); }
  [[nodiscard]] double max_miscorrection() const { return query_.max_miscorrection.value_or(1); }

  /// Whether a fixed count of work ends the search.
  [[nodiscard]] bool is_counted() const { return !query_.prove && !query_.time_limit; }

  /// If the query leaves the length open, it is the shortest that there is, or that has the whole
  /// guard.
  [[nodiscard]] Cell cell_at(Step step) const;
  [[nodiscard]] PassSpec pass_at(Step step, const Aim& aim = Aim::smallest) const;
  [[nodiscard]] CostEstimate cost_at(Step step) const;

  /// Whether a bound, or the limit on miscorrection, leaves no such code.
  [[nodiscard]] bool is_excluded(const Cell& cell, int check_bits) const;
  [[nodiscard]] bool is_excluded(Step step) const {
    return is_excluded(cell_at(step), step.check_bits);
  }
  [[nodiscard]] Refutation refutation_of(const Cell& cell, int check_bits) const {
    return {cell, check_bits, query_.conditions, {}, max_miscorrection()};
  }

  /// Whether the estimates expect the step to have a code. They know nothing of being cyclic.
  [[nodiscard]] bool is_likely(Step step) const;

  /// Whether a few thousand candidates should have a code.
  [[nodiscard]] bool is_easy(Step step) const { return has_rarity(step, 7); }

  /// Whether the first few candidates should have a code.
  [[nodiscard]] bool is_trivial(Step step) const { return has_rarity(step, 0.7); }

  /// Whether the catalogue has a code for the step; nothing if it does not know, or must not be
  /// used.
  [[nodiscard]] std::optional<bool> catalogue_has(Step step) const;
  [[nodiscard]] std::optional<std::vector<Finding>> from_catalogue(const PassSpec& spec) const;

  /// The catalogue's answer to the same question with no limit on miscorrection, if it has one.
  [[nodiscard]] std::optional<Code> bare_minimum() const;

  /// The most check bits that the method and the conditions allow.
  [[nodiscard]] int most_check_bits() const;

  /// The likely work until the step has its first code, or is exhausted.
  [[nodiscard]] double work_at(Step step) const;
  [[nodiscard]] double work_in(const PassSpec& spec) const;

 private:
  [[nodiscard]] bool has_rarity(Step step, double most) const;

  DesignQuery query_;
  Method method_;
  Method costed_method_;  ///< A counted design must not depend on the method.
  mutable CatalogueAnswers catalogue_;
};

}  // namespace burstcode
