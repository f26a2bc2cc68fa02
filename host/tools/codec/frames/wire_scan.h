// Finds two bursts on the wire with one syndrome, where the check bits are out of order or a parity
// bit follows them. Two bursts that both lie in the data are left to the codeword's verifier.
#pragma once

#include <optional>

#include "burstcode/verifier.h"
#include "common/math/scan_progress.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {

/// From exponents, each raised by `shift`, to ascending places.
Collision as_places(const Wire& wire, Collision collision, int shift = 0);

/// A burst of up to `width` bits that covers a check bit, and another of up to `other_width`
/// anywhere, as places. One of the two may be empty. No two such bursts within the data may
/// collide.
std::optional<Collision> collision_over_check_bits(const Wire& wire, int width, int other_width,
                                                   ScanProgress& progress);

/// The same for a burst that wraps round the frame's end.
std::optional<Collision> collision_round_end(const Wire& wire, int wrap, int other_width,
                                             ScanProgress& progress);

/// Any two bursts of up to so many bits, those in the data included.
std::optional<Collision> collision_on_wire(const Wire& wire, int burst, ScanProgress& progress);

/// Two bursts of up to so many bits that collide: the codeword's own, if they are such bursts on
/// the wire too, or else the wire's. The frame must not correct that burst.
Collision witness_against(const Wire& wire, int burst, int longest_burst, ScanProgress& progress);

/// The longest burst that the frame corrects, as it is sent.
int longest_burst_on(const Wire& wire, ScanProgress& progress);

}  // namespace burstcode
