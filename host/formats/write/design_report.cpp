// What `design` prints: the code, the verdict, the code's risks, and Fire's code beside it.
#include <fmt/format.h>

#include "design/proof.h"
#include "formats/write/code_writer.h"
#include "formats/write/reports.h"
#include "formats/write/risk_report.h"
#include "system/text.h"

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

std::string outlook_of(const Unfinished& open) {
  std::string text = fmt::format(
      "a code for burst {} with {} check bits {}", open.step.burst, open.step.check_bits,
      open.likely_has_code ? "probably exists" : "is unlikely, but not ruled out");
  if (!open.seconds) return text;
  return fmt::format("{}, and {} would take about {} here", text,
                     open.likely_has_code ? "finding one" : "the proof", duration(*open.seconds));
}

/// What is known after the time ran out.
std::string reason_so_far(const Proof& proof, const Unfinished& open) {
  const Uint128 bound = proof.bound.value_or(0);
  if (proof.sought == Proof::generator) return outlook_of(open);
  if (proof.sought == Proof::rate) return "not every wrap and shorter guard is settled";
  if (proof.sought == Proof::check_bits)
    return fmt::format("{}. It is proved only that fewer than {} are impossible", outlook_of(open),
                       bound);
  if (proof.sought == Proof::burst)
    return fmt::format("{}. It is proved only that burst {} is impossible", outlook_of(open),
                       bound + 1);
  return fmt::format(
      "it is proved only that blocks past {} bits are impossible{}", bound,
      open.seconds ? ", and a longer one may take about " + duration(*open.seconds) + " here" : "");
}

std::string reason_of(const Proof& proof, const DesignQuery& query) {
  if (proof.unfinished) return reason_so_far(proof, *proof.unfinished);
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
  if (result.code && (query.length || query.data_bits) && query.check_bits && query.burst)
    return "The size was given, so only the generator was chosen. Fewer check bits may do.";
  if (result.code)
    return fmt::format("This is the best so far. It is not proved optimal: {}.", result.reason);
  if (result.out_of_time)
    return fmt::format("No code was found within the time limit: {}.", result.reason);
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
  if (!result.optimal || !result.code || !may_differ) return "";
  return fmt::format(
      "\nHere {} is fixed. For n = {} and burst {}, fewer check bits may do; {} tells.",
      query.check_bits ? "the number of check bits" : "k", result.code->cell.length,
      result.code->cell.burst, "`verify(optimal)`");
}

}  // namespace

/// It is here, and not with the search, because the result has the proof in words.
DesignResult design(const DesignQuery& query, const SearchOptions& options,
                    const std::function<void(const Code&)>& on_improvement, TimeLimit use) {
  auto [result, proof] = prove(query, options, on_improvement, use);
  const std::string demands = demands_of(result.query.conditions);
  result.reason = proof.unfinished && !result.out_of_time
                      ? "the search was stopped"
                      : (demands.empty() ? "" : "for codes that must " + demands + ", ") +
                            reason_of(proof, query);
  return result;
}

DesignResult design(const DesignQuery& query, const SearchOptions& options,
                    const std::function<void(const Code&)>& on_improvement) {
  return design(query, options, on_improvement, TimeLimit::shared);
}

std::string verdict_of(const DesignResult& result) {
  std::string text = proof_of(result) + scope_of(result);
  if (result.code && result.ranking) text += "\n" + ranking_in_words(*result.ranking);
  if (result.code && !result.complete && result.query.prefer != Prefer::smallest)
    text += "\nThe search was stopped before its choice of generator was final.";
  if (result.from_fire)
    text += "\nThe search had found none as good, so this one is made from Fire's code.";
  if (result.from_catalogue)
    text += "\nThe catalogue was used for this; `compute` searches afresh.";
  if (result.safety) {
    text += fmt::format(
        "\nIts detection span is {}{}, and it miscorrects {} of garbled blocks.",
        result.detection_span_exact ? "" : "not known within the time limit, but at least ",
        result.safety->detection_span, share(result.safety->miscorrection));
  }
  if (result.risks) text += "\n" + risks_in_words(*result.risks);
  if (result.fire && result.code) {
    text += fmt::format("\nFire's code for burst {}{} needs {} check bits: {} = (x^{} + 1)({}).",
                        result.fire->designed_burst,
                        result.code->cell.wrap > 1 ? ", with no wrap," : "",
                        check_bits_of(*result.fire), hex_of(*result.fire), result.fire->cycle,
                        to_terms(result.fire->factor));
  }
  if (const auto& rival = result.reed_solomon; rival) {
    text += fmt::format(
        "\nReed-Solomon needs {} check bits, with symbols of {} bits interleaved {} deep{}.",
        rival->check_bits, rival->symbol_bits, rival->depth,
        result.code && rival->check_bits < result.code->check_bits()
            ? ". That is fewer than this code has"
            : "");
    const Conditions& asked = result.query.conditions;
    if (asked.distance > 3 || asked.detect_errors > 1)
      text += "\nThe codes that are named for comparison are not held to your distance or errors.";
  }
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
  keys["fire"] = nullptr;
  if (result.fire) {
    keys["fire"] = {{"generator", hex_of(*result.fire)},
                    {"check_bits", check_bits_of(*result.fire)},
                    {"cycle", result.fire->cycle},
                    {"factor", to_hex(result.fire->factor)}};
  }
  keys["reed_solomon"] = nullptr;
  if (const auto& rival = result.reed_solomon)
    keys["reed_solomon"] = {{"symbol_bits", rival->symbol_bits},
                            {"depth", rival->depth},
                            {"check_bits", rival->check_bits}};
  CodeWriter writer(
      out, format,
      {.optimal = result.optimal,
       .conditions = joined(result.query.conditions, false, result.detect),
       .has_wrap = result.query.guard || (result.code && result.code->cell.wrap > 1)});
  if (result.code) writer.add({*result.code, true});
  writer.finish(result.complete, verdict, result.ranking, keys);
}

void write_design(std::ostream& out, const DesignResult& result, Format format) {
  write_design(out, result, format, verdict_of(result));
}

}  // namespace burstcode
