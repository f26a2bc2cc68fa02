// Codes that share a burst, a degree and their conditions share one pass.
#include <fmt/format.h>

#include <map>
#include <set>
#include <tuple>

#include "common/conditions.h"
#include "common/system/limits.h"
#include "searcher/engine/session.h"
#include "searcher/jobs/parts.h"

namespace burstcode {
namespace {

/// The burst, the degree and the conditions of a pass.
using RivalKey = std::tuple<int, int, Conditions>;

/// The passes that could find the code a rival. A code times x + 1 is a code, so one is usually
/// enough: if the next degree down has none, no lower one has.
std::vector<RivalKey> rival_keys(const Code& code, const Demands& demands) {
  const Conditions& conditions = demands.conditions;
  validate(code);
  std::vector<RivalKey> keys;
  for (int degree = passes_to_multiples(conditions) ? code.check_bits() - 1 : 1;
       degree < code.check_bits(); ++degree) {
    if (excluding_bound(code.cell, degree, conditions) ||
        miscorrection_of(code.cell, degree) > demands.max_miscorrection)
      continue;
    require_range("the check bits of a rival", degree, 1, max_proof_degree);
    keys.emplace_back(code.cell.burst, degree, beyond_burst(conditions, code.cell.burst));
  }
  return keys;
}

Job job_of(const std::vector<PassSpec>& specs) {
  std::string listing;
  for (const PassSpec& spec : specs) {
    for (const auto& [condition, value] : asked_in(spec.conditions))
      listing += fmt::format("{} {}:", condition->name, value);
    for (const Goal goal : spec.goals)
      listing += fmt::format("{},{},{},{};", spec.burst, spec.degree, goal.length, goal.wrap);
  }
  return Job{"verify"}.with("optimal", fmt::format("(cells {})", checksum_of(listing)));
}

}  // namespace

Rivals find_rivals_meeting(const std::vector<Code>& codes, const std::vector<Demands>& demands,
                           const SearchOptions& options) {
  if (demands.size() != codes.size()) throw InputError("each code needs one detection span");
  std::map<RivalKey, std::set<std::pair<int, int>>> passes;
  for (std::size_t index = 0; index < codes.size(); ++index) {
    for (const RivalKey& key : rival_keys(codes[index], demands[index]))
      passes[key].emplace(codes[index].cell.length, codes[index].cell.wrap);
  }
  std::vector<PassSpec> specs;
  for (const auto& [key, goals] : passes) {
    const auto& [burst, degree, asked] = key;
    specs.push_back({.burst = burst, .degree = degree, .conditions = asked});
    for (const auto& [length, wrap] : goals) specs.back().goals.push_back({length, wrap});
  }

  Session session(job_of(specs), options);
  session.expect([specs] { return specs; });
  std::map<std::tuple<RivalKey, std::int64_t, int>, Code> better;
  Rivals rivals{std::vector<std::optional<Code>>(codes.size()), true};
  for (const PassSpec& spec : specs) {
    const PassResult result = session.run(spec);
    for (const Finding& found : result.findings)
      better[{{spec.burst, spec.degree, spec.conditions}, found.goal.length, found.goal.wrap}] =
          code_of(found, spec.burst);
    rivals.complete = result.complete;
    if (!result.complete) break;
  }
  session.finish();
  for (std::size_t index = 0; index < codes.size(); ++index) {
    for (const RivalKey& key : rival_keys(codes[index], demands[index])) {
      const auto found = better.find({key, codes[index].cell.length, codes[index].cell.wrap});
      if (found != better.end() && !rivals.better[index]) rivals.better[index] = found->second;
    }
  }
  return rivals;
}

Rivals find_rivals(const std::vector<Code>& codes, const SearchOptions& options) {
  return find_rivals_meeting(codes, std::vector<Demands>(codes.size()), options);
}

}  // namespace burstcode
