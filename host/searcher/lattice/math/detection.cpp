// Finds the detection span for every burst from a few walks. A burst A is taken for a longer one,
// B, when A + x^distance * B is a codeword. The walk of x^skew * generator meets every such pair in
// which B is about `skew` bits longer than A.
#include <algorithm>

#include "burstcode/errors.h"
#include "common/math/residue.h"
#include "common/verifier/span_scan.h"
#include "searcher/lattice/math/reach.h"
#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode {
namespace {

/// The least degree of any B with 1 + x^distance * B a codeword, over the distances in the block.
int least_partner(Polynomial generator, std::int64_t length) {
  const Modulus<Polynomial> modulus(generator);
  Polynomial partner = 1;
  Polynomial least = generator;
  for (std::int64_t distance = 1; distance < length; ++distance) {
    partner = modulus.over_x(partner);
    least = std::min(least, partner);
  }
  return degree(least);
}

/// Walks with one skew. Each pair of bursts that it finds to collide lowers `spans`, for bursts up
/// to `most_burst`.
template <class Word>
void walk(Polynomial generator, std::int64_t length, int skew, int most_burst,
          std::vector<int>& spans, ScanProgress& progress) {
  const int check_bits = degree(generator);
  auto basis = scalar::skewed_basis<Word>(generator, check_bits, skew);
  for (std::int64_t distance = first_distance(check_bits + skew) - skew; distance < length;
       ++distance) {
    const bool p_shorter = scalar::SmallLess(Word{0}, basis.lead);
    const Word shorter = scalar::IfThenElse(p_shorter, basis.p_a, basis.q_a);
    const Word longer = scalar::IfThenElse(p_shorter, basis.p_b, basis.q_b);
    const int burst = std::clamp(degree(shorter) - skew + 1, 0, most_burst + 1);
    const int span = degree(longer);
    if (span < spans[burst] && burst <= most_burst && distance + span < length) {
      const Polynomial shifted =
          Modulus<Polynomial>(generator).product(power_of_x(distance, generator), longer);
      if (shifted != shorter >> skew)
        throw RunError("the walk went wrong; please report this polynomial and length");
      for (int wider = burst; wider + 1 < std::ssize(spans); ++wider)
        spans[wider] = std::min(spans[wider], span);
    }
    scalar::advance(basis, Word{1});
    progress.at(distance);
  }
}

}  // namespace

std::vector<int> detection_spans(Polynomial generator, std::int64_t length, int most_burst,
                                 ScanProgress& progress) {
  const int check_bits = degree(generator);
  std::vector<int> spans(most_burst + 2);
  // No span can be longer than this, since the generator is itself a correctable burst beside a
  // burst of one bit more.
  for (int burst = 1; burst <= most_burst; ++burst) spans[burst] = check_bits - burst;
  for (const Polynomial way_round : {generator, reversed(generator)}) {
    // At degrees 63 and 127 the rows fill their words. If one row became (1, B), the other would
    // overflow, unless the skew is small enough to keep B the longer part.
    const bool tight = check_bits == max_degree || check_bits == 63;
    const int most_skew =
        tight && most_burst > 0 ? std::max(least_partner(way_round, length) - 1, 0) : check_bits;
    for (int burst = most_burst; burst > 0;) {
      const int skew = std::min(check_bits - 2 * burst, most_skew);
      (check_bits < 64 ? walk<std::uint64_t> : walk<Uint128>)(way_round, length, skew, burst, spans,
                                                              progress);
      // That walk has seen every B that is within half the skewed degree.
      const int seen = first_distance(check_bits + skew);
      if (spans[burst] > seen) spans[burst] = detection_span({generator, {length, burst, 1}});
      for (--burst; burst > 0 && spans[burst] <= seen;) --burst;
    }
  }
  spans.pop_back();
  return spans;
}

}  // namespace burstcode
