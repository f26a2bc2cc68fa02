// One walk gives the reach for every burst. Longer bursts collide sooner, so the walk notes where
// each does and goes on for the next shorter one. Past the first few thousand places the wall takes
// over, one burst at a time.
#include "searcher/lattice/math/reach.h"

#include <algorithm>

#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode {
namespace {

template <class Word>
std::vector<std::int64_t> walk(Polynomial generator, int least_burst, std::int64_t limit,
                               ScanProgress& progress) {
  const int check_bits = degree(generator);
  std::vector<std::int64_t> reaches(check_bits / 2 + 1, limit);
  auto basis = scalar::first_basis<Word>(generator, check_bits);
  std::int64_t distance = first_distance(check_bits);
  for (int burst = check_bits / 2; burst >= least_burst; --burst) {
    const auto fatal = static_cast<Word>(fatal_lead(check_bits, burst));
    for (; distance + burst <= limit && scalar::separates(basis, fatal); ++distance) {
      scalar::advance(basis, Word{1});
      progress.at(distance);
    }
    reaches[burst] = std::min(limit, distance + burst - 1);
  }
  return reaches;
}

std::vector<std::int64_t> walk_narrowest(Polynomial generator, int least_burst, std::int64_t limit,
                                         ScanProgress& progress) {
  return walk_fits(64, degree(generator), least_burst)
             ? walk<std::uint64_t>(generator, least_burst, limit, progress)
             : walk<Uint128>(generator, least_burst, limit, progress);
}

}  // namespace

std::vector<std::int64_t> reaches_of(Polynomial generator, std::int64_t limit,
                                     ScanProgress& progress) {
  const std::int64_t walked = std::min(limit, least_wall_scan);
  std::vector<std::int64_t> reaches = walk_narrowest(generator, 1, walked, progress);
  extend_reaches(generator, reaches, walked, limit, progress);
  return reaches;
}

int longest_burst_of(Polynomial generator, std::int64_t length, ScanProgress progress) {
  const std::vector<std::int64_t> reaches = reaches_of(generator, length, progress);
  return static_cast<int>(std::count(reaches.begin() + 1, reaches.end(), length));
}

void extend_reaches(Polynomial generator, std::vector<std::int64_t>& reaches,
                    std::int64_t old_limit, std::int64_t limit, ScanProgress& progress) {
  std::int64_t reached = old_limit;
  for (int burst = degree(generator) / 2; burst >= 1 && old_limit < limit; --burst) {
    if (reaches[burst] == old_limit)
      reaches[burst] = reached = reach_by_wall(generator, burst, reached, limit, progress);
  }
}

std::int64_t reach_of(Polynomial generator, int burst, std::int64_t limit, ScanProgress progress) {
  return walk_narrowest(generator, burst, limit, progress)[burst];
}

std::int64_t detecting_reach_of(Polynomial generator, int burst, int detect, std::int64_t limit,
                                ScanProgress progress) {
  const int skewed_degree = degree(generator) + detect - burst;
  const auto fatal = static_cast<Uint128>(fatal_lead(skewed_degree, detect));
  for (const Polynomial way_round : {generator, reversed(generator)}) {
    auto basis = scalar::skewed_basis<Uint128>(way_round, degree(generator), detect - burst);
    std::int64_t length = first_distance(skewed_degree) + burst - 1;
    for (; length < limit && scalar::separates(basis, fatal); ++length) {
      scalar::advance(basis, Uint128{1});
      progress.at(length);
    }
    limit = std::min(limit, length);
  }
  return limit;
}

}  // namespace burstcode
