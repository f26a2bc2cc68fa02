// The 2x2 matrices that carry the chances of a channel's two states along a run of bits.
#pragma once

#include <cstdint>

#include "burstcode/channel.h"

namespace burstcode {

struct Chances {
  double good = 0;
  double bad = 0;

  [[nodiscard]] double total() const { return good + bad; }

  friend Chances operator+(Chances left, Chances right) {
    return {left.good + right.good, left.bad + right.bad};
  }

  friend Chances operator/(Chances chances, double divisor) {
    return {chances.good / divisor, chances.bad / divisor};
  }

  friend double dot(Chances left, Chances right) {
    return left.good * right.good + left.bad * right.bad;
  }
};

inline Chances steady_state(const Channel& channel) {
  return Chances{channel.to_good, channel.to_bad} / (channel.to_bad + channel.to_good);
}

/// From each state before some bits: the chance of an event in them, such as that all are clean,
/// together with each state after them.
struct Transitions {
  Chances from_good;
  Chances from_bad;

  static Transitions identity() { return {{1, 0}, {0, 1}}; }

  /// Given the chance of each state before the bits, gives the chance of each after them.
  [[nodiscard]] Chances after(Chances states) const {
    return {dot(states, {from_good.good, from_bad.good}),
            dot(states, {from_good.bad, from_bad.bad})};
  }

  /// Given the chance of some later event from each state after the bits, gives its chance from
  /// each state before them.
  [[nodiscard]] Chances before(Chances event) const {
    return {dot(from_good, event), dot(from_bad, event)};
  }

  /// The one and then the other.
  friend Transitions operator*(const Transitions& first, const Transitions& second) {
    return {second.after(first.from_good), second.after(first.from_bad)};
  }

  /// The one or the other.
  friend Transitions operator+(const Transitions& left, const Transitions& right) {
    return {left.from_good + right.from_good, left.from_bad + right.from_bad};
  }

  [[nodiscard]] Transitions repeated(std::int64_t times) const {
    Transitions all = identity();
    for (Transitions power = *this; times > 0; times /= 2, power = power * power) {
      if (times % 2 == 1) all = all * power;
    }
    return all;
  }
};

/// One bit is clean or wrong as its state has it, and then the state may change.
struct BitMatrices {
  explicit BitMatrices(const Channel& channel)
      : clean(weighted(channel, 1 - channel.error_good, 1 - channel.error_bad)),
        wrong(weighted(channel, channel.error_good, channel.error_bad)),
        either(weighted(channel, 1, 1)) {}

  static Transitions weighted(const Channel& channel, double good, double bad) {
    return {{good * (1 - channel.to_bad), good * channel.to_bad},
            {bad * channel.to_good, bad * (1 - channel.to_good)}};
  }

  Transitions clean, wrong, either;
};

}  // namespace burstcode
