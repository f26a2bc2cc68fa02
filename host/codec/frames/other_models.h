// The mistake that people make most: a good frame, checked under the wrong model.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <deque>
#include "burstcode/frame.h"
#include "codec/frames/checker.h"

namespace burstcode {

class OtherModels {
 public:
  /// The checker must outlive this.
  explicit OtherModels(const Checker& tried);

  /// As Framer::clean_under and Framer::giving_check.
  [[nodiscard]] std::vector<std::string> clean(std::span<const std::uint8_t> frame,
                                               std::int64_t length) const;
  [[nodiscard]] std::vector<std::string> giving_check(std::span<const std::uint8_t> data,
                                                      Polynomial check, std::int64_t length) const;

 private:
  const Checker& tried_;
  Checker reflected_;  ///< The same model, with its bytes sent the other way round.
};

/// The few models that are so near the given one that a frame which is clean under one of them is
/// more likely good than damaged.
class NearModels {
 public:
  /// A part of the model that the user has stated is in no doubt.
  NearModels(const Model& given, const ModelOptions& stated);

  /// The name of one under which the frame is clean, or null.
  [[nodiscard]] const std::string* clean(std::span<const std::uint8_t> frame,
                                         const RepairOptions& options) const;

 private:
  struct Near {
    std::string name;
    Checker checker;
    bool swaps_value = false;  ///< A check value that is kept apart has its bytes swapped.
  };

  std::deque<Near> models_;
};

}  // namespace burstcode
