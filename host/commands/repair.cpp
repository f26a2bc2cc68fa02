// `repair`: checks real frames, and repairs a burst or a few bits in each.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>

#include "burstcode/errors.h"
#include "codec/frames/repair_run.h"
#include "commands/shared/frames.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "commands/steps.h"
#include "formats/read/quantity.h"
#include "formats/write/report_text.h"
#include "system/text.h"

namespace burstcode::commands {
namespace {

/// Repairs frames, and tells in notes what the text output cannot.
class Repairer {
 public:
  Repairer(const Call& call, const Model& model)
      : call_(call),
        framer_(model),
        run_(framer_),
        writer_(frame_writer_for(call, model)),
        lengths_(call, model),
        options_(read_repair_options(call, model)),
        length_(options_.length) {}

  void take(GivenFrame& given) {
    const std::int64_t typed =
        given.bits != 0 && options_.check ? length_for(framer_.model(), given.bits) : given.bits;
    if (typed != 0 && typed < length_)
      throw InputError(
          fmt::format("{} bits were given, but {} is {}", given.bits, argument("--n"), length_));
    options_.length = length_ != 0 ? length_ : typed;
    const auto [repair, others, warnings] = run_.repair(given.bytes, options_);
    ++counts_[static_cast<int>(repair.status)];
    unconfirmed_ += repair.overlay && repair.overlay->kind == Overlay::address ? 1 : 0;
    lengths_.see(repair.length, repair.status == WordStatus::clean);
    if (repair.status != WordStatus::clean || given.line == 0) tell(given.line, repair, others);
    for (const std::string& warning : warnings) call_.note(Severity::warning, warning);
    writer_.add(given.line, given.bytes, repair, others);
    lines_ = given.line != 0;
  }

  /// A file's own check bits are almost never digits, so only these settle that it is one raw
  /// frame.
  [[nodiscard]] bool is_clean(Bytes frame) const {
    try {
      const Repair repair = framer_.repair(frame, {.within = {}, .length = length_});
      return repair.status == WordStatus::clean && !repair.overlay;
    } catch (const InputError&) {
      return false;
    }
  }

  Ending conclude(std::uint64_t bad_lines) {
    const auto [clean, corrected, uncorrectable] = counts_;
    if (lines_ || bad_lines > 0) {
      call_.client().remark(Severity::info,
                            fmt::format("{} clean, {} corrected, {} uncorrectable, {} bad lines",
                                        clean, corrected, uncorrectable, bad_lines));
      if (unconfirmed_ > 0)
        call_.client().remark(Severity::warning,
                              fmt::format("{} of the clean frames have an address over their check "
                                          "bits, so nothing confirms them",
                                          unconfirmed_));
    }
    if (bad_lines > 0) return {.status = Ending::bad_input, .whole = false};
    if (uncorrectable == 0) return {};
    // JSON and CSV say which frames are damaged, but bare frames would pass for good ones.
    return {.status = Ending::no, .whole = call_.format() != Format::text};
  }

 private:
  [[nodiscard]] std::string overlay_text(const Overlay& overlay) const {
    if (overlay.kind == Overlay::interrogator_code)
      return fmt::format(", with the interrogator code {} over its last 7 bits", overlay.value);
    const std::string address = check_text(framer_.model(), overlay.value);
    return fmt::format(
        " if its address is {}; only a known address, given as {}, can confirm or repair it",
        address, argument("--xorout"));
  }

  static std::string doubt_text(const Repair& repair) {
    constexpr std::size_t most_shown = 8;
    std::vector<std::string> shown;
    for (const auto& places :
         std::span(repair.candidates).first(std::min(most_shown, repair.candidates.size())))
      shown.push_back(fmt::format("{}", fmt::join(places, ", ")));
    return fmt::format("uncorrectable, since more than one repair fits: bits {}{}",
                       fmt::join(shown, "; or "),
                       shown.size() < repair.candidates.size() || repair.more_candidates
                           ? "; or more, which JSON lists"
                           : "");
  }

  [[nodiscard]] std::string outcome_of(const Repair& repair) const {
    const std::string overlay = repair.overlay ? overlay_text(*repair.overlay) : "";
    if (repair.status == WordStatus::clean) return "clean" + overlay;
    if (repair.in_doubt) return doubt_text(repair);
    if (repair.status == WordStatus::uncorrectable)
      return options_.burst > 0 || options_.errors > 0 || options_.within
                 ? "uncorrectable"
                 : fmt::format("not clean; {} or {} would try to repair it",
                               setting("--burst", "B"), setting("--errors", "T"));
    const std::string check =
        repair.check != options_.check
            ? ", so the check value is " + check_text(framer_.model(), repair.check.value_or(0))
            : "";
    const std::string confirmed =
        repair.spare_bits
            ? fmt::format("{} check bits are left to confirm it, so ", *repair.spare_bits)
            : "";
    return fmt::format("corrected at bits {}{}{}; {}{}{} of garbled frames would pass so",
                       fmt::join(repair.flipped, ", "), overlay, check, confirmed,
                       options_.errors > 0 || options_.if_unique ? "at most " : "",
                       share(repair.miscorrection));
  }

  void tell(std::uint64_t line, const Repair& repair, const std::vector<std::string>& others) {
    const bool alarming = repair.status == WordStatus::uncorrectable ||
                          (repair.status == WordStatus::corrected &&
                           (repair.spare_bits == 0 || repair.miscorrection == 1)) ||
                          (repair.overlay && repair.overlay->kind == Overlay::address);
    call_.client().remark(
        alarming ? Severity::warning : Severity::info,
        fmt::format("{}remainder {}: {}", line_prefix(line),
                    check_text(framer_.model(), repair.remainder), outcome_of(repair)));
    if (!others.empty())
      call_.note(Severity::warning, fmt::format("{}as it came, it is clean under {}",
                                                line_prefix(line), fmt::join(others, ", and ")));
  }

  const Call& call_;
  Framer framer_;
  RepairRun run_;
  FrameWriter writer_;
  LengthWatch lengths_;
  RepairOptions options_;
  std::int64_t length_;
  std::array<std::uint64_t, 3> counts_{};
  std::uint64_t unconfirmed_ = 0;
  bool lines_ = false;
};

Ending run_repair(Call& call) {
  const Model model = read_named_model(call, "MODEL");
  Repairer repairer(call, model);
  return repairer.conclude(for_each_frame(
      call, model, [&](GivenFrame& given) { repairer.take(given); },
      [&](const Bytes& file) { return call.has("--check") || repairer.is_clean(file); }));
}

}  // namespace

RepairOptions read_repair_options(const Call& call, const Model& model) {
  call.allow_only_one_of({"--burst", "--within"});
  call.allow_only_one_of({"--burst", "--errors"});
  RepairOptions options;
  options.length = read_frame_length(call, model);
  options.burst = call.number("--burst", {1, max_length});
  options.errors = call.number("--errors", {1, max_errors});
  options.if_unique = call.has("--if-unique");
  if (options.if_unique && options.burst == 0)
    call.note(
        Severity::warning,
        fmt::format(
            "{} has no effect without {}; a frame is never repaired unless the repair is unique",
            argument("--if-unique"), argument("--burst")));
  if (call.has("--check")) options.check = read_value(argument("--check"), call.text("--check"));
  if (!call.has("--within")) return options;
  const std::string runs = call.text("--within");
  for (const std::string_view text : split(runs, ',')) {
    const Range run = read_range(argument("--within"), text, {0, max_length - 1});
    if (options.within) options.also_within.push_back(run);
    options.within = options.within.value_or(run);
  }
  return options;
}

Command repair_command() {
  return {
      .name = "repair",
      .summary = "Check real frames, and repair a burst or a few bits in each",
      .options = join(
          {frame_options(),
           {{"--burst", "B", "The longest burst to repair (default: only check)"},
            flag("--if-unique", "Let --burst be longer than the code can promise"),
            {"--errors", "T", "Up to T wrong bits anywhere, in place of --burst"},
            {"--within", "PLACES", "The bits that hold the damage, such as 16..31 or 40..45,120"},
            {"--check", "VALUE",
             "The check value, if it is kept apart; the input is then the data alone"}},
           block_options(),
           model_part_options(),
           {report_format}}),
      .examples = {"repair CRC-16/MODBUS --hex 073300100002C5A8 --burst 2",
                   "repair RDS-A --hex DA019B40 --within 0..7",
                   "repair MODE-S --hex 8F194B210F60CFDB1F87CEAE23FC --errors 2"},
      .run = run_repair};
}

}  // namespace burstcode::commands
