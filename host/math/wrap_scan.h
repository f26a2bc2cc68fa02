// The verifier's answer for every wrap at once, in a few passes along a long block.
#pragma once

#include <cstdint>

#include "burstcode/code.h"
#include "math/scan_progress.h"

namespace burstcode {

/// The largest wrap, up to the cell's, with which the code holds; or 0 if inside bursts collide.
int widest_wrap(const Code& code, ScanProgress& progress);

/// Whether a burst at the block's start collides with one at that position.
bool collides_at(const Code& code, std::int64_t position);

}  // namespace burstcode
