// How a real frame carries its check bits.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "burstcode/notation.h"

namespace burstcode {

enum class CheckOrder { big, little };

/// `init` and `xorout` are as the CRC catalogues give them.
struct Model {
  Polynomial generator = 0;
  Polynomial init = 0;
  Polynomial xorout = 0;
  bool reflect_in = false;   ///< Each byte is sent from its lowest bit up.
  bool reflect_out = false;  ///< The check value has the highest power in its lowest bit.
  std::optional<CheckOrder> check_order;  ///< Of the check bytes; by default little if reflected.
  bool check_first = false;

  /// If not 0, the bits of the protocol's frames, which is the length of a frame of as many bytes.
  std::int64_t length = 0;
  bool parity_bit = false;  ///< A frame of that length ends with a bit that makes its ones even.

  /// Frames of 56 and 112 bits have Mode S's addresses over their check bits.
  bool mode_s = false;

  [[nodiscard]] int width() const { return degree(generator); }

  /// Whether its frames start with the codewords that Codec makes.
  [[nodiscard]] bool plain() const {
    return init == 0 && xorout == 0 && !reflect_in && !reflect_out && !check_first &&
           check_order != CheckOrder::little;
  }

  bool operator==(const Model&) const = default;
};

struct KnownModel {
  std::string name;
  std::vector<std::string> aliases;
  Model model;
};

/// Greg Cook's CRC catalogue, and the frames of some radios, disks and networks.
std::span<const KnownModel> known_models();

/// Each sets or overrides a part of a model.
struct ModelOptions {
  Convention convention;
  std::optional<Polynomial> init;
  std::optional<Polynomial> xorout;
  std::optional<bool> reflect;
  std::optional<CheckOrder> check_order;
  bool check_first = false;
};

struct ModelReading {
  Model model;
  std::string name;  ///< The known model that it started from, if any.
};

/// A model's name, its line, or anything that read_polynomial takes. Throws InputError, also for a
/// name that has several models, or a number whose degree is neither given nor whole bytes.
ModelReading read_model(std::string_view text, const ModelOptions& options = {});

/// Throws InputError if its parts do not fit together.
void validate(const Model& model);

/// Such as "0x11021, init 0xFFFF, xorout 0x0, reflected".
std::string describe(const Model& model);

/// As CRC RevEng prints it: "width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0000
/// check=0x4b37". The line has no place for the model's other parts.
std::string model_line(const Model& model);

}  // namespace burstcode
