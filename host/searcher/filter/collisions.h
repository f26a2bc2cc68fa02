// Looks for a collision in one given part of a block, by plain arithmetic. A GPU's kernel says
// where it found the collision for which it dropped a candidate, so these can confirm that at a
// small cost. No filter uses them.
#pragma once

#include <cstdint>

#include "common/math/candidate.h"
#include "common/math/residue.h"

namespace burstcode {

/// Whether a burst at the block's start collides with one at its end. With a skew, either of the
/// two may be that much longer. The block must be longer than the generator's degree.
bool ends_collide(Polynomial generator, int length, int burst, int skew);

/// Whether a wrapping burst with at most `tail` bits at the block's end collides with the inside
/// burst that starts at this position. That must end before the tail.
bool wrap_collides_at(std::uint64_t generator, int burst, Goal goal, int position, int tail);

/// Tries the far parts of wrapping bursts against inside bursts that lie among the block's first
/// `degree` places: see "The sieve" in docs/mathematics.md.
class BlockEnd {
 public:
  BlockEnd(std::uint64_t generator, int burst, int length);

  /// Goes on to a longer block.
  void lengthen(int length);

  /// Whether a far part of up to `longest` bits, with a one at each end, collides with an inside
  /// burst anywhere in those places. `longest` is at most longest_far_part, and is under the wrap.
  [[nodiscard]] bool short_part_collides(int wrap, int longest) const;

  /// Whether any far part of up to `longest` bits collides with the inside burst that ends `place`
  /// bits under the degree, or as low as the near part lets it. `longest` is at most the wrap.
  [[nodiscard]] bool any_part_collides(int wrap, int longest, int place) const;

 private:
  std::uint64_t generator_;
  Modulus<std::uint64_t> modulus_;
  int degree_;
  int burst_;
  int length_;
  std::uint64_t last_column_;
};

}  // namespace burstcode
