// What Mode S lays over its check bits, by the downlink format in a frame's first five bits: ICAO
// Annex 10, volume IV, chapter 3.
#pragma once

#include <cstdint>
#include <optional>

#include "tools/codec/frames/damage.h"

namespace burstcode::mode_s {

inline constexpr std::int64_t short_bits = 56;
inline constexpr std::int64_t long_bits = 112;

bool applies_to(const Wire& wire);

/// How many of the last bits of a frame that can be repaired may be covered by an overlay.
int hidden_bits(const Wire& wire);

/// If the frame may be good as it is, with something over its check bits: what that is.
std::optional<Overlay> overlay_of(std::uint8_t first_byte, const Wire& wire, Polynomial remainder);

/// The repairs that leave a frame of a format which can be checked.
Fits fits(const Damage& damage, std::uint8_t first_byte, const Wire& wire, Polynomial syndrome);

}  // namespace burstcode::mode_s
