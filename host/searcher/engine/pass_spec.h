// What one pass over the candidates of a degree asks for. Checkpoints store it, and every task
// carries it to its worker, in the one form that is made here.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "common/math/scan_progress.h"
#include "searcher/engine/aim.h"

namespace burstcode {

/// A range of a degree's candidates, with their reversals.
struct SampleRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  std::uint64_t high_terms = 0;  ///< As in Batch.

  bool operator==(const SampleRange&) const = default;
};

struct PassSpec {
  int burst = 1;
  int degree = 2;
  const Aim* aim = &Aim::smallest;
  std::vector<Goal> goals{};            ///< By ascending length, and then wrap.
  Conditions conditions{};              ///< As beyond_burst() leaves them.
  std::optional<SampleRange> sample{};  ///< If it is set, no other candidate is tried.
  int max_n = max_length;               ///< Aim::longest seeks no longer block.

  [[nodiscard]] bool wants_reversals() const { return aim->wants_reversals || sample; }

  bool operator==(const PassSpec&) const = default;
};

/// Whether the generator is a code for the goal that meets the pass's conditions. Every generator
/// that a search reports has passed this, wherever it came from.
bool fills(const PassSpec& spec, Polynomial generator, Goal goal,
           const ScanProgress& progress = {});

/// What a filter needs to know. The spec must have only one goal for each length.
Batch batch_for(const PassSpec& spec, std::uint64_t begin, std::uint64_t end);

/// Whether a ranking by Prefer::safest counts the errors of three bits, which it does up to a size
/// at which that takes a few hundredths of a second. Changing this would change users' generators.
inline bool ranks_by_three_bits(const PassSpec& spec) {
  return spec.goals.front().length <= 4500 || spec.degree <= 18;
}

/// See docs/long-runs.md. The reader ignores other members, and throws if one of its own is wrong.
nlohmann::ordered_json json_of(const PassSpec& spec);
PassSpec spec_from_json(const nlohmann::ordered_json& object);

}  // namespace burstcode
