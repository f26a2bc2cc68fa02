// Whether two bursts can share a syndrome depends on the frame's length, so each new length is
// tested.
#include "codec/frames/repair_run.h"

namespace burstcode {

RepairFindings RepairRun::repair(std::span<std::uint8_t> frame, const RepairOptions& options) {
  received_.assign(frame.begin(), frame.end());
  RepairFindings findings{framer_.repair(frame, options), {}, {}};
  findings.doubt = new_doubt(findings.repair.length, options.burst);
  if (findings.repair.status != WordStatus::clean)
    findings.clean_under = framer_.clean_under(received_, options.length);
  return findings;
}

/// A warning that some bursts are in doubt, given only once in a run. A frame that is itself in
/// doubt is always reported.
std::optional<std::string> RepairRun::new_doubt(std::int64_t length, int burst) {
  constexpr std::size_t most_lengths = 256;
  if (doubted_ || lengths_.size() == most_lengths || !lengths_.insert(length).second)
    return std::nullopt;
  std::optional<std::string> doubt = framer_.doubt(length, burst);
  doubted_ = doubt.has_value();
  return doubt;
}

}  // namespace burstcode
