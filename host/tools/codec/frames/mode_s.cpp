// Only the all-call reply, format 11, and the extended squitters, formats 17 and 18, can be checked
// without knowing the aircraft.
#include "tools/codec/frames/mode_s.h"

namespace burstcode::mode_s {
namespace {

constexpr int interrogator_bits = 7;

/// Formats 19 and 22 are military, and may have anything there. Format 24 has only two bits, so it
/// reads as 24 to 31.
bool carries_address(std::uint8_t first_byte, const Wire& wire) {
  const int format = first_byte >> 3;
  if (wire.length == short_bits) return format == 0 || format == 4 || format == 5;
  return format == 16 || (format >= 19 && format != 23);
}

bool can_be_checked(std::uint8_t first_byte, const Wire& wire) {
  const int format = first_byte >> 3;
  return wire.length == short_bits ? format == 11 : format == 17 || format == 18;
}

bool allows(const Places& repair, std::uint8_t first_byte, const Wire& wire) {
  for (const std::int64_t place : repair) first_byte ^= place < 8 ? wire.mask(place) : 0;
  return can_be_checked(first_byte, wire) && repair.back() < wire.length - hidden_bits(wire);
}

}  // namespace

bool applies_to(const Wire& wire) {
  return has_mode_s_overlays(wire.model) && (wire.length == short_bits || wire.length == long_bits);
}

int hidden_bits(const Wire& wire) {
  return wire.length == short_bits ? interrogator_bits : 0;
}

std::optional<Overlay> overlay_of(std::uint8_t first_byte, const Wire& wire, Polynomial remainder) {
  if (carries_address(first_byte, wire)) return Overlay{Overlay::address, remainder};
  if (wire.length == short_bits && can_be_checked(first_byte, wire) &&
      remainder >> interrogator_bits == 0)
    return Overlay{Overlay::interrogator_code, remainder};
  return std::nullopt;
}

Fits fits(const Damage& damage, std::uint8_t first_byte, const Wire& wire, Polynomial syndrome) {
  Fits allowed;
  for (unsigned code = 0; code >> hidden_bits(wire) == 0; ++code) {
    Fits with_code;
    if (syndrome != code) damage.add_fits(syndrome ^ code, with_code);
    if (const auto flips = with_code.lightest_left_out()) allowed.leave_out_from(*flips);
    for (Places& pattern : with_code.patterns()) {
      if (allows(pattern, first_byte, wire)) allowed.add(std::move(pattern));
    }
  }
  return allowed;
}

}  // namespace burstcode::mode_s
