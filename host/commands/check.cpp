// `check`: what a polynomial corrects at one length, and at what risk.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "codec/frames/wire.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "commands/steps.h"
#include "formats/write/grid.h"
#include "formats/write/json.h"
#include "formats/write/report_text.h"
#include "math/reach.h"

namespace burstcode {
namespace {

int check_bits_of(const CheckReport& report) {
  return degree(report.generator) + (report.parity_bit ? 1 : 0);
}

Json json_of(const Safety& safety) {
  return {{"burst", safety.cell.burst},
          {"wrap", safety.cell.wrap},
          {"correctable", whole_number(safety.correctable)},
          {"miscorrection", safety.miscorrection},
          {"detection_span", safety.detection_span}};
}

}  // namespace

void write_data(std::ostream& out, const CheckReport& report, Format format) {
  Json object = {{"generator", to_hex(report.generator)},
                 {"n", report.length},
                 {"k", report.length - check_bits_of(report)},
                 {"cyclic", report.cyclic},
                 {"burst", report.burst},
                 {"wrap", report.wrap}};
  if (report.claim) {
    object["claimed_burst"] = report.claim->burst;
    object["claimed_wrap"] = report.claim->wrap;
    object["holds"] = !report.collision;
  }
  if (report.collision) {
    object["collision"] = Json::array({report.collision->first, report.collision->second});
    if (const auto& places = report.collision_places)
      object["collision_places"] = Json::array({places->first, places->second});
  } else if (report.claim) {
    const Json safety = json_of(report.trade.front());
    for (const char* key : {"correctable", "miscorrection", "detection_span"})
      object[key] = safety[key];
  }
  object["trade"] = Json::array();
  for (const Safety& safety : report.trade) object["trade"].push_back(json_of(safety));
  write(out, format, object, Json::array({object}),
        {"generator", "n", "k", "cyclic", "burst", "wrap", "claimed_burst", "claimed_wrap", "holds",
         "correctable", "miscorrection", "detection_span", "collision"});
}

namespace commands {
namespace {

/// A burst as its bits, highest power first, and where it lies. It may run round the block's end.
/// `places` are given if the bits are sent in another order than their exponents.
std::string picture(std::vector<std::int64_t> exponents, const std::vector<std::int64_t>* places,
                    std::int64_t length) {
  const std::string listed = fmt::format("x^{{{}}}", fmt::join(exponents, ", "));
  if (places != nullptr) {
    exponents.clear();
    for (const std::int64_t place : *places)
      exponents.insert(exponents.begin(), length - 1 - place);
  }
  if (exponents.empty()) return "no error at all";
  const auto gap = std::adjacent_find(
      exponents.begin(), exponents.end(),
      [&](std::int64_t low, std::int64_t high) { return 2 * (high - low) > length; });
  const bool wraps = gap != exponents.end();
  if (wraps) std::rotate(exponents.begin(), gap + 1, exponents.end());
  std::string bits((exponents.back() - exponents.front() + length) % length + 1, '0');
  for (const std::int64_t exponent : exponents)
    bits[(exponents.back() - exponent + length) % length] = '1';
  return fmt::format("{} from bit {} of the block{}: {}", bits, length - 1 - exponents.back(),
                     wraps ? ", round its end" : "", listed);
}

void write_claim(std::ostream& out, const CheckReport& report, Claim claim) {
  out << fmt::format("\nBurst {} with wrap {} {}", claim.burst, claim.wrap,
                     report.collision ? "FAILS" : "holds");
  if (report.collision) {
    const auto& places = report.collision_places;
    out << ". These two errors have the same syndrome (bit 0 is sent first):\n  "
        << picture(report.collision->first, places ? &places->first : nullptr, report.length)
        << "\n  "
        << picture(report.collision->second, places ? &places->second : nullptr, report.length)
        << '\n';
    return;
  }
  const Safety& safety = report.trade.front();
  out << fmt::format(
      ". It uses {} syndromes, so {} of garbled blocks are miscorrected.\n"
      "No single burst of up to {} bits is ever taken for another.\n",
      safety.correctable, share(safety.miscorrection), safety.detection_span);
}

void write_text(std::ostream& out, const CheckReport& report) {
  const int check_bits = check_bits_of(report);
  write_generator(out, report.generator);
  write_field(out, "code",
              fmt::format("[{},{}], {} check bits, {}", report.length, report.length - check_bits,
                          check_bits, report.cyclic ? "cyclic" : "not cyclic"));
  write_field(out, "burst",
              report.burst > 0
                  ? fmt::format("{} at most", report.burst)
                  : "0: the block is longer than the period, so single errors collide");
  if (report.burst > 0) {
    write_field(out, "wrap",
                fmt::format("{} at that burst, for a guard of {} bits in a stream", report.wrap,
                            report.length - report.wrap));
  }
  if (report.claim) write_claim(out, report, *report.claim);
  if (report.trade.empty()) return;
  out << "\nA decoder that corrects less miscorrects less:\n";
  Grid grid(out, Format::text, {"burst", "wrap", "correctable", "miscorrection", "detection span"},
            false);
  for (const Safety& safety : report.trade) {
    grid.add({std::to_string(safety.cell.burst), std::to_string(safety.cell.wrap),
              fmt::format("{}", safety.correctable), share(safety.miscorrection),
              std::to_string(safety.detection_span)});
  }
  grid.finish();
}

Ending run_check(Call& call) {
  const CheckReport report = check_code(call, call.fraction_callback());
  call.format() == Format::text ? write_text(call.output(), report)
                                : write_data(call.output(), report, call.format());
  return {report.collision ? Ending::no : Ending::done};
}

}  // namespace

CheckReport check_code(const Call& call, const OnFraction& on_fraction) {
  const Code asked = read_code(call);
  const Model model = read_model_of_polynomial(call);
  std::optional<Claim> claim;
  if (call.has("--burst")) claim = Claim{.burst = asked.cell.burst, .wrap = asked.cell.wrap};
  CheckReport report = check_frames(model, asked.cell.length, claim, on_fraction);
  if (!is_straight(model)) {
    // The order of the check bits may cost a burst that the codeword has, which users will expect.
    ScanProgress unwatched;
    const auto reaches = reaches_of(model.generator, report.length, unwatched);
    const auto burst =
        static_cast<int>(std::count(reaches.begin() + 1, reaches.end(), report.length));
    if (burst > report.burst) {
      call.note(Severity::warning,
                fmt::format("the codeword corrects burst {}, but {}", burst,
                            Framer(model).doubt(report.length, burst).value_or("")));
    }
  }
  if (has_mode_s_overlays(model))
    call.note(Severity::info,
              "these figures are for formats 17 and 18, and for others only if the address or the "
              "interrogator is known");
  return report;
}

Command check_command() {
  return {.name = "check",
          .summary = "Tell what a polynomial corrects at one length, and at what risk",
          .options = join({polynomial_options(),
                           block_options(),
                           {{"--burst", "B", "A burst length to prove or refute"}, wrap_option},
                           model_part_options(),
                           {report_format}}),
          .examples = {"check CRC-32 --data-bytes 512", "check 0x1782F --n 88 --burst 6"},
          .run = run_check};
}

}  // namespace commands
}  // namespace burstcode
