// Repairs one frame after another, with all that a user should hear of each, and of the whole log.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "burstcode/frame.h"
#include "tools/codec/frames/other_models.h"

namespace burstcode {

struct RepairFindings {
  Repair repair;
  std::vector<std::string> clean_under;  ///< For the frame as it came.
  std::vector<std::string> warnings;     ///< Each kind is given once in a run.
  std::string near_model{};  ///< The one that kept the frame from being repaired, if any.
};

class RepairRun {
 public:
  RepairRun(Framer framer, const ModelOptions& stated)
      : framer_(std::move(framer)), stated_(stated) {}

  /// In place. A frame that is clean under a near model is left as it is, and is in doubt.
  /// Throws InputError.
  RepairFindings repair(std::span<std::uint8_t> frame, const RepairOptions& options);

 private:
  std::optional<std::string> new_doubt(std::int64_t length, int burst);
  std::optional<std::string> new_suspicion(const RepairFindings& findings);

  Framer framer_;
  ModelOptions stated_;
  Checker checker_{framer_.model()};
  OtherModels others_{checker_};
  std::vector<std::uint8_t> received_;
  std::set<std::int64_t> lengths_;
  double scanned_ = 0;  ///< The places that have been scanned for doubts.
  bool doubted_ = false;
  std::map<std::string, int> failures_alike_;
  int failures_ = 0;
};

}  // namespace burstcode
