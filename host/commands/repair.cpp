// `repair`: checks real frames, and repairs a burst in each.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "burstcode/errors.h"
#include "codec/frames/repair_run.h"
#include "commands/shared/frames.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "commands/steps.h"
#include "formats/write/report_text.h"

namespace burstcode::commands {
namespace {

/// Repairs frames, and tells in notes what the text output cannot.
class Repairer {
 public:
  Repairer(const Call& call, const Model& model)
      : call_(call),
        model_(model),
        run_(Framer(model)),
        writer_(frame_writer_for(call, model)),
        options_(read_repair_options(call, model)),
        length_(options_.length) {}

  void take(GivenFrame& given) {
    if (given.bits != 0 && given.bits < length_)
      throw InputError(fmt::format("{} has {} bits, but {} is {}", argument("--bits"), given.bits,
                                   argument("--n"), length_));
    options_.length = length_ != 0 ? length_ : given.bits;
    const auto [repair, others, doubt] = run_.repair(given.bytes, options_);
    ++counts_[static_cast<int>(repair.status)];
    if (doubt) call_.note(Severity::warning, *doubt);
    if (repair.status != WordStatus::clean || given.line == 0) tell(given.line, repair, others);
    writer_.add(given.line, given.bytes, repair, others);
    lines_ = given.line != 0;
  }

  Ending conclude(std::uint64_t bad_lines) {
    const auto [clean, corrected, uncorrectable] = counts_;
    if (lines_ || bad_lines > 0) {
      call_.client().remark(Severity::info,
                            fmt::format("{} clean, {} corrected, {} uncorrectable, {} bad lines",
                                        clean, corrected, uncorrectable, bad_lines));
    }
    if (bad_lines > 0) return {.status = Ending::bad_input, .whole = false};
    if (uncorrectable == 0) return {};
    // JSON and CSV say which frames are damaged, but bare frames would pass for good ones.
    return {.status = Ending::no, .whole = call_.format() != Format::text};
  }

 private:
  [[nodiscard]] std::string outcome_of(const Repair& repair) const {
    if (repair.status == WordStatus::clean) return "clean";
    if (repair.in_doubt) return "uncorrectable, since more than one repair fits";
    if (repair.status == WordStatus::uncorrectable)
      return options_.burst > 0 || options_.within
                 ? "uncorrectable"
                 : "not clean; " + setting("--burst", "B") + " would try to repair it";
    const std::string confirmed =
        repair.spare_bits
            ? fmt::format("{} check bits are left to confirm it, so ", *repair.spare_bits)
            : "";
    return fmt::format("corrected at bits {}; {}{} of garbled frames would pass so",
                       fmt::join(repair.flipped, ", "), confirmed, share(repair.miscorrection));
  }

  void tell(std::uint64_t line, const Repair& repair, const std::vector<std::string>& others) {
    const std::string place = line == 0 ? "" : fmt::format("line {}: ", line);
    const bool alarming = repair.status == WordStatus::uncorrectable ||
                          (repair.status == WordStatus::corrected && repair.spare_bits == 0);
    call_.client().remark(alarming ? Severity::warning : Severity::info,
                          fmt::format("{}remainder {}: {}", place,
                                      check_text(model_, repair.remainder), outcome_of(repair)));
    if (!others.empty())
      call_.note(Severity::warning, fmt::format("{}as it came, it is clean under {}", place,
                                                fmt::join(others, ", and ")));
  }

  const Call& call_;
  Model model_;
  RepairRun run_;
  FrameWriter writer_;
  RepairOptions options_;
  std::int64_t length_;
  std::array<std::uint64_t, 3> counts_{};
  bool lines_ = false;
};

Ending run_repair(Call& call) {
  const Model model = read_named_model(call, "MODEL");
  Repairer repairer(call, model);
  return repairer.conclude(
      for_each_frame(call, model, [&](GivenFrame& given) { repairer.take(given); }));
}

}  // namespace

RepairOptions read_repair_options(const Call& call, const Model& model) {
  call.allow_only_one_of({"--burst", "--within"});
  RepairOptions options;
  options.length = read_frame_length(call, model);
  options.burst = call.number("--burst", {1, max_length});
  if (call.has("--within")) options.within = call.range("--within", {0, max_length - 1});
  return options;
}

Command repair_command() {
  return {.name = "repair",
          .summary = "Check real frames, and repair a burst in each",
          .options = join({frame_options(),
                           {{"--burst", "B", "The longest burst to repair (default: only check)"},
                            {"--within", "RANGE",
                             "The bits that hold the damage, such as 16..31, in place of --burst"}},
                           block_options(),
                           model_part_options(),
                           {report_format}}),
          .examples = {"repair CRC-16/MODBUS --hex 073300100002C5A8 --burst 2",
                       "repair RDS-A --hex DA019B40 --within 0..7"},
          .run = run_repair};
}

}  // namespace burstcode::commands
