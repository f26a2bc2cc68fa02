// The warnings that depend on more than one frame.
#include "tools/codec/frames/repair_run.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "common/math/residue.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {

RepairFindings RepairRun::repair(std::span<std::uint8_t> frame, const RepairOptions& options) {
  received_.assign(frame.begin(), frame.end());
  RepairFindings findings{framer_.repair(frame, options), {}, {}};
  const auto warn = [&](std::optional<std::string> text) {
    if (text) findings.warnings.push_back(std::move(*text));
  };
  if (!options.if_unique) warn(new_doubt(findings.repair.length, options.burst));
  // An address over the check bits is no sign of a wrong model.
  const bool is_as_it_came = findings.repair.flipped.empty();
  if (is_as_it_came && findings.repair.status != WordStatus::uncorrectable) return findings;
  const std::vector<OtherModel> others = others_.clean(received_, options.length, options.check);
  findings.clean_under = likeliest_of(others);
  const auto near = std::ranges::find_if(others, [this](const OtherModel& other) {
    return other.model && is_near(*other.model, framer_.model(), stated_);
  });
  if (!is_as_it_came && near != others.end()) {
    std::ranges::copy(received_, frame.begin());
    Repair& repair = findings.repair;
    repair.status = WordStatus::uncorrectable;
    repair.in_doubt = true;
    repair.candidates = {std::exchange(repair.flipped, {})};
    repair.check = options.check;
    repair.overlay.reset();
    findings.near_model = near->name;
    if (near->kind != others.front().kind) findings.clean_under.push_back(near->name);
  }
  warn(new_suspicion(findings));
  return findings;
}

/// A warning in advance that some bursts are in doubt. A frame that is itself in doubt is always
/// reported, so no result rests on this. Each length needs a scan for each check bit, and past a
/// few milliseconds of those the warning says only that there may be such bursts.
std::optional<std::string> RepairRun::new_doubt(std::int64_t length, int burst) {
  constexpr double most_scanned = 1e5;
  const Model& model = framer_.model();
  if (doubted_ || burst == 0 || is_straight(model) || !lengths_.insert(length).second)
    return std::nullopt;
  scanned_ += static_cast<double>(length) * (model.width() + burst);
  std::optional<std::string> doubt =
      scanned_ <= most_scanned
          ? framer_.doubt(length, burst)
          : "as these check bits are sent, a burst over them may share its syndrome with another, "
            "and is then left uncorrected; `check()` tells whether any does";
  doubted_ = doubt.has_value();
  return doubt;
}

/// Noise seldom fails twice in one way. A wrong final XOR gives every frame one remainder, and a
/// wrong initial value gives one remainder once that is divided by x for each bit of the data.
std::optional<std::string> RepairRun::new_suspicion(const RepairFindings& findings) {
  constexpr int least_alike = 4;
  constexpr int most_failures = 256;
  if (failures_ == most_failures) return std::nullopt;
  ++failures_;
  const Model& model = framer_.model();
  const Repair& repair = findings.repair;
  const Modulus<Polynomial> modulus(model.generator);
  const Polynomial init_change =
      modulus.product(unreflected(model, repair.remainder),
                      modulus.power_of_inverse(Wire{model, repair.length}.data_bits()));
  std::vector<std::string> causes;
  if (!findings.clean_under.empty()) causes.push_back("is clean under " + findings.clean_under[0]);
  if (repair.remainder != 0) {
    causes.push_back(
        fmt::format("would be clean with `xorout = {}`", to_hex(model.xorout ^ repair.remainder)));
    causes.push_back(
        fmt::format("would be clean with `init = {}`", to_hex(model.init ^ init_change)));
  }
  std::vector<std::string> shared;
  int alike = 0;
  for (const std::string& cause : causes) {
    const int count = ++failures_alike_[cause];
    if (count < least_alike || 2 * count < failures_) continue;
    alike = shared.empty() ? count : std::min(alike, count);
    shared.push_back(cause);
  }
  if (shared.empty()) return std::nullopt;
  failures_ = most_failures;
  return fmt::format(
      "{} frames have failed in the same way, so the model is the likely cause: each {}", alike,
      fmt::join(shared, ", or "));
}

}  // namespace burstcode
