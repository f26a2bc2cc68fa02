// The two ways to the chance of a silent error. docs/mathematics.md derives them. Each takes a
// valid channel, and a code that holds.
#pragma once

#include "burstcode/channel.h"
#include "tools/channel/receiver.h"

namespace burstcode {

/// The most by which a sum along the block can be out, as a share of itself.
inline double rounding_in(const Cell& cell) {
  return 1e-10 + 1e-15 * static_cast<double>(cell.length);
}

/// It takes n·2^r steps, 16 bytes for each syndrome, and 32 for each burst.
SilentChance silent_by_syndromes(const Channel& channel, const Code& code,
                                 const OnFraction& on_fraction = {});

/// It takes about `steps`, and about 100 bytes for each bit of the block.
SilentChance silent_by_sampling(const Channel& channel, Receiver receiver, double steps,
                                const OnFraction& on_fraction = {});

/// By whichever way suits the code. Making a receiver proves its code, which may take seconds.
SilentChance silent_chance(const Channel& channel, const Receiver& receiver, int effort,
                           const OnFraction& on_fraction);

}  // namespace burstcode
