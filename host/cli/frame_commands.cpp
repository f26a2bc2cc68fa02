// The commands that make and repair real frames.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <iostream>

#include "burstcode/errors.h"
#include "burstcode/frame_writer.h"
#include "cli/command.h"
#include "cli/frame_input.h"
#include "codec/frames/repair_run.h"
#include "formats/write/text_reports.h"

namespace burstcode::cli {
namespace {

FrameWriter writer_for(const Invocation& call, const Model& model) {
  const std::string form = call.text("--as");
  if (form == "raw" && call.format() != Format::text)
    throw InputError("--as raw is plain bytes, and has no --format");
  return {std::cout, model, call.format(),
          form == "raw"    ? Spelling::raw
          : form == "bits" ? Spelling::bits
                           : Spelling::hex};
}

/// Repairs frames, and tells on standard error what the text output cannot.
class Repairer {
 public:
  Repairer(const Invocation& call, const Model& model)
      : console_(call.console()),
        model_(model),
        run_(Framer(model)),
        writer_(writer_for(call, model)),
        options_(call.repair_options(model)),
        length_(options_.length) {}

  void take(GivenFrame& given) {
    if (given.bits != 0 && given.bits < length_)
      throw InputError(fmt::format("--bits has {} bits, but --n is {}", given.bits, length_));
    options_.length = length_ != 0 ? length_ : given.bits;
    const auto [repair, others, doubt] = run_.repair(given.bytes, options_);
    ++counts_[static_cast<int>(repair.status)];
    if (doubt) console_.note(Severity::warning, *doubt);
    if (repair.status != WordStatus::clean || given.line == 0) tell(given.line, repair, others);
    writer_.add(given.line, given.bytes, repair, others);
    lines_ = given.line != 0;
  }

  int conclude(std::uint64_t bad_lines) {
    const auto [clean, corrected, uncorrectable] = counts_;
    if (lines_ || bad_lines > 0) {
      console_.note(Severity::info,
                    fmt::format("{} clean, {} corrected, {} uncorrectable, {} bad lines", clean,
                                corrected, uncorrectable, bad_lines));
    }
    return bad_lines > 0 ? exit_usage : uncorrectable > 0 ? exit_no : exit_done;
  }

 private:
  [[nodiscard]] std::string outcome_of(const Repair& repair) const {
    if (repair.status == WordStatus::clean) return "clean";
    if (repair.in_doubt) return "uncorrectable, since more than one repair fits";
    if (repair.status == WordStatus::uncorrectable)
      return options_.burst > 0 || options_.within ? "uncorrectable"
                                                   : "not clean; --burst B would try to repair it";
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
    console_.note(alarming ? Severity::warning : Severity::info,
                  fmt::format("{}remainder {}: {}", place, check_text(model_, repair.remainder),
                              outcome_of(repair)));
    if (!others.empty())
      console_.note(Severity::warning, fmt::format("{}as it came, it is clean under {}", place,
                                                   fmt::join(others, ", and ")));
  }

  Console& console_;
  Model model_;
  RepairRun run_;
  FrameWriter writer_;
  RepairOptions options_;
  std::int64_t length_;
  std::array<std::uint64_t, 3> counts_{};
  bool lines_ = false;
};

}  // namespace

int run_frame(Invocation& call) {
  const Model model = call.model("MODEL");
  const Framer framer(model);
  const std::int64_t length = call.repair_options(model).length;
  FrameWriter writer = writer_for(call, model);
  const std::uint64_t bad_lines = for_each_frame(call, model, [&](const GivenFrame& given) {
    const std::int64_t typed = given.bits == 0 ? length : given.bits + model.width();
    if (length != 0 && typed != length)
      throw InputError(fmt::format("--bits has {} bits, but the data has {}", given.bits,
                                   length - model.width()));
    writer.add(given.line, framer.frame(given.bytes, typed));
  });
  if (bad_lines > 0) call.mark_partial();
  return bad_lines > 0 ? exit_usage : exit_done;
}

int run_repair(Invocation& call) {
  const Model model = call.model("MODEL");
  Repairer repairer(call, model);
  const std::uint64_t bad_lines =
      for_each_frame(call, model, [&](GivenFrame& given) { repairer.take(given); });
  if (bad_lines > 0) call.mark_partial();
  return repairer.conclude(bad_lines);
}

}  // namespace burstcode::cli
