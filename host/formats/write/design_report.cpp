// A design's code, its verdict, its risks, and Fire's code beside it.
#include <fmt/format.h>

#include "burstcode/output.h"
#include "formats/write/code_writer.h"
#include "formats/write/json.h"
#include "formats/write/text_reports.h"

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

std::string proof_of(const DesignResult& result) {
  if (result.optimal) return fmt::format("This is optimal, since {}.", result.reason);
  if (result.code)
    return fmt::format("This is the best so far. It is not proved optimal: {}.", result.reason);
  if (result.out_of_time)
    return fmt::format("No code was found within the time limit: {}.", result.reason);
  return result.complete ? fmt::format("There is no such code: {}.", result.reason)
                         : "The search was stopped before it found a code.";
}

}  // namespace

std::string verdict_of(const DesignResult& result) {
  std::string text = proof_of(result);
  if (result.safety) {
    text += fmt::format("\nIts detection span is {}, and it miscorrects {} of garbled blocks.",
                        result.safety->detection_span, share(result.safety->miscorrection));
  }
  if (result.fire && result.code) {
    text += fmt::format("\nFire's code for burst {}{} needs {} check bits: {} = (x^{} + 1)({}).",
                        result.fire->designed_burst,
                        result.code->cell.wrap > 1 ? ", with no wrap," : "",
                        check_bits_of(*result.fire), hex_of(*result.fire), result.fire->cycle,
                        to_terms(result.fire->factor));
  }
  return text;
}

void write_design(std::ostream& out, const DesignResult& result, Format format) {
  const auto or_null = [](const auto& value) { return value ? dump(*value) : "null"; };
  JsonMembers extras = {{"bound", or_null(result.bound)},
                        {"out_of_time", dump(result.out_of_time)},
                        {"seconds_for_better", or_null(result.seconds_for_better)}};
  if (result.safety) {
    extras.emplace_back("detection_span", dump(result.safety->detection_span));
    extras.emplace_back("miscorrection", dump(result.safety->miscorrection));
  }
  std::optional<Json> fire;
  if (result.fire) {
    fire = Json{{"generator", hex_of(*result.fire)},
                {"check_bits", check_bits_of(*result.fire)},
                {"cycle", result.fire->cycle},
                {"factor", to_hex(result.fire->factor)}};
  }
  extras.emplace_back("fire", or_null(fire));
  CodeWriter writer(out, format, result.optimal);
  if (result.code) writer.add({*result.code, true});
  writer.finish(result.complete, verdict_of(result), extras);
}

}  // namespace burstcode
