// The parts of the searches that a design, or the check of a file, uses too.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "burstcode/search.h"
#include "common/conditions.h"
#include "searcher/engine/session.h"

namespace burstcode {

/// A bound or the limit leaves no such code, or else every generator that could be one has been
/// tried.
struct Refutation {
  Cell cell;
  int check_bits;
  Conditions conditions;
  std::optional<std::size_t> divisors{};  ///< If those of x^n + 1 were the only ones: how many.
  double max_miscorrection = 1;
};

/// Such as "all 512 generators of degree 10 were ruled out".
std::string describe(const Refutation& refutation);

/// What a code was found under.
struct Demands {
  Conditions conditions{};
  double max_miscorrection = 1;
};

/// As find_rivals, where each code's rival must meet that code's own demands.
Rivals find_rivals_meeting(const std::vector<Code>& codes, const std::vector<Demands>& demands,
                           const SearchOptions& options);

/// The smallest optimal code of each cell that has one. The table has only rows, in no fixed order.
Table fill_cells(const std::vector<Cell>& cells, const SearchOptions& options);

struct Choice {
  std::optional<Code> code;
  Ranking ranking;
  bool is_none = false;                 ///< It is proved that there is no code.
  std::optional<std::size_t> divisors;  ///< As in Refutation.
};

/// The preference that a query gives, or else that of the job that it resumes, or else the safest.
/// Throws InputError if the effort does not suit it.
Prefer preference_for(std::optional<Prefer> asked, int effort, const SearchOptions& options);

/// The preferred generator for the spec's one goal, which is not Prefer::smallest. `known` is a
/// code for it, which is compared too.
Choice choose(Session& session, const PassSpec& spec, Prefer prefer, int effort,
              const std::optional<Code>& known = {});

/// Whether a code of a shorter guard is better if its rate is only equal.
enum class Ties { ignored, count };

/// As best(), as part of another job.
Best best_in(Session& session, int burst, std::int64_t guard, Ties ties);

}  // namespace burstcode
