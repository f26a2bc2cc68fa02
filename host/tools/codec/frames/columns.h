// The syndromes of single bits on the wire, and which sums of a few of them give a syndrome.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "burstcode/search.h"
#include "common/math/elimination.h"
#include "common/math/residue.h"
#include "tools/codec/frames/wire.h"

namespace burstcode {

using Places = std::vector<std::int64_t>;

inline std::int64_t places_in(std::span<const Range> runs) {
  std::int64_t places = 0;
  for (const Range run : runs) places += run.last - run.first + 1;
  return places;
}

/// Calls `each` with the place and the syndrome of every bit of a run, while it returns true. A run
/// that starts below 0 wraps round the frame's end. A parity bit adds a term over the check bits.
template <class Each>
void for_each_column(const Wire& wire, Range run, Each each) {
  const Modulus<Polynomial> modulus(wire.model.generator);
  const int width = wire.model.width();
  const Polynomial parity = wire.has_parity() ? Polynomial{1} << width : 0;
  Polynomial column = 0;
  std::int64_t before = -1;
  for (std::int64_t index = run.first; index <= run.last; ++index) {
    const std::int64_t place = index < 0 ? index + wire.length : index;
    const std::int64_t exponent = wire.exponent(place);
    column = exponent < 0             ? 0
             : exponent < width       ? Polynomial{1} << exponent
             : exponent + 1 == before ? modulus.over_x(column)
                                      : modulus.power_of_x(exponent);
    before = exponent;
    if (!each(place, column | parity)) return;
  }
}

/// An elimination of the columns of up to 128 places on the wire.
class Solver : public Elimination {
 public:
  void add(const Wire& wire, Range run) {
    for_each_column(wire, run, [this](std::int64_t place, Polynomial column) {
      places_.at(count()) = place;
      Elimination::add(column);
      return true;
    });
  }

  [[nodiscard]] Places places_of(Uint128 members) const {
    Places places;
    for (int member = 0; member <= degree(members); ++member) {
      if (((members >> member) & 1) != 0) places.push_back(places_[member]);
    }
    return places;
  }

 private:
  std::array<std::int64_t, 128> places_;
};

}  // namespace burstcode
