// docs/mathematics.md derives the sums. Nothing is subtracted from a sum, so no digit is lost.
#include "tools/channel/failures.h"

#include <algorithm>

namespace burstcode {
namespace {

/// The sums for m bits, in a form in which two runs can be joined. So a long block takes only the
/// logarithm of its length in steps.
struct Run {
  Transitions clean = Transitions::identity();
  Transitions one_burst{};  ///< In m + burst bits: one burst that starts in the first m.
  Chances any_error{};
  Chances too_long{};  ///< In m + burst bits.
};

Run joined(const Run& first, const Run& second) {
  return {first.clean * second.clean,
          first.one_burst * second.clean + first.clean * second.one_burst,
          first.any_error + first.clean.before(second.any_error),
          first.too_long + first.one_burst.before(second.any_error) +
              first.clean.before(second.too_long)};
}

Run repeated(Run run, std::int64_t times) {
  Run all;
  for (; times > 0; times /= 2, run = joined(run, run)) {
    if (times % 2 == 1) all = joined(all, run);
  }
  return all;
}

/// Adds the blocks whose first error is at `first`, where a wrapping burst could end.
void add_wrap_weights(const BitMatrices& bits, Chances at_first, int first, int burst, int wrap,
                      std::vector<Chances>& by_shortfall) {
  Chances so_far = bits.wrong.after(at_first);
  // The chances, by the place of the last error so far, while that is still inside the part that a
  // wrapping burst may cover.
  std::vector<Chances> by_last = {so_far};
  Chances past_wrap{};
  for (int place = first + 1; place < first + burst; ++place) {
    const Chances hit = bits.wrong.after(so_far);
    for (Chances& states : by_last) states = bits.clean.after(states);
    if (place < wrap - 1) by_last.push_back(hit);
    if (place >= wrap - 1) past_wrap = bits.clean.after(past_wrap) + hit;
    so_far = bits.either.after(so_far);
  }
  by_shortfall[first] = by_shortfall[first] + past_wrap;
  for (int later = 0; later < std::ssize(by_last); ++later) {
    Chances& weight = by_shortfall[wrap - 1 - later];
    weight = weight + by_last[later];
  }
}

}  // namespace

Failures::Failures(const Channel& channel, int burst, int most_wrap, Range lengths)
    : burst_(burst),
      steady_(steady_state(channel)),
      first_kept_(std::max<std::int64_t>(0, lengths.first - 2 * std::int64_t{burst})) {
  const BitMatrices bits(channel);
  const Chances error_now{channel.error_good, channel.error_bad};
  // An error, and then anything for the rest of a burst.
  const Transitions opening = bits.wrong * bits.either.repeated(burst - 1);
  const Run one_bit{bits.clean, opening * bits.clean, error_now, opening.before(error_now)};
  const Run past_burst = repeated(one_bit, first_kept_ - burst);
  Ahead now{repeated(one_bit, first_kept_).any_error, past_burst.too_long};
  Chances any_error_past_burst = past_burst.any_error;
  for (std::int64_t count = first_kept_; count <= lengths.last; ++count) {
    ahead_.push_back(now);
    if (count >= burst) any_error_past_burst = error_now + bits.clean.before(any_error_past_burst);
    now = {error_now + bits.clean.before(now.any_error),
           opening.before(any_error_past_burst) + bits.clean.before(now.too_long)};
  }
  weights_.resize(most_wrap + 1);
  for (int wrap = 1; wrap <= most_wrap; ++wrap) {
    Weights& weights = weights_[wrap] = {steady_, std::vector<Chances>(wrap)};
    for (int first = 0; first < wrap - 1; ++first) {
      add_wrap_weights(bits, weights.clean_start, first, burst, wrap, weights.by_shortfall);
      weights.clean_start = bits.clean.after(weights.clean_start);
    }
  }
}

const Failures::Ahead& Failures::ahead(std::int64_t bits) const {
  return ahead_.at(std::max<std::int64_t>(bits, 0) - first_kept_);
}

double Failures::any_error(std::int64_t bits) const {
  return std::min(dot(steady_, ahead(bits).any_error), 1.0);
}

double Failures::at(std::int64_t length, int wrap) const {
  const Weights& weights = weights_.at(wrap);
  double sum = dot(weights.clean_start, ahead(length - wrap + 1).too_long);
  for (int shortfall = 0; shortfall < wrap; ++shortfall)
    sum += dot(weights.by_shortfall[shortfall], ahead(length - burst_ - shortfall).any_error);
  return std::min(sum, 1.0);
}

}  // namespace burstcode
