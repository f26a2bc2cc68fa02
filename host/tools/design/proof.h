// What a design has established, as data. formats/write/design_report.cpp puts it into words.
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "burstcode/design.h"
#include "searcher/jobs/parts.h"

namespace burstcode {

/// A design goes in steps, each a search at one burst and degree.
struct Step {
  int burst;
  int check_bits;
};

/// The step at which a stop or a limit came.
struct Unfinished {
  Step step;
  bool likely_has_code = false;
  std::optional<double> seconds{};  ///< About how long it would take.
};

struct Proof {
  enum Sought { check_bits, burst, length, rate, generator };

  Sought sought;
  std::optional<Code> code{};

  /// Why the next better value has no code. Codes of a higher rate are too many to give one for.
  std::optional<Refutation> refuted{};
  std::optional<Unfinished> unfinished{};
  std::optional<Uint128> bound{};  ///< The best value that is not ruled out.
  bool has_bound_from_catalogue = false;
  bool is_at_limit = false;  ///< A longer block may exist, past the longest that is searched.
  std::optional<Ranking> ranking{};
};

inline bool gives_size(const DesignQuery& query) {
  return (query.length || query.data_bits) && query.check_bits && query.burst;
}

/// All of design() but the result's `reason`.
std::pair<DesignResult, Proof> prove(const DesignQuery& query, const SearchOptions& options,
                                     const std::function<void(const Code&)>& on_improvement);

}  // namespace burstcode
