// Making, checking and repairing real frames. A place counts bits in the order of sending, from 0.
// All of it throws InputError.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "burstcode/analysis.h"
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

inline constexpr std::size_t max_candidates = 1024;
inline constexpr int max_errors = 64;

/// The limit on the look-ups for one frame with RepairOptions::errors. It allows any frame for two
/// errors; docs/commands.md has the lengths for more.
inline constexpr double max_error_trials = 1.5e8;

/// With no burst, errors or run, a frame is only checked. It is repaired only if exactly one
/// pattern fits.
struct RepairOptions {
  int burst = 0;
  std::vector<Range> within{};  ///< The damage lies in these runs, and may be any pattern.

  /// The codeword's bits; later ones are kept as they are. 0 means that the data is whole bytes,
  /// and that the frame ends with the last byte of the codeword.
  std::int64_t length = 0;

  int errors = 0;          ///< Up to so many wrong bits: anywhere, or among the places of the runs.
  bool if_unique = false;  ///< Lets the burst be longer than the code can promise.

  /// The check value, if it is kept apart. The frame is then the data alone, and places and the
  /// length count as if the check bits followed it.
  std::optional<Polynomial> check{};
};

/// What a protocol has laid over a frame's check bits.
struct Overlay {
  enum Kind {
    address,            ///< It covers them all, so nothing confirms the frame.
    interrogator_code,  ///< It covers the last 7, in which no error can be seen.
  };

  Kind kind;
  Polynomial value;
};

struct Repair {
  WordStatus status = WordStatus::clean;
  std::vector<std::int64_t> flipped;  ///< Places, ascending.
  Polynomial remainder = 0;           ///< The check value computed, XOR the one received.
  std::int64_t length = 0;

  /// The share of garbled frames that would be "corrected". If patterns can share a syndrome, it is
  /// an upper bound.
  double miscorrection = 0;
  std::optional<int> spare_bits;  ///< With `within`: the check bits left to confirm a repair.
  bool in_doubt = false;          ///< It is uncorrectable because several repairs fit.

  /// Those repairs, with the fewest flips first. There are at most max_candidates.
  std::vector<std::vector<std::int64_t>> candidates{};
  bool more_candidates = false;
  std::optional<Overlay> overlay{};
  std::optional<Polynomial> check{};  ///< If it is kept apart: the check value, as repaired.
};

/// Threads may share one.
class Framer {
 public:
  explicit Framer(const Model& model);

  [[nodiscard]] const Model& model() const;

  /// With a `length`, the data is the first bits of as many bytes as it needs.
  [[nodiscard]] Frame frame(std::span<const std::uint8_t> data, std::int64_t length = 0) const;

  /// In place; an uncorrectable frame is left as it is. A burst that the code cannot promise at
  /// the frame's length is refused, unless `if_unique` is set.
  [[nodiscard]] Repair repair(std::span<std::uint8_t> frame,
                              const RepairOptions& options = {}) const;

  /// The known models, and swaps of the check bytes, under which a frame that fails here is clean.
  [[nodiscard]] std::vector<std::string> clean_under(std::span<const std::uint8_t> frame,
                                                     std::int64_t length = 0) const;

  /// The same for data whose check value is kept apart.
  [[nodiscard]] std::vector<std::string> giving_check(std::span<const std::uint8_t> data,
                                                      Polynomial check,
                                                      std::int64_t length = 0) const;

  /// A warning, if the model sends its check bits in such an order that two bursts on the wire have
  /// one syndrome.
  [[nodiscard]] std::optional<std::string> doubt(std::int64_t length, int burst) const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

/// As `check`, but every figure is true of the bits as the model sends them. If its check bits are
/// out of order, that takes many times as long.
CheckReport check_frames(const Model& model, std::int64_t length, std::optional<Claim> claim = {},
                         const OnFraction& on_fraction = {});

/// As risks_of, for the bits as the model sends them.
Risks risks_on_wire(const Model& model, const Cell& cell, const RiskOptions& options = {},
                    const OnFraction& on_fraction = {});

/// As check_frames, with the report's `risks`. A claim of burst 0 is a decoder that only detects.
CheckReport check_risks(const Model& model, std::int64_t length, std::optional<Claim> claim = {},
                        const RiskOptions& options = {}, const OnFraction& on_fraction = {});

}  // namespace burstcode
