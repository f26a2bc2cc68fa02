// Within the data, a run of places is a run of exponents, and error trapping finds it. Check bits
// that are out of order need more: see add_bursts_over_check_bits.
#include "tools/codec/frames/fits.h"

#include <algorithm>
#include <bit>

#include "burstcode/frame.h"

namespace burstcode {
namespace {

/// Adds the patterns that differ from `members` by so many more of the silent patterns.
void add_sums(const Solver& solver, std::span<const Uint128> silent, int count, Uint128 members,
              Fits& fits) {
  if (count == 0) return fits.add(solver.places_of(members));
  for (; std::ssize(silent) >= count; silent = silent.subspan(1))
    add_sums(solver, silent.subspan(1), count - 1, members ^ silent.front(), fits);
}

/// Each silent pattern has a place that no other has, and that the first solution lacks. So a sum
/// of c of them flips at least c bits, and taking the sums by their count finds the lightest first.
void add_solutions(const Solver& solver, Polynomial syndrome, Fits& fits) {
  constexpr double most_sums = 1 << 18;
  const Uint128 first = solver.solve(syndrome);
  if (first == 0) return;
  const auto choices = static_cast<int>(solver.zero_sums().size());
  double sums = 1;
  for (int count = 0; count <= choices; ++count) {
    if (sums > most_sums || (count > 1 && fits.is_full_below(count)))
      return fits.leave_out_from(count);
    add_sums(solver, solver.zero_sums(), count, first, fits);
    sums = sums * (choices - count) / (count + 1);
  }
}

/// Divides the syndrome by x again and again. Wherever it is a burst, that burst fits.
template <class Word>
void trap_bursts(const Wire& wire, int burst, bool first_alone, Word syndrome, Fits& fits) {
  const Modulus<Word> modulus(wire.model.generator);
  const std::int64_t lowest = wire.is_straight() ? 0 : wire.model.width();
  const std::int64_t end = wire.length;
  for (std::int64_t shift = 0; shift < end; ++shift, syndrome = modulus.over_x(syndrome)) {
    if (syndrome >> burst != 0 || syndrome % 2 == 0) continue;
    if (shift < lowest || shift + degree(syndrome) >= end) continue;
    Places pattern;
    for (int bit = degree(syndrome); bit >= 0; --bit) {
      if (((syndrome >> bit) & 1) != 0) pattern.push_back(wire.place(shift + bit));
    }
    fits.add(std::move(pattern));
    if (first_alone) return;
  }
}

void add_each_run(const Wire& wire, Range region, int burst, Polynomial syndrome, Fits& fits) {
  for (std::int64_t first = region.first; first + burst - 1 <= region.last; ++first) {
    Solver solver;
    solver.add(wire, {first, first + burst - 1});
    add_solutions(solver, syndrome, fits);
  }
}

void add_if_burst(Places pattern, int burst, Fits& fits) {
  if (!pattern.empty() && pattern.back() - pattern.front() < burst) fits.add(std::move(pattern));
}

/// An error in the check bits alone is its own syndrome. One that lies across the border between
/// them and the data is found by one elimination of all the places near that border, unless those
/// are dependent.
void add_bursts_over_check_bits(const Wire& wire, int burst, Polynomial syndrome, Fits& fits) {
  const int width = wire.model.width();
  if (std::popcount(static_cast<std::uint64_t>(syndrome)) <= burst) {
    Places pattern;
    for (std::int64_t place = wire.check_start(); wire.is_check(place); ++place) {
      if (((syndrome >> wire.exponent(place)) & 1) != 0) pattern.push_back(place);
    }
    add_if_burst(std::move(pattern), burst, fits);
  }
  const std::int64_t border = wire.model.check_first ? width : wire.check_start();
  const Range near{std::max<std::int64_t>(border - burst + 1, 0),
                   std::min(border + burst - 2, wire.length - 1)};
  if (near.last - near.first < width) {
    Solver solver;
    solver.add(wire, near);
    if (solver.zero_sums().empty())
      return add_if_burst(solver.places_of(solver.solve(syndrome)), burst, fits);
  }
  add_each_run(wire, near, burst, syndrome, fits);
}

}  // namespace

void Fits::add(Places pattern) {
  std::ranges::sort(pattern);
  patterns_.push_back(std::move(pattern));
  if (patterns_.size() > 4 * max_candidates) patterns();
}

std::vector<Places>& Fits::patterns() {
  std::ranges::sort(patterns_, [](const Places& left, const Places& right) {
    return left.size() != right.size() ? left.size() < right.size() : left < right;
  });
  patterns_.erase(std::unique(patterns_.begin(), patterns_.end()), patterns_.end());
  if (patterns_.size() > max_candidates) {
    leave_out_from(patterns_[max_candidates].size());
    patterns_.resize(max_candidates);
  }
  std::erase_if(patterns_, [this](const Places& one) { return one.size() > lightest_left_out_; });
  return patterns_;
}

bool Fits::is_full_below(std::size_t flips) {
  return patterns_.size() >= max_candidates && patterns().size() == max_candidates &&
         patterns_.back().size() < flips;
}

std::optional<std::size_t> Fits::lightest_left_out() {
  patterns();
  return lightest_left_out_ == SIZE_MAX ? std::nullopt : std::optional(lightest_left_out_);
}

void add_fits_within(const Wire& wire, std::span<const Range> runs, Polynomial syndrome,
                     Fits& fits) {
  Solver solver;
  for (const Range run : runs) solver.add(wire, run);
  add_solutions(solver, syndrome, fits);
}

void add_bursts(const Wire& wire, int burst, bool promised, Polynomial syndrome, Fits& fits) {
  if (wire.has_parity()) return add_each_run(wire, {0, wire.length - 1}, burst, syndrome, fits);
  if (wire.model.width() < 64) {
    trap_bursts(wire, burst, promised, static_cast<std::uint64_t>(syndrome), fits);
  } else {
    trap_bursts(wire, burst, promised, syndrome, fits);
  }
  if (!wire.is_straight()) add_bursts_over_check_bits(wire, burst, syndrome, fits);
}

}  // namespace burstcode
