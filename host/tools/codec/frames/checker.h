// A model's check value: computing it, and finding it in a frame.
#pragma once

#include <cstdint>

#include "tools/codec/divider.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {

inline std::size_t bytes_for(std::int64_t bits) {
  return static_cast<std::size_t>(bits + 7) / 8;
}

/// Whether the frame has a parity bit, and an odd number of ones.
bool fails_parity(const std::uint8_t* frame, const Wire& wire);

class Checker {
 public:
  explicit Checker(const Model& model) : model_(model), divider_(model.generator) {}

  [[nodiscard]] const Model& model() const { return model_; }

  /// The bits of a frame of so many bytes: the model's own length if that has as many, and
  /// otherwise that of whole bytes of data.
  [[nodiscard]] std::int64_t usual_length(std::size_t bytes) const {
    if (bytes != 0 && bytes == bytes_for(own_length(model_))) return model_.length;
    return 8 * (static_cast<std::int64_t>(bytes) - (model_.width() + 7) / 8) + model_.width();
  }

  /// The same for a frame with so many bytes of data.
  [[nodiscard]] std::int64_t length_with(std::size_t data_bytes) const {
    if (own_length(model_) != 0 && data_bytes == bytes_for(Wire{model_, model_.length}.data_bits()))
      return model_.length;
    return 8 * static_cast<std::int64_t>(data_bytes) + model_.width();
  }

  /// The value for `count` bits from a place on.
  [[nodiscard]] Polynomial compute(const std::uint8_t* bytes, std::size_t place,
                                   std::size_t count) const;

  /// The value computed, XOR the one that is where the wire has it.
  [[nodiscard]] Polynomial remainder(const std::uint8_t* frame, const Wire& wire) const;

 private:
  Model model_;
  Divider divider_;
};

}  // namespace burstcode
