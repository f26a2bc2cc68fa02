// The limits of each kind of damage, and the count of its patterns.
#include "tools/codec/frames/damage.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "burstcode/errors.h"
#include "common/distance/sums.h"
#include "common/system/limits.h"

namespace burstcode {
namespace {

/// The patterns of up to so many errors, with the empty one.
double patterns_of(std::int64_t places, int errors) {
  double sum = 1;
  double term = 1;
  for (int count = 1; count <= errors && count <= places; ++count)
    sum += term *= static_cast<double>(places - count + 1) / count;
  return sum;
}

}  // namespace

Damage::Damage(const Wire& wire, const RepairOptions& options) : wire_(wire), options_(options) {
  require_range("`burst`", options.burst, 0, max_length);
  require_range("`errors`", options.errors, 0, max_errors);
  take_runs();
  if (options.burst != 0 && (options.errors != 0 || !runs_.empty())) {
    throw InputError(fmt::format("give only one of `burst` and {}",
                                 options.errors != 0 ? "`errors`" : "`within`"));
  }
  if (options.errors != 0) {
    count_scattered();
  } else if (options.burst != 0) {
    if (options.burst > wire.check_bits() && (options.if_unique || wire.data_bits() == 0)) {
      throw InputError(fmt::format(
          "`burst` must be at most the {} check bits, or every frame has several repairs",
          wire.check_bits()));
    }
    patterns_ =
        std::ldexp(static_cast<double>(wire.length - options.burst + 2), options.burst - 1) - 1;
  } else if (places_in(runs_) <= wire.check_bits()) {
    patterns_ = std::ldexp(1.0, static_cast<int>(places_in(runs_))) - 1;
  } else {
    throw InputError(
        fmt::format("`within` covers {} bits, and {} check bits can restore at most as many; with "
                    "`errors`, only a few of them may be wrong",
                    places_in(runs_), wire.check_bits()));
  }
}

void Damage::take_runs() {
  std::vector<Range> given = options_.within;
  std::ranges::sort(given, {}, &Range::first);
  for (const Range run : given) {
    if (run.first < 0 || run.first > run.last || run.last >= wire_.length) {
      throw InputError(fmt::format("`within` {}..{} is not inside the frame's bits, 0..{}",
                                   run.first, run.last, wire_.length - 1));
    }
    if (runs_.empty() || runs_.back().last < run.first) runs_.push_back(run);
    runs_.back().last = std::max(runs_.back().last, run.last);
  }
}

void Damage::count_scattered() {
  if (runs_.empty()) runs_.push_back({0, wire_.length - 1});
  const std::int64_t places = places_in(runs_);
  patterns_ = patterns_of(places, options_.errors) - 1;
  const auto affordable = [this](std::int64_t count) {
    double steps = 0;
    for (int errors = 3; errors <= options_.errors; ++errors)
      steps += SumPlan(static_cast<double>(count), errors).steps -
               storing_steps * static_cast<double>(count);
    return steps <= max_error_trials || patterns_of(count, options_.errors - 1) <= max_error_trials;
  };
  if (affordable(places)) return;
  std::int64_t most = 1;
  while (affordable(most + 1)) ++most;
  throw InputError(fmt::format(
      "`errors = {}` takes at most {} bits, not {}; `within` can name the doubtful ones",
      options_.errors, most, places));
}

std::optional<int> Damage::spare_bits() const {
  if (runs_.empty() || options_.errors != 0) return std::nullopt;
  return wire_.check_bits() - static_cast<int>(places_in(runs_));
}

void Damage::add_fits(Polynomial syndrome, Fits& fits) const {
  if (options_.errors != 0) return add_scattered(wire_, runs_, options_.errors, syndrome, fits);
  if (!runs_.empty()) return add_fits_within(wire_, runs_, syndrome, fits);
  if (options_.burst != 0) add_bursts(wire_, options_.burst, !options_.if_unique, syndrome, fits);
}

}  // namespace burstcode
