// The runs of bits on the wire that have a given syndrome. Patterns are ascending places.
#pragma once

#include <optional>
#include <vector>

#include "burstcode/search.h"
#include "burstcode/verifier.h"
#include "codec/frames/wire.h"

namespace burstcode {

using Places = std::vector<std::int64_t>;

/// The patterns that have been found to fit a syndrome.
struct Fits {
  Places pattern;  ///< Empty if there is none.
  bool several = false;

  void add(Places other);
};

/// The run has at most as many places as there are check bits.
Fits fits_within(const Wire& wire, Range run, Polynomial syndrome);

/// The code must correct such bursts in the order of its exponents.
Fits bursts_with(const Wire& wire, int burst, Polynomial syndrome);

/// Two bursts with one syndrome, of which one covers a check bit. The second may be empty.
std::optional<Collision> colliding_bursts(const Wire& wire, int burst);

}  // namespace burstcode
