// A design goes in steps, each a search at one burst and degree. This says what each step asks,
// what the bounds and the catalogue say of it, and what it should cost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "burstcode/design.h"
#include "search/catalogue_answers.h"
#include "search/engine/pass.h"

namespace burstcode {

struct Step {
  int burst;
  int check_bits;
};

class DesignSteps {
 public:
  /// Throws InputError.
  DesignSteps(const DesignQuery& query, Method method);

  /// As a command line, for the checkpoint.
  [[nodiscard]] std::string job() const;

  /// If the query leaves the length open, it is the shortest that there is, or that has the whole
  /// guard.
  [[nodiscard]] Cell cell_at(Step step) const;
  [[nodiscard]] PassSpec pass_at(Step step, Aim aim) const;
  [[nodiscard]] CostEstimate cost_at(Step step) const;

  /// Says which bound leaves no such code, if one does.
  [[nodiscard]] std::optional<std::string> bound_against(Step step) const;

  /// Whether a few thousand candidates should have a code.
  [[nodiscard]] bool is_easy(Step step) const;

  /// Whether the first few candidates should have a code.
  [[nodiscard]] bool is_trivial(Step step) const;

  /// Whether the catalogue has a code for the step; nothing if it does not know, or must not be
  /// used.
  [[nodiscard]] std::optional<bool> catalogue_has(Step step) const;
  [[nodiscard]] std::optional<std::vector<Finding>> from_catalogue(const PassSpec& spec) const;

  /// The most check bits that the method can search.
  [[nodiscard]] int most_check_bits() const;

  /// The likely work until the step has its first code, or is exhausted.
  [[nodiscard]] double work_at(Step step) const;

 private:
  const DesignQuery& query_;
  Method method_;
  mutable CatalogueAnswers catalogue_;
};

}  // namespace burstcode
