// Within the data, a run of places is a run of exponents, and error trapping finds it. Each of the
// few runs that cover a check bit gets an elimination of its own.
#include "codec/frames/wire_bursts.h"

#include <algorithm>

#include "codec/locator.h"
#include "math/pivots.h"
#include "math/residue.h"

namespace burstcode {
namespace {

/// Calls `each` with the place and the column of every bit of a run, while it returns true.
template <class Each>
void for_each_column(const Wire& wire, Range run, Each each) {
  const Modulus<Polynomial> modulus(wire.model.generator);
  Polynomial column = 0;
  for (std::int64_t place = run.first; place <= run.last; ++place) {
    const bool follows = place > run.first && wire.exponent(place) == wire.exponent(place - 1) - 1;
    column = follows ? modulus.over_x(column) : modulus.power_of_x(wire.exponent(place));
    if (!each(place, column)) return;
  }
}

/// An elimination of up to 127 columns that keeps track of which places each row is made from.
class Solver {
 public:
  void add(const Wire& wire, Range run) {
    for_each_column(wire, run, [&](std::int64_t place, Polynomial column) {
      const Row row = reduced({column, Uint128{1} << places_.size()});
      places_.push_back(place);
      if (row.bits != 0) rows_.push_back(row);
      if (row.bits == 0 && silent_.empty()) silent_ = places_of(row.members);
      return true;
    });
  }

  /// A pattern with syndrome zero, if there is one.
  [[nodiscard]] const Places& silent() const { return silent_; }

  void add_fits(Polynomial syndrome, Fits& fits) const {
    const Row rest = reduced({syndrome, 0});
    if (rest.bits != 0) return;
    fits.add(places_of(rest.members));
    fits.several = fits.several || !silent_.empty();
  }

 private:
  struct Row {
    Polynomial bits;
    Uint128 members;
  };

  [[nodiscard]] Row reduced(Row row) const {
    for (const Row& pivot : rows_) {
      if ((row.bits ^ pivot.bits) < row.bits)
        row = {row.bits ^ pivot.bits, row.members ^ pivot.members};
    }
    return row;
  }

  [[nodiscard]] Places places_of(Uint128 members) const {
    Places places;
    for (int member = 0; member <= degree(members); ++member) {
      if (((members >> member) & 1) != 0) places.push_back(places_[member]);
    }
    return places;
  }

  Places places_;
  std::vector<Row> rows_;
  Places silent_;
};

std::vector<Range> runs_over_check_bits(const Wire& wire, int burst) {
  std::vector<Range> runs;
  const std::int64_t end =
      std::min(wire.check_start() + wire.model.width(), wire.length - burst + 1);
  for (auto first = std::max<std::int64_t>(0, wire.check_start() - burst + 1); first < end; ++first)
    runs.push_back({first, first + burst - 1});
  return runs;
}

/// The first run in `region` whose columns are dependent with those of the fixed run.
std::optional<Range> dependent_run(const Wire& wire, Range fixed, Range region) {
  Pivots<Polynomial> pivots;
  for_each_column(wire, fixed, [&](std::int64_t, Polynomial column) {
    pivots.add(column, pivots.always, 0);
    return true;
  });
  std::optional<Range> found;
  for_each_column(wire, region, [&](std::int64_t place, Polynomial column) {
    const auto from =
        static_cast<int>(std::max<std::int64_t>(0, place - (fixed.last - fixed.first)));
    const int start = pivots.add(column, static_cast<int>(place), from);
    if (start != pivots.independent) found = Range{start, place};
    return !found;
  });
  return found;
}

}  // namespace

void Fits::add(Places other) {
  std::ranges::sort(other);
  several = several || (!pattern.empty() && pattern != other);
  pattern = std::move(other);
}

Fits fits_within(const Wire& wire, Range run, Polynomial syndrome) {
  Solver solver;
  solver.add(wire, run);
  Fits fits;
  solver.add_fits(syndrome, fits);
  return fits;
}

Fits bursts_with(const Wire& wire, int burst, Polynomial syndrome) {
  const bool straight = is_straight(wire.model);
  Fits fits;
  Places trapped = locate({wire.model.generator, {wire.length, burst, 1}}, {}, syndrome);
  if (!trapped.empty() && (straight || trapped.front() >= wire.model.width())) {
    for (std::int64_t& bit : trapped) bit = wire.place(bit);
    fits.add(std::move(trapped));
  }
  if (straight) return fits;
  for (const Range run : runs_over_check_bits(wire, burst)) {
    Solver solver;
    solver.add(wire, run);
    solver.add_fits(syndrome, fits);
  }
  return fits;
}

std::optional<Collision> colliding_bursts(const Wire& wire, int burst) {
  if (is_straight(wire.model)) return std::nullopt;
  for (const Range run : runs_over_check_bits(wire, burst)) {
    Solver solver;
    solver.add(wire, run);
    // A run that overlaps this one adds nothing to one that touches it.
    for (const Range region : {Range{0, run.first - 1}, Range{run.last + 1, wire.length - 1}}) {
      if (!solver.silent().empty()) break;
      if (const auto other = dependent_run(wire, run, region)) solver.add(wire, *other);
    }
    if (solver.silent().empty()) continue;
    Collision collision;
    for (const std::int64_t place : solver.silent())
      (place >= run.first && place <= run.last ? collision.first : collision.second)
          .push_back(place);
    return collision;
  }
  return std::nullopt;
}

}  // namespace burstcode
