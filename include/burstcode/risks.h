// What scattered errors do to a code. Every count is exact. All of it throws InputError.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <vector>

#include "burstcode/code.h"

namespace burstcode {

/// Called now and then with how much of a long job is done, from 0 to 1. It may throw, to end the
/// job.
using OnFraction = std::function<void(double)>;

/// The errors of one number of wrong bits.
struct Scattered {
  int errors = 0;
  Uint128 patterns = 0;      ///< Those that are not a burst that is corrected.
  Uint128 miscorrected = 0;  ///< Those of them that have the syndrome of such a burst.
  Uint128 undetected = 0;    ///< Those that have syndrome zero.

  bool operator==(const Scattered&) const = default;
};

/// The Hamming distance, which is the least weight of a codeword.
struct Distance {
  int weight = 0;
  bool exact = false;                    ///< If not, the weight is only a lower bound.
  std::vector<std::int64_t> lightest{};  ///< If it is exact: such a word's exponents, from 0 up.
  /// The word's places on the wire, for a model whose frames are not its codewords in order. Only
  /// these include a parity bit.
  std::vector<std::int64_t> lightest_places{};
};

struct Risks {
  Cell cell;  ///< What the decoder corrects. Burst 0 is a decoder that only detects.
  Distance distance{};
  std::vector<Scattered> scattered{};  ///< From 2 wrong bits up.
};

inline constexpr int max_counted_errors = 64;
inline constexpr int max_effort = 1'000'000;

struct RiskOptions {
  /// The most wrong bits to count. A count that would take over half a minute or so is refused.
  int errors = 2;
  /// The search for the distance gives a bound after a fixed amount of work, which takes about a
  /// tenth of a second. This multiplies that amount.
  int effort = 1;
};

/// The code must hold, unless its burst is 0.
Risks risks_of(const Code& code, const RiskOptions& options = {},
               const OnFraction& on_fraction = {});

/// Only its count for two bits, which takes time linear in the block.
Scattered two_bit_errors(const Code& code);

/// The longest block in which no codeword is lighter than `distance`.
struct DistanceReach {
  int distance = 0;
  Uint128 length = 0;
  bool exact = false;  ///< If not, the length is only a lower bound.

  bool operator==(const DistanceReach&) const = default;
};

/// For each distance from 3 up to the generator's own weight. Blocks past `limit` are not searched,
/// though the period still gives a length. Raise `stop` to get bounds for what is left.
std::vector<DistanceReach> distance_profile(Polynomial generator, std::int64_t limit = max_length,
                                            int effort = 1, const OnFraction& on_fraction = {},
                                            const std::atomic<bool>* stop = nullptr);

}  // namespace burstcode
