
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "burstcode/frame_writer.h"
#include "common/system/text.h"
#include "formats/write/reports.h"

namespace burstcode {
namespace {

std::string overlay_text(const Overlay& overlay, const Model& model) {
  if (overlay.kind == Overlay::interrogator_code)
    return fmt::format(", with the interrogator code {} over its last 7 bits", overlay.value);
  const std::string address = check_text(model, overlay.value);
  return fmt::format(
      ": it is good only if its address is {}. A known address, given as `xorout`, can confirm or "
      "repair it",
      address);
}

std::string doubt_text(const Repair& repair) {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> shown;
  for (const auto& places :
       std::span(repair.candidates).first(std::min(most_shown, repair.candidates.size())))
    shown.push_back(fmt::format("{}", fmt::join(places, ", ")));
  if (shown.empty()) return "uncorrectable, since too many repairs fit to find the lightest";
  return fmt::format("uncorrectable, since more than one repair fits: bits {}{}",
                     fmt::join(shown, "; or "),
                     shown.size() < repair.candidates.size() || repair.more_candidates
                         ? "; or more, which JSON lists"
                         : "");
}

std::string outcome_of(const Repair& repair, const Model& model, const RepairOptions& options) {
  const std::string overlay = repair.overlay ? overlay_text(*repair.overlay, model) : "";
  if (repair.status == WordStatus::clean) return "clean" + overlay;
  if (repair.status == WordStatus::unconfirmed && repair.flipped.empty())
    return "unconfirmed" + overlay;
  if (repair.in_doubt) return doubt_text(repair);
  if (repair.status == WordStatus::uncorrectable)
    return options.burst > 0 || options.errors > 0 || !options.within.empty()
               ? "uncorrectable"
               : "not clean; `burst = B` or `errors = T` would try to repair it";
  const std::string check =
      repair.check != options.check
          ? ", so the check value is " + check_text(model, repair.check.value_or(0))
          : "";
  const std::string confirmed =
      repair.spare_bits
          ? fmt::format("{} check bits are left to confirm it, so ", *repair.spare_bits)
          : "";
  return fmt::format(
      "{} at bits {}{}{}; {}{}{} of garbled frames would pass so",
      repair.status == WordStatus::corrected ? "corrected" : "unconfirmed: filled in",
      fmt::join(repair.flipped, ", "), overlay, check, confirmed,
      options.errors > 0 || options.if_unique ? "at most " : "", share(repair.miscorrection));
}

}  // namespace

std::string describe(const RepairFindings& findings, const Model& model,
                     const RepairOptions& options) {
  const Repair& repair = findings.repair;
  if (findings.near_model.empty())
    return fmt::format("remainder {}: {}", check_text(model, repair.remainder),
                       outcome_of(repair, model, options));
  return fmt::format(
      "it is left as it came, since it has two readings: it is clean under {}, or else damaged at "
      "bits {}. If the model is certain, state the part in which the two differ, such as `init = "
      "{}` or `xorout = {}`",
      findings.near_model, fmt::join(repair.candidates.front(), ", "), to_hex(model.init),
      to_hex(model.xorout));
}

}  // namespace burstcode
