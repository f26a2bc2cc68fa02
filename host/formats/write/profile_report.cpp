// What `profile` prints.
#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "burstcode/notation.h"
#include "formats/write/data.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"

namespace burstcode {

void write_data(std::ostream& out, const Profile& profile, Format format) {
  const KnownCode* known = find_known_code(profile.generator);
  Json object = {{"generator", to_hex(profile.generator)},
                 {"degree", degree(profile.generator)},
                 {"period", whole_number(profile.period)},
                 {"factors", Json::array()},
                 {"name", known == nullptr ? Json() : Json(known->name)},
                 {"fire", nullptr},
                 {"reciprocal", to_hex(reversed(profile.generator))}};
  for (const Polynomial factor : profile.factors) object["factors"].push_back(to_hex(factor));
  if (profile.fire) {
    object["fire"] = {{"cycle", profile.fire->cycle},
                      {"factor", to_hex(profile.fire->factor)},
                      {"designed_burst", profile.fire->designed_burst}};
  }
  for (const auto& [name, text] : notations(profile.generator)) object["notations"][name] = text;
  object["reach"] = Json::array();
  for (const Reach& reach : profile.reach) {
    object["reach"].push_back(
        {{"burst", reach.burst}, {"n", reach.length}, {"exact", reach.exact}});
  }
  object["distances"] = Json::array();
  for (const auto& [distance, length, exact] : profile.distances)
    object["distances"].push_back(
        {{"distance", distance}, {"n", whole_number(length)}, {"exact", exact}});
  write(out, format, object, object["reach"],
        {"generator", "degree", "period", "burst", "n", "exact"});
}

std::string text_of(const Profile& profile) {
  std::ostringstream out;
  write_generator(out, profile.generator);
  const int width = degree(profile.generator);
  write_field(out, "degree", std::to_string(width));
  std::string factors;
  for (auto factor = profile.factors.begin(); factor != profile.factors.end();) {
    const auto repeats = std::count(factor, profile.factors.end(), *factor);
    factors +=
        fmt::format("({}){}", to_terms(*factor), repeats > 1 ? fmt::format("^{}", repeats) : "");
    factor += repeats;
  }
  const bool primitive = profile.period == (Uint128{1} << width) - 1;
  write_field(out, "factors",
              profile.factors.size() > 1 ? factors
              : primitive                ? "irreducible and primitive"
                                         : "irreducible");
  write_field(out, "period", fmt::format("{}", profile.period));
  write_field(out, "Fire code",
              profile.fire
                  ? fmt::format("yes, (x^{} + 1)({}), designed for burst {}", profile.fire->cycle,
                                to_terms(profile.fire->factor), profile.fire->designed_burst)
                  : "no");
  write_field(out, "reciprocal", to_hex(reversed(profile.generator)) + ", which corrects the same");

  out << "\nIn each notation:\n";
  for (const auto& [name, text] : notations(profile.generator)) {
    const bool needs_flags = name == "normal" || name == "reversed" || name == "koopman";
    write_field(
        out, "  " + name,
        needs_flags ? fmt::format("{} `width = {}, notation = {}`", text, width, name) : text);
  }
  if (profile.reach.empty()) return out.str() + "\nIt corrects no error in any block.\n";
  out << "\nThe longest block for each burst, in bits:\n";
  Grid grid(out, Format::text, {"burst", "block", "data"}, false);
  for (const Reach& reach : profile.reach) {
    const char* bound = reach.exact ? "" : "at least ";
    grid.add({std::to_string(reach.burst), fmt::format("{}{}", bound, reach.length),
              fmt::format("{}{}", bound, reach.length - width)});
  }
  grid.finish();
  if (!profile.reach.front().exact) out << "`max_n` walks further.\n";
  if (profile.distances.empty()) return out.str();
  out << "\nThe longest block that has at least each Hamming distance:\n";
  Grid distances(out, Format::text, {"distance", "block", "data"}, false);
  for (const auto& [distance, length, exact] : profile.distances) {
    const char* bound = exact ? "" : "at least ";
    distances.add({std::to_string(distance), fmt::format("{}{}", bound, length),
                   fmt::format("{}{}", bound, length - width)});
  }
  distances.finish();
  if (!std::ranges::all_of(profile.distances, &DistanceReach::exact))
    out << "`effort = 100` searches further, up to `max_n`.\n";
  return out.str();
}

}  // namespace burstcode
