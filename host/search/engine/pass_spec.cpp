// A new constraint on a search goes into `fills` and `for_each_member`. Workers, other ranks and
// checkpoints then all heed it.
#include "search/engine/pass_spec.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "math/span_scan.h"

namespace burstcode {
namespace {

constexpr std::array<std::string_view, 3> aim_names = {"smallest", "every", "longest"};

/// An optional member is left out when it is 0 or false, so that earlier releases can still read
/// every pass that does not use it.
enum class Presence { required, optional };

/// The one list of a spec's members and their keys, for writing and for reading.
template <class Spec, class Visit>
void for_each_member(Spec& spec, Visit visit) {
  // This binding stops compiling when PassSpec gains a member, so that none can be forgotten.
  auto& [burst, degree, aim, cyclic_only, cells, detect] = spec;
  visit("burst", burst, Presence::required);
  visit("degree", degree, Presence::required);
  visit("aim", aim, Presence::required);
  visit("cyclic", cyclic_only, Presence::required);
  visit("detect", detect, Presence::optional);
  visit("cells", cells, Presence::required);
}

template <class Value>
std::string member_text(const Value& value) {
  return fmt::format("{}", value);
}

std::string member_text(Aim aim) {
  return fmt::format("\"{}\"", aim_names.at(static_cast<std::size_t>(aim)));
}

std::string member_text(const std::vector<Goal>& cells) {
  std::string text;
  for (const Goal cell : cells)
    text += fmt::format("{}[{},{}]", text.empty() ? "" : ",", cell.length, cell.wrap);
  return "[" + text + "]";
}

template <class Value>
void read_member(const nlohmann::json& member, Value& value) {
  member.get_to(value);
}

void read_member(const nlohmann::json& member, Aim& aim) {
  const auto* name = std::ranges::find(aim_names, member.get<std::string>());
  if (name == aim_names.end()) throw RunError("unknown aim");
  aim = static_cast<Aim>(name - aim_names.begin());
}

void read_member(const nlohmann::json& member, std::vector<Goal>& cells) {
  for (const nlohmann::json& cell : member)
    cells.push_back({.length = cell.at(0), .wrap = cell.at(1)});
}

}  // namespace

bool fills(const PassSpec& spec, Polynomial generator, Goal cell, const ScanProgress& progress) {
  const Code code{generator, {.length = cell.length, .burst = spec.burst, .wrap = cell.wrap}};
  return code.check_bits() == spec.degree && (!spec.cyclic_only || code.cyclic()) &&
         holds_and_detects(code, spec.detect, progress);
}

Batch batch_for(const PassSpec& spec, std::uint64_t begin, std::uint64_t end) {
  return {.burst = spec.burst,
          .degree = spec.degree,
          .begin = begin,
          .end = end,
          .with_reversals = spec.aim == Aim::every,
          .goals = spec.cells,
          .detect = spec.detect};
}

int oldest_format_for(const PassSpec& spec) {
  return spec.degree > max_narrow_degree || spec.detect != 0 ? 2 : 1;
}

std::string to_json(const PassSpec& spec) {
  std::string text;
  for_each_member(
      spec, [&text]<class Value>(const char* key, const Value& value, Presence presence) {
        if (presence == Presence::optional && value == Value{}) return;
        text += fmt::format("{}\"{}\":{}", text.empty() ? "" : ",", key, member_text(value));
      });
  return "{" + text + "}";
}

PassSpec spec_from_json(const nlohmann::json& object) {
  PassSpec spec;
  for_each_member(spec, [&object](const char* key, auto& value, Presence presence) {
    if (presence == Presence::required || object.contains(key)) read_member(object.at(key), value);
  });
  return spec;
}

PassSpec spec_from_text(std::string_view text) {
  return spec_from_json(nlohmann::json::parse(text));
}

}  // namespace burstcode
