// The structure of a polynomial, and its reach for every burst.

#include <algorithm>

#include "burstcode/analysis.h"
#include "common/math/factoring.h"
#include "common/system/limits.h"
#include "searcher/lattice/math/reach.h"

namespace burstcode {
namespace {

/// The form with the longest designed burst, if there are several.
std::optional<FireCode> fire_form(Polynomial generator, const std::vector<Polynomial>& factors) {
  std::optional<FireCode> best;
  for (const Polynomial factor : factors) {
    const int cycle = degree(generator) - degree(factor);
    if (cycle < 1 || product((Polynomial{1} << cycle) | 1, factor) != generator) continue;
    if (power_of_x(cycle, factor) == 1) continue;
    const int burst = std::min(degree(factor), (cycle + 1) / 2);
    if (!best || burst > best->designed_burst) best = FireCode{cycle, factor, burst};
  }
  return best;
}

}  // namespace

Profile profile(Polynomial generator, std::int64_t limit, const OnFraction& on_fraction,
                const std::atomic<bool>* stop) {
  validate(Code{generator, {max_length, 1, 1}});
  const int check_bits = degree(generator);
  require_range("the limit of the block", limit, check_bits + 1, max_profile_length);
  Profile result;
  result.generator = generator;
  result.factors = irreducible_factors(generator);
  result.period = period_of(result.factors);
  result.fire = fire_form(generator, result.factors);
  ScanProgress progress(on_fraction, static_cast<double>(limit));
  // One step past the limit tells a reach that equals it from one that exceeds it.
  constexpr std::int64_t between_stops = std::int64_t{1} << 25;
  std::int64_t walked = std::min(limit, between_stops);
  std::vector<std::int64_t> reaches = reaches_of(generator, walked + 1, progress);
  while (walked < limit && reaches.size() > 1 && reaches[1] > walked) {
    result.complete = stop == nullptr || !*stop;
    if (!result.complete) break;
    const std::int64_t further = std::min(limit, walked + between_stops);
    extend_reaches(generator, reaches, walked + 1, further + 1, progress);
    walked = further;
  }
  for (int burst = 1; burst < std::ssize(reaches) && reaches[burst] > check_bits; ++burst) {
    result.reach.push_back({burst, std::min(reaches[burst], walked), reaches[burst] <= walked});
  }
  return result;
}

}  // namespace burstcode
