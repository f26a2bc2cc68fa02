// Making, checking and repairing real frames. A place counts bits in the order of sending, from 0.
// All of it throws InputError.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "burstcode/codec.h"
#include "burstcode/model.h"
#include "burstcode/search.h"
#include "burstcode/verifier.h"

namespace burstcode {

struct Frame {
  std::vector<std::uint8_t> bytes;  ///< Spare bits in the last are zero.
  std::int64_t length = 0;
  Polynomial check = 0;  ///< As the CRC catalogues give it.
};

/// With neither a burst nor a run, a frame is only checked.
struct RepairOptions {
  int burst = 0;
  std::optional<Range> within;  ///< The damage lies in these places, and may be any pattern.

  /// The codeword's bits; later ones are kept as they are. 0 means that the data is whole bytes,
  /// and that the frame ends with the last byte of the codeword.
  std::int64_t length = 0;
};

struct Repair {
  WordStatus status = WordStatus::clean;
  std::vector<std::int64_t> flipped;  ///< Places, ascending.
  Polynomial remainder = 0;           ///< The check value computed, XOR the one received.
  std::int64_t length = 0;
  double miscorrection = 0;       ///< The share of garbled frames that would be "corrected".
  std::optional<int> spare_bits;  ///< With `within`: the check bits left to confirm a repair.
  bool in_doubt = false;          ///< It is uncorrectable because several repairs fit.
};

/// Threads may share one.
class Framer {
 public:
  explicit Framer(const Model& model);

  [[nodiscard]] const Model& model() const;

  /// With a `length`, the data is the first bits of as many bytes as it needs.
  [[nodiscard]] Frame frame(std::span<const std::uint8_t> data, std::int64_t length = 0) const;

  /// In place; an uncorrectable frame is left as it is. A burst that the code cannot promise at
  /// the frame's length is refused.
  [[nodiscard]] Repair repair(std::span<std::uint8_t> frame,
                              const RepairOptions& options = {}) const;

  /// The known models, and swaps of the check bytes, under which a frame that fails here is clean.
  [[nodiscard]] std::vector<std::string> clean_under(std::span<const std::uint8_t> frame,
                                                     std::int64_t length = 0) const;

  /// A warning, if the model sends its check bits in such an order that two bursts on the wire have
  /// one syndrome.
  [[nodiscard]] std::optional<std::string> doubt(std::int64_t length, int burst) const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

}  // namespace burstcode
