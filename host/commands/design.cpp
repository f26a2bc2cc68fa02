// `design`: given two of length, check bits and burst, the best third. Its report has the code, the
// verdict, the code's risks, and Fire's code beside it.
#include <fmt/format.h>

#include "commands/shared/searching.h"
#include "commands/shared/sizes.h"
#include "commands/shared/tables.h"
#include "commands/steps.h"
#include "formats/read/quantity.h"
#include "formats/write/code_writer.h"
#include "formats/write/json.h"
#include "formats/write/report_text.h"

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
  if (result.from_catalogue)
    text += fmt::format("\nThe catalogue was used for this; {} searches afresh.",
                        argument("--compute"));
  if (result.safety) {
    text += fmt::format(
        "\nIts detection span is {}{}, and it miscorrects {} of garbled blocks.",
        result.detection_span_exact ? "" : "not known within the time limit, but at least ",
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
                        {"seconds_for_better", or_null(result.seconds_for_better)},
                        {"from_catalogue", dump(result.from_catalogue)}};
  if (result.safety) {
    extras.emplace_back("detection_span", dump(result.safety->detection_span));
    extras.emplace_back("detection_span_exact", dump(result.detection_span_exact));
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
  CodeWriter writer(out, format, {.optimal = result.optimal, .detect = result.detect});
  if (result.code) writer.add({*result.code, true});
  writer.finish(result.complete, verdict_of(result), extras);
}

namespace commands {
namespace {

Ending run_design(Call& call) {
  const auto tell = [&call](const Code& code) {
    call.note(Severity::info,
              fmt::format("best so far: {}, {} check bits, burst {}, generator {}", size_of(code),
                          code.check_bits(), code.cell.burst, to_hex(code.generator)));
  };
  const DesignQuery query = read_design_query(call);
  const DesignResult result = design(query, start_searching(call), tell);
  write_design(call.output(), result, call.format());
  note_verdict(call, verdict_of(result));
  if (result.out_of_time && !result.code) {
    call.client().error("no code was found within " + argument("--time-limit"));
    return {.status = Ending::failed, .whole = false};
  }
  return end_search(call, result.complete, result.code ? Ending::done : Ending::no);
}

}  // namespace

DesignQuery read_design_query(const Call& call) {
  DesignQuery query;
  const Sizes given = read_sizes(call);
  // Only what was given is passed on, since a checkpoint names its job as it was asked.
  if (call.has("--n")) query.length = given.length;
  if (!call.has("--n")) query.data_bits = given.data_bits;
  query.check_bits = given.check_bits;
  if (call.has("--burst")) query.burst = call.number("--burst", {1, max_search_burst});
  if (call.has("--guard")) query.guard = call.bits("--guard", any_guard);
  query.detect = call.number("--detect", {1, max_search_burst});
  if (call.has("--time-limit"))
    query.time_limit = read_seconds(argument("--time-limit"), call.text("--time-limit"));
  query.compute = call.has("--compute");
  query.wrap = call.number("--wrap", {1, query.burst.value_or(max_search_burst)}, 1);
  return query;
}

Command design_command() {
  return {
      .name = "design",
      .summary = "Given two of length, check bits and burst, find the best third",
      .options = join(
          {block_options(),
           {check_bits_option,
            burst_option,
            wrap_option,
            {"--guard", "G", "With --burst alone: the highest rate whose guard is at most G"},
            {"--detect", "D", "Only codes that never take a burst of up to D bits for another"},
            {"--time-limit", "SECONDS", "Give the best code that is found by then, proved or not"},
            flag("--compute", "Search afresh, even for what the catalogue holds"),
            table_format},
           searching_options()}),
      .examples = {"design --data-bytes 64 --burst 6", "design --n 255 --check-bits 16",
                   "design --burst 5 --check-bits 10",
                   "design --data-bytes 512 --burst 29 --time-limit 2",
                   "design --n 255 --burst 5 --detect 10", "design --burst 5 --guard 48"},
      .run = run_design};
}

}  // namespace commands
}  // namespace burstcode
