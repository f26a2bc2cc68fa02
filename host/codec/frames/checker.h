// A model's check value: computing it, and finding it in a frame.
#pragma once

#include <cstdint>
#include <span>

#include "codec/divider.h"
#include "codec/frames/wire.h"

namespace burstcode {

class Checker {
 public:
  explicit Checker(const Model& model) : model_(model), divider_(model.generator) {}

  [[nodiscard]] const Model& model() const { return model_; }

  /// The codeword's bits in a frame of so many bytes, if its data is whole bytes.
  [[nodiscard]] std::int64_t usual_length(std::size_t bytes) const {
    return 8 * (static_cast<std::int64_t>(bytes) - (model_.width() + 7) / 8) + model_.width();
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
