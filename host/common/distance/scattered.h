// Light codewords, and the errors of a few wrong bits that a decoder gets wrong.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "burstcode/risks.h"
#include "common/distance/sums.h"

namespace burstcode {

inline int weight_of(Polynomial bits) {
  return std::popcount(static_cast<std::uint64_t>(bits)) +
         std::popcount(static_cast<std::uint64_t>(bits >> 64));
}

using Exponents = std::vector<std::int64_t>;

/// Some codeword that is lighter than `distance`, if there is one. It takes as long as it must.
std::optional<Exponents> lighter_codeword(Polynomial generator, std::int64_t length, int distance,
                                          const ScanProgress& progress);

/// The steps that lighter_codeword takes when there is none.
double distance_steps(std::int64_t length, int check_bits, int distance);

Distance distance_of(Polynomial generator, std::int64_t length, StepBudget budget);

/// The steps that distance_of gets for each unit of RiskOptions::effort.
inline constexpr double steps_for_distance = 1 << 25;

/// How a block is sent, if not as its codeword in order. That changes which errors are bursts.
struct Sending {
  /// The places from `data_start` up to `data_end` hold the codeword's highest exponents, in order.
  std::int64_t data_start;
  std::int64_t data_end;
  std::function<std::int64_t(std::int64_t place)> exponent;  ///< It is -1 for a parity bit.
  bool has_parity = false;                                   ///< The code's length includes it.
};

/// A code whose bursts are those of the wire, if `sending` is given. It must hold, or have burst 0.
struct SentCode {
  Code code;
  std::optional<Sending> sending{};

  [[nodiscard]] bool has_parity() const { return sending && sending->has_parity; }
  [[nodiscard]] int syndrome_bits() const { return code.check_bits() + (has_parity() ? 1 : 0); }
  [[nodiscard]] std::int64_t codeword_bits() const {
    return code.cell.length - (has_parity() ? 1 : 0);
  }

  /// The syndrome of one wrong bit. A parity bit adds a term above the check bits.
  [[nodiscard]] Polynomial column(std::int64_t place) const;
};

/// Counts the errors of one weight. Once more than `enough` are known to be miscorrected it may
/// stop, and the counts are then only lower bounds.
Scattered count_scattered(const SentCode& sent, int errors, StepBudget& budget,
                          Uint128 enough = ~Uint128{0});

/// About the steps that count_scattered takes.
double scattered_steps(const SentCode& sent, int errors);

/// The errors of this weight with the syndrome of a correctable burst, those bursts among them; and
/// the errors with syndrome zero. These take time and memory in proportion to 2^r, for any weight.
struct DualCounts {
  Uint128 like_bursts;
  Uint128 codewords;
};
DualCounts count_by_dual_code(const SentCode& sent, int errors, StepBudget& budget);

/// HUGE_VAL if the dual code is too large, or the counts are.
double dual_code_steps(const SentCode& sent, int errors);

/// As risks_of, for the wire, but without Distance::lightest_places.
Risks risks_as_sent(const SentCode& sent, const RiskOptions& options,
                    const OnFraction& on_fraction);

}  // namespace burstcode
