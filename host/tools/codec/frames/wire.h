// Where each bit of a codeword is in a frame, as a model sends it.
#pragma once

#include <cmath>
#include <cstdint>

#include "burstcode/model.h"

namespace burstcode {

inline bool swaps_check_bytes(const Model& model) {
  return model.width() > 8 &&
         model.check_order == (model.reflect_in ? CheckOrder::big : CheckOrder::little);
}

inline bool keeps_check_bits_in_order(const Model& model) {
  return !swaps_check_bytes(model) && model.reflect_in == model.reflect_out;
}

/// Whether a run of bits on the wire is always a run of exponents.
inline bool is_straight(const Model& model) {
  return !model.check_first && keeps_check_bits_in_order(model);
}

// A program may take a known model and change a part of it, and then these no longer apply.
inline std::int64_t own_length(const Model& model) {
  return model.length > model.width() + 1 ? model.length : 0;
}

inline bool has_mode_s_overlays(const Model& model) {
  return model.mode_s && model.width() == 24 && model.plain();
}

/// Throws InputError if the value, which `name` stands for, is wider than the check bits.
void require_check_value(const Model& model, const char* name, Polynomial value);

/// Turns a check value into a polynomial, and back.
inline Polynomial unreflected(const Model& model, Polynomial value) {
  return model.reflect_out ? reflected(value, model.width()) : value;
}

/// What the initial value and the final XOR add to the check bits of so much data.
Polynomial check_offset(const Model& model, std::int64_t data_bits);

/// The check value of the text "123456789", by which the CRC catalogues confirm a model.
Polynomial catalogue_check(const Model& model);

struct Wire {
  const Model& model;
  std::int64_t length;

  /// At any other length than its own, a model has no parity bit.
  [[nodiscard]] bool has_parity() const { return model.parity_bit && length == own_length(model); }
  [[nodiscard]] bool is_straight() const { return burstcode::is_straight(model) && !has_parity(); }

  /// With the parity bit.
  [[nodiscard]] int check_bits() const { return model.width() + (has_parity() ? 1 : 0); }
  [[nodiscard]] double syndromes() const { return std::ldexp(1.0, check_bits()) - 1; }

  [[nodiscard]] std::int64_t data_bits() const { return length - check_bits(); }
  [[nodiscard]] std::int64_t data_start() const { return model.check_first ? model.width() : 0; }
  [[nodiscard]] std::int64_t check_start() const { return model.check_first ? 0 : data_bits(); }

  [[nodiscard]] bool is_check(std::int64_t place) const {
    return place >= check_start() && place < check_start() + model.width();
  }

  [[nodiscard]] std::uint8_t mask(std::int64_t place) const {
    return model.reflect_in ? 1U << (place % 8) : 0x80U >> (place % 8);
  }

  /// Which bit of the check value is at a place.
  [[nodiscard]] int check_bit(std::int64_t place) const {
    auto index = static_cast<int>(place - check_start());
    if (swaps_check_bytes(model)) index = model.width() - 8 - index / 8 * 8 + index % 8;
    return model.reflect_in ? index : model.width() - 1 - index;
  }

  /// It is -1 for the parity bit.
  [[nodiscard]] std::int64_t exponent(std::int64_t place) const {
    if (has_parity() && place == length - 1) return -1;
    if (!is_check(place)) return data_bits() + model.width() - 1 - (place - data_start());
    return model.reflect_out ? model.width() - 1 - check_bit(place) : check_bit(place);
  }

  [[nodiscard]] std::int64_t place(std::int64_t of_exponent) const {
    if (of_exponent >= model.width())
      return data_start() + data_bits() + model.width() - 1 - of_exponent;
    std::int64_t place = check_start();
    while (exponent(place) != of_exponent) ++place;
    return place;
  }
};

}  // namespace burstcode
