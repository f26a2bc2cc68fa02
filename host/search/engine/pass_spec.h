// What one pass over the candidates of a degree asks for. Checkpoints store it, and every task
// carries it to its worker, in the one form that is made here.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "math/scan_progress.h"
#include "search/filter.h"

namespace burstcode {

enum class Aim {
  smallest,  ///< For each cell, the smallest generator.
  every,     ///< For one cell, every generator.
  longest,   ///< The longest block from one cell's length up, and the smallest generator for it.
};

struct PassSpec {
  int burst = 1;
  int degree = 2;
  Aim aim = Aim::smallest;
  bool cyclic_only = false;
  std::vector<Goal> cells{};  ///< By ascending length, and then wrap.
  int detect = 0;             ///< As in a batch.

  bool operator==(const PassSpec&) const = default;
};

/// Whether the verifier accepts the generator for a cell, under every constraint of the pass.
bool fills(const PassSpec& spec, Polynomial generator, Goal cell,
           const ScanProgress& progress = {});

/// What a filter needs to know. The spec must have only one cell for each length.
Batch batch_for(const PassSpec& spec, std::uint64_t begin, std::uint64_t end);

/// The oldest checkpoint format that can hold the spec.
int oldest_format_for(const PassSpec& spec);

/// As a JSON object: see docs/long-runs.md.
std::string to_json(const PassSpec& spec);

/// Other members of the object are ignored. Both throw if one of the spec's is missing or wrong.
PassSpec spec_from_json(const nlohmann::json& object);
PassSpec spec_from_text(std::string_view text);

}  // namespace burstcode
