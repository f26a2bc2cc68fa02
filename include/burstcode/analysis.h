// What one polynomial can do. Nothing here costs 2^burst. All of it throws InputError.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/risks.h"
#include "burstcode/verifier.h"

namespace burstcode {

/// What a decoder risks when it is set to correct a cell's bursts.
struct Safety {
  Cell cell;
  Uint128 correctable = 0;   ///< The nonzero syndromes in use.
  double miscorrection = 0;  ///< Their share of all nonzero syndromes.
  int detection_span = 0;    ///< The longest single burst that is never taken for another.
};

/// The code must hold.
Safety safety_of(const Code& code);

struct Claim {
  int burst = 1;
  int wrap = 1;
};

struct CheckReport {
  Polynomial generator = 0;
  std::int64_t length = 0;
  bool cyclic = false;
  int burst = 0;  ///< The largest; 0 if even single errors collide.
  int wrap = 0;   ///< The largest at that burst.

  std::optional<Claim> claim;
  std::optional<Collision> collision;  ///< Set exactly if the claim fails.

  /// From the claim, if it holds, or else from the largest burst, down to burst 1.
  std::vector<Safety> trade;

  // These are set only by check_frames, for a model whose frames are not its codewords in order.
  std::optional<Collision> collision_places{};  ///< The collision, as places on the wire.
  bool parity_bit = false;                      ///< The length includes one.

  /// Set only by check_risks: for the claim if it holds, and otherwise for the largest burst.
  std::optional<Risks> risks{};
};

CheckReport check(Polynomial generator, std::int64_t length, std::optional<Claim> claim = {},
                  const OnFraction& on_fraction = {});

inline constexpr std::int64_t default_profile_length = max_length;
inline constexpr std::int64_t max_profile_length = std::int64_t{1} << 34;

struct Reach {
  int burst = 0;
  std::int64_t length = 0;  ///< The longest block, with no wrapping burst.
  bool exact = false;       ///< If not, the walk stopped at its limit, and this is a lower bound.

  bool operator==(const Reach&) const = default;
};

/// A generator (x^cycle + 1) * factor, with the factor irreducible and no divisor of x^cycle + 1.
struct FireCode {
  int cycle = 0;
  Polynomial factor = 0;
  int designed_burst = 0;  ///< What Fire's theorem promises, up to the period.
};

struct Profile {
  Polynomial generator = 0;
  std::vector<Polynomial> factors;  ///< Irreducible, ascending, each as often as it divides.
  Uint128 period = 0;
  std::optional<FireCode> fire;
  std::vector<Reach> reach;                ///< From burst 1 up, for every burst that has a code.
  bool complete = true;                    ///< False if it was stopped before its limit.
  std::vector<DistanceReach> distances{};  ///< Empty unless the caller adds distance_profile().
};

/// Raise `stop` to get the reaches as far as they are known.
Profile profile(Polynomial generator, std::int64_t limit = default_profile_length,
                const OnFraction& on_fraction = {}, const std::atomic<bool>* stop = nullptr);

}  // namespace burstcode
