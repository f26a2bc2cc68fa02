// docs/mathematics.md derives the sums. Nothing is subtracted from a sum, so no digit is lost.
#include "channel/failures.h"

#include <algorithm>

namespace burstcode {
namespace {

Chances operator+(Chances left, Chances right) {
  return {left[0] + right[0], left[1] + right[1]};
}

double dot(Chances left, Chances right) {
  return left[0] * right[0] + left[1] * right[1];
}

/// What one bit does to the chances: each state's chance is multiplied by a weight, such as that of
/// an error there, and then the state may change.
struct Bit {
  Bit(const Channel& channel, double good, double bad)
      : from_good{good * (1 - channel.to_bad), good * channel.to_bad},
        from_bad{bad * channel.to_good, bad * (1 - channel.to_good)} {}

  /// Given the chance of each state before the bit, gives the chance of each after it.
  [[nodiscard]] Chances after(Chances states) const {
    return {dot(states, {from_good[0], from_bad[0]}), dot(states, {from_good[1], from_bad[1]})};
  }

  /// Given the chance of some later event from each state after the bit, gives its chance from each
  /// state before the bit.
  [[nodiscard]] Chances before(Chances event) const {
    return {dot(from_good, event), dot(from_bad, event)};
  }

  Chances from_good;
  Chances from_bad;
};

struct BitMatrices {
  explicit BitMatrices(const Channel& channel)
      : clean(channel, 1 - channel.error_good, 1 - channel.error_bad),
        wrong(channel, channel.error_good, channel.error_bad),
        either(channel, 1, 1) {}

  Bit clean, wrong, either;
};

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

Failures::Failures(const Channel& channel, int burst, Range lengths)
    : burst_(burst),
      steady_{channel.to_good / (channel.to_bad + channel.to_good),
              channel.to_bad / (channel.to_bad + channel.to_good)},
      first_kept_(std::max<std::int64_t>(0, lengths.first - 2 * std::int64_t{burst})) {
  const BitMatrices bits(channel);
  const Chances error_now{channel.error_good, channel.error_bad};
  // An error, and then anything for the rest of a burst.
  Bit opening = bits.wrong;
  for (int bit = 1; bit < burst; ++bit) {
    opening.from_good = bits.either.after(opening.from_good);
    opening.from_bad = bits.either.after(opening.from_bad);
  }
  Ahead now{};
  Chances any_error_past_burst{};
  for (std::int64_t count = 0; count <= lengths.last; ++count) {
    if (count >= first_kept_) ahead_.push_back(now);
    if (count >= burst) any_error_past_burst = error_now + bits.clean.before(any_error_past_burst);
    now = {error_now + bits.clean.before(now.any_error),
           opening.before(any_error_past_burst) + bits.clean.before(now.too_long)};
  }
  weights_.resize(burst + 1);
  for (int wrap = 1; wrap <= burst; ++wrap) {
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
