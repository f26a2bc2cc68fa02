// The mistake that people make most: a good frame, checked under the wrong model.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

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

}  // namespace burstcode
