// Gives errors to the real decoder. The code is linear, so what was sent makes no difference, and
// the word of zeros stands for it.
#pragma once

#include <optional>
#include <vector>

#include "burstcode/codec.h"
#include "tools/channel/blocks.h"
#include "tools/codec/divider.h"

namespace burstcode {

class Receiver {
 public:
  enum Outcome { corrected, detected, silent };

  /// Burst 0 only detects. Throws InputError if the code does not hold.
  explicit Receiver(const Code& code);

  [[nodiscard]] const Code& code() const { return code_; }

  /// There must be some errors.
  Outcome receive(BlockErrors errors);

  Replay replay(const Trace& trace, const OnFraction& on_fraction);

 private:
  Code code_;
  std::optional<Codec> codec_;
  std::optional<Divider> divider_;
  std::vector<std::uint8_t> word_;
};

}  // namespace burstcode
