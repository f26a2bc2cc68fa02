// Where each bit of a codeword is in a frame, as a model sends it.
#pragma once

#include <cstdint>

#include "burstcode/model.h"

namespace burstcode {

inline bool swaps_check_bytes(const Model& model) {
  return model.width() > 8 &&
         model.check_order == (model.reflect_in ? CheckOrder::big : CheckOrder::little);
}

/// Whether a run of bits on the wire is always a run of exponents.
inline bool is_straight(const Model& model) {
  return !model.check_first && !swaps_check_bytes(model) && model.reflect_in == model.reflect_out;
}

/// Turns a check value into a polynomial, and back.
inline Polynomial unreflected(const Model& model, Polynomial value) {
  return model.reflect_out ? reflected(value, model.width()) : value;
}

struct Wire {
  const Model& model;
  std::int64_t length;

  [[nodiscard]] std::int64_t data_bits() const { return length - model.width(); }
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

  [[nodiscard]] std::int64_t exponent(std::int64_t place) const {
    if (!is_check(place)) return length - 1 - (place - data_start());
    return model.reflect_out ? model.width() - 1 - check_bit(place) : check_bit(place);
  }

  [[nodiscard]] std::int64_t place(std::int64_t of_exponent) const {
    if (of_exponent >= model.width()) return data_start() + length - 1 - of_exponent;
    std::int64_t place = check_start();
    while (exponent(place) != of_exponent) ++place;
    return place;
  }
};

}  // namespace burstcode
