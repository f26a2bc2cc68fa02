// `profile`: a polynomial's longest block for every burst, its factors and its period.
#include <fmt/format.h>

#include <algorithm>

#include "commands/shared/polynomial.h"
#include "commands/steps.h"
#include "formats/write/grid.h"
#include "formats/write/json.h"
#include "formats/write/report_text.h"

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
  write(out, format, object, object["reach"],
        {"generator", "degree", "period", "burst", "n", "exact"});
}

namespace commands {
namespace {

void write_text(std::ostream& out, const Profile& profile) {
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
    write_field(out, "  " + name,
                needs_flags ? fmt::format("{} --width {} --notation {}", text, width, name) : text);
  }
  if (profile.reach.empty()) {
    out << "\nIt corrects no error in any block.\n";
    return;
  }
  out << "\nThe longest block for each burst, in bits:\n";
  Grid grid(out, Format::text, {"burst", "block", "data"}, false);
  for (const Reach& reach : profile.reach) {
    const char* bound = reach.exact ? "" : "at least ";
    grid.add({std::to_string(reach.burst), fmt::format("{}{}", bound, reach.length),
              fmt::format("{}{}", bound, reach.length - width)});
  }
  grid.finish();
  if (!profile.reach.front().exact) out << "--max-n walks further.\n";
}

Ending run_profile(Call& call) {
  const Profile report = profile_generator(call, call.fraction_callback());
  call.format() == Format::text ? write_text(call.output(), report)
                                : write_data(call.output(), report, call.format());
  return {};
}

}  // namespace

Profile profile_generator(const Call& call, const OnFraction& on_fraction) {
  const Polynomial generator = read_generator(call);
  const std::int64_t limit = call.has("--max-n")
                                 ? call.bits("--max-n", {degree(generator) + 1, max_profile_length})
                                 : default_profile_length;
  return profile(generator, limit, on_fraction);
}

Command profile_command() {
  return {
      .name = "profile",
      .summary = "Tell a polynomial's longest block for every burst, its factors and its period",
      .options =
          join({polynomial_options(),
                {{"--max-n", "N", "Where the walk stops (default: 16777216)"}, report_format}}),
      .examples = {"profile '(x^23+1)(x^17+x^3+1)'",
                   "profile 0xEDB88320 --notation reversed --max-n 100000"},
      .run = run_profile};
}

}  // namespace commands
}  // namespace burstcode
