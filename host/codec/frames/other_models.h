// The mistake that people make most: a good frame, checked under the wrong model.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "codec/frames/checker.h"

namespace burstcode {

/// As Framer::clean_under.
std::vector<std::string> other_clean_models(const Checker& failed,
                                            std::span<const std::uint8_t> frame,
                                            std::int64_t length);

}  // namespace burstcode
