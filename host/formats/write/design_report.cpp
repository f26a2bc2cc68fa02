// What `design` prints: the code, its risks, what is proved, and how to export it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/system/text.h"
#include "formats/write/code_writer.h"
#include "formats/write/reports.h"
#include "formats/write/risk_report.h"
#include "tools/design/proof.h"

namespace burstcode {
namespace {

int check_bits_of(const FireCode& fire) {
  return fire.cycle + degree(fire.factor);
}

/// It may have more bits than a Polynomial.
std::string hex_of(const FireCode& fire) {
  const auto term = [&](int exponent) {
    return exponent >= 0 && exponent < 64 && ((fire.factor >> exponent) & 1) != 0;
  };
  std::string text = "0x";
  for (int lowest = check_bits_of(fire) / 4 * 4; lowest >= 0; lowest -= 4) {
    unsigned digit = 0;
    for (int bit = 0; bit < 4; ++bit)
      digit |= term(lowest + bit) != term(lowest + bit - fire.cycle) ? 1U << bit : 0;
    text += fmt::format("{:X}", digit);
  }
  return text;
}

std::string time_for(double seconds, const DesignQuery& query) {
  return query.time_limit ? "about " + duration(seconds) + " here"
                          : "one core about " + duration(seconds);
}

std::string outlook_of(const Unfinished& open, const DesignQuery& query) {
  std::string text = fmt::format(
      "a code for burst {} with {} check bits {}", open.step.burst, open.step.check_bits,
      open.likely_has_code ? "probably exists" : "is unlikely, but not ruled out");
  if (!open.seconds) return text;
  return fmt::format("{}, and {} would take {}", text,
                     open.likely_has_code ? "finding one" : "the proof",
                     time_for(*open.seconds, query));
}

/// What is known after the time ran out.
std::string reason_so_far(const Proof& proof, const Unfinished& open, const DesignQuery& query) {
  const Uint128 bound = proof.bound.value_or(0);
  if (proof.sought == Proof::generator) return outlook_of(open, query);
  if (proof.sought == Proof::rate) return "not every wrap and shorter guard is settled";
  if (proof.sought == Proof::check_bits)
    return fmt::format("{}. It is proved only that fewer than {} are impossible",
                       outlook_of(open, query), bound);
  if (proof.sought == Proof::burst)
    return fmt::format("{}. It is proved only that burst {} is impossible", outlook_of(open, query),
                       bound + 1);
  return fmt::format(
      "it is proved only that blocks past {} bits are impossible{}", bound,
      open.seconds ? ", and a longer one may take " + time_for(*open.seconds, query) : "");
}

std::string reason_of(const Proof& proof, const DesignQuery& query) {
  if (proof.unfinished) return reason_so_far(proof, *proof.unfinished, query);
  if (proof.is_at_limit) return fmt::format("blocks past {} bits are not searched", max_length);
  if (proof.sought == Proof::generator)
    return proof.refuted ? describe(*proof.refuted)
                         : "the size was given, and only the generator was chosen";
  if (!proof.refuted) {
    return proof.code ? fmt::format("every higher rate with a guard up to {} was ruled out",
                                    query.guard.value_or(0))
                      : fmt::format("by Reiger's bound, bursts of {} bits need a longer guard",
                                    query.burst.value_or(0));
  }
  const std::string why = describe(*proof.refuted);
  if (proof.sought == Proof::burst)
    return fmt::format("burst {} is impossible: {}", proof.refuted->cell.burst, why);
  if (proof.sought == Proof::length)
    return proof.code ? "a longer block is impossible: " + why : why;
  return proof.code ? "fewer check bits are impossible: " + why
                    : why + ", and the block has no room";
}

std::string proof_of(const DesignResult& result) {
  if (result.optimal) return fmt::format("This is optimal, since {}.", result.reason);
  const DesignQuery& query = result.query;
  if (result.code && gives_size(query))
    return "The size was given, so only the generator was chosen.";
  const char* const going_on = result.out_of_time && !query.time_limit ? " `prove` goes on." : "";
  if (result.code)
    return fmt::format("This size is not proved optimal: {}.{}", result.reason, going_on);
  if (result.out_of_time) {
    return fmt::format("No code was found within the {}: {}.{}",
                       query.time_limit ? "time limit" : "usual count of work", result.reason,
                       going_on);
  }
  return result.complete ? fmt::format("There is no such code: {}.", result.reason)
                         : "The search was stopped before it found a code.";
}

/// `verify --optimal` fixes n and the burst, and seeks fewer check bits. This is said wherever that
/// could give another answer than the design's.
std::string scope_of(const DesignResult& result) {
  const DesignQuery& query = result.query;
  const bool may_differ = query.check_bits
                              ? !query.burst || query.wrap > 1 || query.conditions != Conditions{}
                              : query.data_bits && query.wrap > 1;
  if (!result.optimal || !result.code || !may_differ ||
      miscorrection_of(result.code->cell, result.code->check_bits() - 1) >
          query.max_miscorrection.value_or(1))
    return "";
  return fmt::format(
      "\nHere {} is fixed. For n = {} and burst {}, fewer check bits may do; {} tells.",
      query.check_bits ? "the number of check bits" : "k", result.code->cell.length,
      result.code->cell.burst, "`verify(optimal)`");
}

std::string on_other_codes(const DesignResult& result) {
  std::vector<std::string> sizes;
  if (result.fire) sizes.push_back(fmt::format("{} in Fire's code", check_bits_of(*result.fire)));
  if (result.reed_solomon)
    sizes.push_back(fmt::format("{} in Reed-Solomon", result.reed_solomon->check_bits));
  std::vector<std::string> sentences;
  if (!sizes.empty())
    sentences.push_back(fmt::format("Check bits for the burst alone: {}.", fmt::join(sizes, ", ")));
  if (result.from_fire) sentences.emplace_back("This code is made from Fire's.");
  if (result.from_catalogue) sentences.emplace_back("The catalogue was used.");
  return sentences.empty() ? "" : fmt::format("\n{}", fmt::join(sentences, " "));
}

}  // namespace

/// It is here, and not with the search, because the result has the proof in words.
DesignResult design(const DesignQuery& query, const SearchOptions& options,
                    const std::function<void(const Code&)>& on_improvement) {
  auto [result, proof] = prove(query, options, on_improvement);
  std::string demands = demands_of(result.query.conditions);
  if (const double limit = result.query.max_miscorrection.value_or(1); limit < 1) {
    demands += fmt::format("{}miscorrect at most {} of garbled blocks",
                           demands.empty() ? "" : " and ", limit_in_words(limit));
  }
  result.reason = proof.unfinished && !result.out_of_time
                      ? "the search was stopped"
                      : (demands.empty() ? "" : "for codes that must " + demands + ", ") +
                            reason_of(proof, query);
  return result;
}

std::string bare_minimum_in_words(const DesignResult& result) {
  const std::string option = "`max_miscorrection = 1`";
  if (const std::optional<Code>& bare = result.bare_minimum) {
    return fmt::format(
        "\nThe bare minimum is {} for burst {}, which miscorrects {}; {} asks for it.",
        size_of(*bare), bare->cell.burst, share(miscorrection_of(bare->cell, bare->check_bits())),
        option);
  }
  const bool is_none = !result.code && result.complete && !result.out_of_time;
  return is_none && result.query.max_miscorrection.value_or(1) < 1
             ? fmt::format("\n{} lifts the limit on miscorrection.", option)
             : "";
}

std::string verdict_of(const DesignResult& result) {
  std::string text;
  if (result.safety && result.risks) {
    text =
        fmt::format("{}, and its detection span {}{}.\n",
                    risks_in_words(*result.risks, result.safety->miscorrection),
                    result.detection_span_exact ? "" : "at least ", result.safety->detection_span);
  }
  if (result.model && !result.rejects_dead_line)
    text += "It has too few spare syndromes to reject a dead line's frames of zeros and of ones.\n";
  if (result.code && result.ranking) text += ranking_in_words(*result.ranking) + "\n";
  text += proof_of(result) + scope_of(result);
  if (result.code && !result.complete && result.ranking && result.ranking->is_cut_short)
    text += fmt::format("\nThe {} before its choice of generator was final.", stopped_mark);
  text += bare_minimum_in_words(result) + on_other_codes(result);
  if (result.code && result.model) text += "\n" + export_in_words(*result.model, result.code->cell);
  return text;
}

void write_design(std::ostream& out, const DesignResult& result, Format format,
                  const std::string& verdict) {
  const auto or_null = [](const auto& value) { return value ? Json(*value) : Json(); };
  Json keys = {{"optimal", result.optimal},
               {"bound", or_null(result.bound)},
               {"out_of_time", result.out_of_time},
               {"seconds_for_better", or_null(result.seconds_for_better)},
               {"from_catalogue", result.from_catalogue}};
  if (result.safety) {
    keys.update({{"detection_span", result.safety->detection_span},
                 {"detection_span_exact", result.detection_span_exact},
                 {"miscorrection", result.safety->miscorrection}});
  }
  if (result.risks) keys.update(keys_of(*result.risks));
  keys["model"] = result.model ? Json(model_line(*result.model)) : Json();
  keys["rejects_dead_line"] = result.rejects_dead_line;
  keys["bare_minimum"] = nullptr;
  if (const std::optional<Code>& bare = result.bare_minimum) {
    keys["bare_minimum"] = {{"burst", bare->cell.burst},
                            {"n", bare->cell.length},
                            {"k", bare->data_bits()},
                            {"miscorrection", miscorrection_of(bare->cell, bare->check_bits())}};
  }
  keys["fire"] = nullptr;
  if (result.fire) {
    keys["fire"] = {{"generator", hex_of(*result.fire)},
                    {"check_bits", check_bits_of(*result.fire)},
                    {"cycle", result.fire->cycle},
                    {"factor", to_hex(result.fire->factor)}};
  }
  keys["reed_solomon"] = nullptr;
  if (const auto& other = result.reed_solomon)
    keys["reed_solomon"] = {{"symbol_bits", other->symbol_bits},
                            {"depth", other->depth},
                            {"check_bits", other->check_bits}};
  CodeWriter writer(out, format,
                    {.optimal = result.optimal,
                     .conditions = result.query.conditions,
                     .has_wrap = result.query.guard || (result.code && result.code->cell.wrap > 1),
                     .max_miscorrection = result.query.max_miscorrection.value_or(1),
                     .shows_miscorrection = true});
  if (result.code) writer.add({*result.code, true});
  writer.finish(result.complete, verdict, result.ranking, keys);
}

void write_design(std::ostream& out, const DesignResult& result, Format format) {
  write_design(out, result, format, verdict_of(result));
}

}  // namespace burstcode
