// A block can be silently wrong only if its errors span more than the code's detection span, and
// are at least as many as the fewest that it gets wrong. The chance of that is summed exactly, and
// blocks are drawn on that condition. So the samples need only find a share, however rare such
// blocks are.
#include <algorithm>
#include <cmath>
#include <random>

#include "common/distance/scattered.h"
#include "common/system/limits.h"
#include "common/verifier/span_scan.h"
#include "tools/channel/silent.h"
#include "tools/channel/transitions.h"

namespace burstcode {
namespace {

/// Draws the blocks whose errors span more than `span` bits, and number at least `weight`.
class SuspectBlocks {
 public:
  SuspectBlocks(const Channel& channel, std::int64_t length, int span, int weight)
      : bits_(channel),
        steady_(steady_state(channel)),
        length_(length),
        span_(span),
        weight_(weight),
        at_least_(weight * length),
        in_span_(static_cast<std::size_t>(span) * weight) {
    clean_runs_ = {Transitions::identity()};
    for (std::int64_t count = 0; count < length; ++count) {
      clean_runs_.push_back(clean_runs_.back() * bits_.clean);
      at_least(0, count) = {1, 1};
      for (int needed = 1; needed < weight && count > 0; ++needed)
        at_least(needed, count) =
            either_way(at_least(needed, count - 1), at_least(needed - 1, count - 1));
    }
    double sum = 0;
    for (std::int64_t first = 0; first + span < length; ++first) {
      look_ahead_from(first);
      firsts_.push_back(sum += dot(after_first(first), in_span(weight - 1, 0)));
    }
  }

  [[nodiscard]] double chance() const { return firsts_.back(); }

  /// The chance must not be 0.
  BlockErrors draw() {
    const std::int64_t first =
        std::ranges::lower_bound(firsts_, uniform() * chance()) - firsts_.begin();
    places_ = {first};
    look_ahead_from(first);
    Chances states = after_first(first);
    int needed = weight_ - 1;
    const auto take = [&](const Transitions& step) {
      states = step.after(states);
      states = states / states.total();
    };
    for (int bit = 1; bit < span_; ++bit) {
      const int fewer = std::max(needed - 1, 1);
      const bool is_wrong = uniform() * dot(states, in_span(needed, bit - 1)) <=
                            dot(states, bits_.wrong.before(in_span(fewer, bit)));
      take(is_wrong ? bits_.wrong : bits_.clean);
      if (!is_wrong) continue;
      places_.push_back(first + bit);
      needed = fewer;
    }
    for (std::int64_t left = length_ - first - span_; left > 0; needed = std::max(needed - 1, 0)) {
      const std::int64_t run = draw_clean_run(states, needed, left);
      if (run == left) break;
      take(clean_runs_[run] * bits_.wrong);
      places_.push_back(length_ - left + run);
      left -= run + 1;
    }
    return places_;
  }

 private:
  /// From just over 0 to 1. The standard's distributions differ from one library to another.
  double uniform() { return static_cast<double>((random_() >> 11) + 1) * 0x1p-53; }

  /// The chance of at least so many errors in so many bits.
  Chances& at_least(int needed, std::int64_t count) { return at_least_[count * weight_ + needed]; }

  /// The same for all that follows a bit of the span, where one of the errors must be past the
  /// span.
  Chances& in_span(int needed, int bit) { return in_span_[bit * weight_ + needed]; }

  [[nodiscard]] Chances either_way(Chances if_clean, Chances if_wrong) const {
    return bits_.clean.before(if_clean) + bits_.wrong.before(if_wrong);
  }

  [[nodiscard]] Chances after_first(std::int64_t first) const {
    return bits_.wrong.after(clean_runs_[first].after(steady_));
  }

  void look_ahead_from(std::int64_t first) {
    for (int bit = span_ - 1; bit >= 0; --bit) {
      for (int needed = 1; needed < weight_; ++needed) {
        in_span(needed, bit) =
            bit == span_ - 1
                ? at_least(needed, length_ - first - span_)
                : either_way(in_span(needed, bit + 1), in_span(std::max(needed - 1, 1), bit + 1));
      }
    }
  }

  /// The chance that a run is at least so long falls with the length, so it is found by halving.
  std::int64_t draw_clean_run(Chances states, int needed, std::int64_t left) {
    const double level = uniform() * dot(states, at_least(needed, left));
    std::int64_t reached = 0;
    for (std::int64_t missed = left + 1; missed - reached > 1;) {
      const std::int64_t run = (reached + missed) / 2;
      const double chance = dot(clean_runs_[run].after(states), at_least(needed, left - run));
      (chance >= level ? reached : missed) = run;
    }
    return reached;
  }

  BitMatrices bits_;
  Chances steady_;
  std::int64_t length_;
  int span_;
  int weight_;
  std::vector<Chances> at_least_;
  std::vector<Chances> in_span_;
  std::vector<Transitions> clean_runs_;  ///< By length.
  std::vector<double> firsts_;           ///< The chance that the first error is at most so far in.
  std::vector<std::int64_t> places_;
  std::mt19937_64 random_;  // NOLINT(cert-msc51-cpp): a question keeps its answer.
};

/// No error with fewer wrong bits is silent.
int least_silent_weight(const Code& code, double steps) {
  constexpr int heaviest = 8;
  int weight = 2;
  for (; weight < std::min<std::int64_t>(heaviest, code.cell.length); ++weight) {
    if (scattered_steps({code}, weight) > steps) break;
    StepBudget budget({}, 2 * steps);
    const Scattered count = count_scattered({code}, weight, budget, 0);
    if (budget.left < 0 || count.miscorrected + count.undetected > 0) break;
  }
  return weight;
}

/// The share of blocks of random bits that the decoder passes.
double share_if_garbled(const Code& code) {
  const Uint128 bursts = code.cell.burst == 0 ? 0 : correctable_patterns(code.cell);
  return std::ldexp(static_cast<double>(bursts + 1), -code.check_bits());
}

}  // namespace

SilentChance silent_by_sampling(const Channel& channel, Receiver receiver, double steps,
                                const OnFraction& on_fraction) {
  const Code& code = receiver.code();
  const int span = code.cell.burst == 0 ? code.check_bits() : detection_span(code);
  const int weight = least_silent_weight(code, steps / 10);
  SuspectBlocks suspects(channel, code.cell.length, span, weight);
  const double chance = suspects.chance();
  if (chance == 0) return {{}, true};

  const auto length = static_cast<double>(code.cell.length);
  const double bad_bits = std::min(1 / channel.to_good, length);
  const double errors = weight + length * channel.bit_error_rate() + bad_bits * channel.error_bad;
  const double steps_each = length + 8.0 * span * weight + 100 * errors;
  const auto samples = static_cast<std::int64_t>(std::max(steps / steps_each, 100.0));
  ScanProgress progress(on_fraction, static_cast<double>(samples));
  double hits = 0;
  for (std::int64_t sample = 0; sample < samples; ++sample) {
    hits += receiver.receive(suspects.draw()) == Receiver::silent ? 1 : 0;
    if (sample % 64 == 0) progress.add(64);
  }
  Estimate share = chance_from(hits, static_cast<double>(samples), 1e-6);
  if (hits == 0) share.value = std::min(share_if_garbled(code), share.high);
  return {{chance * share.value, chance * share.low,
           chance * share.high * (1 + rounding_in(code.cell))},
          false};
}

SilentChance silent_chance(const Channel& channel, const Receiver& receiver, int effort,
                           const OnFraction& on_fraction) {
  validate(channel);
  require_range("`effort`", effort, 1, max_effort);
  const Code& code = receiver.code();
  constexpr int most_exact_check_bits = 22;
  constexpr std::int64_t most_sampled_length = 1 << 20;
  const double steps = 1e9 * effort;
  if (code.check_bits() <= most_exact_check_bits &&
      std::ldexp(static_cast<double>(code.cell.length), code.check_bits()) <= steps / 3)
    return silent_by_syndromes(channel, code, on_fraction);
  if (code.cell.length <= most_sampled_length)
    return silent_by_sampling(channel, receiver, steps, on_fraction);
  const double failed = failure_or_any_error(channel, code.cell);
  return {{failed * share_if_garbled(code), 0, failed}, false};
}

SilentChance silent_chance(const Channel& channel, const Code& code, int effort,
                           const OnFraction& on_fraction) {
  return silent_chance(channel, Receiver(code), effort, on_fraction);
}

}  // namespace burstcode
