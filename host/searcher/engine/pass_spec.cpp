#include "searcher/engine/pass_spec.h"

#include <algorithm>

#include "common/conditions.h"
#include "common/system/json.h"

namespace burstcode {

bool fills(const PassSpec& spec, Polynomial generator, Goal goal, const ScanProgress& progress) {
  const Code code{generator, {.length = goal.length, .burst = spec.burst, .wrap = goal.wrap}};
  return code.check_bits() == spec.degree && holds_with(code, spec.conditions, progress);
}

/// A filter may pass too many, so it need not know of a condition. It does know of detection.
Batch batch_for(const PassSpec& spec, std::uint64_t begin, std::uint64_t end) {
  return {.burst = spec.burst,
          .degree = spec.degree,
          .begin = begin,
          .end = end,
          .with_reversals = spec.wants_reversals(),
          .goals = spec.goals,
          .detect = spec.conditions.detect,
          .high_terms = spec.sample.value_or(SampleRange{}).high_terms};
}

Json json_of(const PassSpec& spec) {
  // This binding stops compiling when PassSpec gains a member, so that none can be forgotten.
  const auto& [burst, degree, aim, goals, conditions, sample, max_n] = spec;
  Json object = {{"burst", burst}, {"degree", degree}, {"aim", aim->name}};
  for (const Condition& condition : all_conditions()) {
    const int value = condition.value_in(conditions);
    if (condition.is_flag()) object[condition.name] = value != 0;
    if (!condition.is_flag() && value != 0) object[condition.name] = value;
  }
  Json& cells = object["cells"] = Json::array();
  for (const Goal goal : goals) cells.push_back({goal.length, goal.wrap});
  if (sample) object["sample"] = {sample->begin, sample->end, sample->high_terms};
  if (max_n != max_length) object["max_n"] = max_n;
  return object;
}

PassSpec spec_from_json(const Json& object) {
  const auto* aim = std::ranges::find(all_aims, object.at("aim").get<std::string>(), &Aim::name);
  if (aim == std::end(all_aims)) throw RunError("unknown aim");
  PassSpec spec{.burst = object.at("burst"), .degree = object.at("degree"), .aim = *aim};
  for (const Condition& condition : all_conditions()) {
    const Json value = object.value(condition.name, Json(0));
    condition.set(spec.conditions, value.is_boolean() ? int{value.get<bool>()} : value.get<int>());
  }
  for (const Json& cell : object.at("cells"))
    spec.goals.push_back({.length = cell.at(0), .wrap = cell.at(1)});
  if (const auto sample = object.find("sample"); sample != object.end())
    spec.sample = {sample->at(0), sample->at(1), sample->at(2)};
  spec.max_n = object.value("max_n", spec.max_n);
  return spec;
}

}  // namespace burstcode
