// The syndromes of single bits on the wire, and which sums of a few of them give a syndrome.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "burstcode/search.h"
#include "codec/frames/wire.h"
#include "math/residue.h"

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

/// An elimination of up to 128 columns that keeps track of which places each row is made from.
class Solver {
 public:
  struct Row {
    Polynomial bits;
    Uint128 members;
  };

  /// Takes from the bits what the columns can give, and adds those to the members. It is linear.
  [[nodiscard]] Row reduced(Row row) const {
    for (int index = 0; index < rank_; ++index) {
      const Row& pivot = rows_[index];
      if ((row.bits ^ pivot.bits) < row.bits)
        row = {row.bits ^ pivot.bits, row.members ^ pivot.members};
    }
    return row;
  }

  void add(const Wire& wire, Range run) {
    for_each_column(wire, run, [this](std::int64_t place, Polynomial column) {
      const Row row = reduced({column, Uint128{1} << count_});
      places_.at(count_++) = place;
      if (row.bits != 0) rows_[rank_++] = row;
      if (row.bits == 0) silent_.push_back(row.members);
      return true;
    });
  }

  /// A basis of the patterns whose syndrome is zero. Bit i stands for the i-th place that was
  /// added.
  [[nodiscard]] const std::vector<Uint128>& silent() const { return silent_; }

  /// One pattern with the syndrome, or 0 if there is none.
  [[nodiscard]] Uint128 solve(Polynomial syndrome) const {
    const Row rest = reduced({syndrome, 0});
    return rest.bits == 0 ? rest.members : 0;
  }

  [[nodiscard]] Places places_of(Uint128 members) const {
    Places places;
    for (int member = 0; member <= degree(members); ++member) {
      if (((members >> member) & 1) != 0) places.push_back(places_[member]);
    }
    return places;
  }

 private:
  // One is made for each damaged frame of a log, so these are neither allocated nor cleared.
  std::array<std::int64_t, 128> places_;
  std::array<Row, 128> rows_;
  int count_ = 0;
  int rank_ = 0;
  std::vector<Uint128> silent_;
};

}  // namespace burstcode
