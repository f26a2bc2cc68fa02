// `repair`: checks real frames, and repairs a burst or a few bits in each.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "burstcode/errors.h"
#include "burstcode/frame.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/frames.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "common/system/text.h"
#include "formats/read/model_line.h"
#include "formats/read/quantity.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

/// A model line states every part that it has.
ModelOptions stated_parts(const Call& call, const Model& model) {
  ModelOptions stated = read_model_parts(call);
  if (!read_model_line(call.text("MODEL"))) return stated;
  stated.init = model.init;
  stated.xorout = model.xorout;
  stated.reflect = model.reflect_in;
  return stated;
}

RepairOptions read_repair_options(const Call& call, const Model& model) {
  call.allow_only_one_of({"--burst", "--within"});
  call.allow_only_one_of({"--burst", "--errors"});
  RepairOptions options;
  options.length = read_frame_length(call, model);
  options.burst = call.number("--burst", {1, max_length});
  options.errors = call.number("--errors", {1, max_errors});
  options.if_unique = call.has("--if-unique");
  if (options.if_unique && options.burst == 0)
    call.note(Severity::warning,
              "`--if-unique` has no effect without `--burst`; a frame is never repaired unless the "
              "repair is unique");
  if (call.has("--check")) options.check = read_value("`--check`", call.text("--check"));
  if (!call.has("--within")) return options;
  const std::string runs = call.text("--within");
  for (const std::string_view text : split(runs, ','))
    options.within.push_back(read_range("`--within`", text, {0, max_length - 1}));
  return options;
}

/// Repairs frames, and tells in notes what the text output cannot.
class Repairer {
 public:
  Repairer(const Call& call, const Model& model)
      : call_(call),
        framer_(model),
        run_(framer_, stated_parts(call, model)),
        lengths_(call, model),
        options_(read_repair_options(call, model)),
        length_(options_.length) {}

  void take(GivenFrame& given, FrameWriter& writer) {
    const std::int64_t typed =
        given.bits != 0 && options_.check ? length_for(framer_.model(), given.bits) : given.bits;
    if (typed != 0 && typed < length_)
      throw InputError(fmt::format("{} bits were given, but `--n` is {}", given.bits, length_));
    options_.length = length_ != 0 ? length_ : typed;
    RepairFindings findings = run_.repair(given.bytes, options_);
    const Repair& repair = findings.repair;
    lengths_.require(repair.length);
    ++counts_[static_cast<int>(repair.status)];
    if (repair.status != WordStatus::clean || given.line == 0) tell(given.line, findings);
    for (const std::string& warning : findings.warnings) call_.note(Severity::warning, warning);
    for (std::string& name : findings.clean_under) name = call_.spell(name);
    writer.add(given.line, given.bytes, repair, findings.clean_under,
               given.came_as_bits ? given.bits : 0);
  }

  [[nodiscard]] bool is_clean(Bytes file) const {
    try {
      return framer_.repair(file, {.length = length_}).status == WordStatus::clean;
    } catch (const InputError&) {
      return false;
    }
  }

  Ending conclude(const FrameCount& count) {
    const auto [clean, corrected, uncorrectable, unconfirmed] = counts_;
    if (count.answered + count.bad_lines > 0) {
      call_.remark(
          Severity::info,
          fmt::format("{} clean, {} corrected, {} unconfirmed, {} uncorrectable, {} bad lines",
                      clean, corrected, unconfirmed, uncorrectable, count.bad_lines));
    }
    if (const auto ending = count.early_ending()) return *ending;
    if (uncorrectable + unconfirmed == 0) return {};
    // JSON and CSV say which frames are damaged, but bare frames would pass for good ones.
    return {.status = Ending::no, .whole = call_.format() != Format::text};
  }

 private:
  void tell(std::uint64_t line, const RepairFindings& findings) const {
    const std::string where = line_prefix(line);
    const std::string outcome = where + describe(findings, framer_.model(), options_);
    if (!findings.near_model.empty()) return call_.note(Severity::warning, outcome);
    const WordStatus status = findings.repair.status;
    const bool is_good = status == WordStatus::clean || status == WordStatus::corrected;
    call_.remark(is_good ? Severity::info : Severity::warning, outcome);
    if (!findings.clean_under.empty())
      call_.note(Severity::warning, fmt::format("{}as it came, it is clean under {}", where,
                                                fmt::join(findings.clean_under, ", and ")));
  }

  const Call& call_;
  Framer framer_;
  RepairRun run_;
  LengthGuard lengths_;
  RepairOptions options_;
  std::int64_t length_;
  std::array<std::uint64_t, 4> counts_{};  ///< For each WordStatus.
};

Ending run_repair(Call& call) {
  refuse_early_can_fd(call, "MODEL");
  const Model model = read_named_model(call, "MODEL", {.changes_data = true});
  Repairer repairer(call, model);
  FrameHandler handler{.each = std::bind_front(&Repairer::take, &repairer), .is_clean = nullptr};
  if (!call.has("--check")) handler.is_clean = std::bind_front(&Repairer::is_clean, &repairer);
  return repairer.conclude(for_each_frame(call, model, handler));
}

}  // namespace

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
