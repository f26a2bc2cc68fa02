// The forward algorithm, a gap at a step. The matrix of a clean bit has the eigenvalues slow and
// fast, so that of g clean bits is slow^g·(z·I + (1 - z)·P), where z is (fast/slow)^g and P
// projects onto the slow eigenvector. Both eigenvalues may be within 1e-12 of 1, so each is found
// from its distance to 1.
#include "tools/channel/fit.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace burstcode {
namespace {

/// A number with its slope in each parameter.
struct Sloped {
  Sloped(double constant = 0) : value(constant) {}  // NOLINT(google-explicit-constructor)

  /// A function of `inner`, from its own value and derivative there.
  Sloped(double result, double derivative, const Sloped& inner) : value(result) {
    for (int at = 0; at < 4; ++at) slope[at] = derivative * inner.slope[at];
  }

  Sloped(double result, double by_left, const Sloped& left, double by_right, const Sloped& right)
      : value(result) {
    for (int at = 0; at < 4; ++at)
      slope[at] = by_left * left.slope[at] + by_right * right.slope[at];
  }

  friend Sloped operator+(const Sloped& left, const Sloped& right) {
    return {left.value + right.value, 1, left, 1, right};
  }
  friend Sloped operator-(const Sloped& left, const Sloped& right) {
    return {left.value - right.value, 1, left, -1, right};
  }
  friend Sloped operator*(const Sloped& left, const Sloped& right) {
    return {left.value * right.value, right.value, left, left.value, right};
  }
  friend Sloped operator/(const Sloped& left, const Sloped& right) {
    const double inverse = 1 / right.value;
    return {left.value * inverse, inverse, left, -left.value * inverse * inverse, right};
  }

  double value;
  Parameters slope{};
};

using Pair = std::array<Sloped, 2>;  ///< For the good state, and then the bad.

/// What a gap and the error that ends it do, from each state, but for the factor slow^g.
struct Gap {
  Pair any;
  Pair to_bad;
};

class Gaps {
 public:
  explicit Gaps(const Parameters& parameters) {
    std::array<Sloped, 4> chances;
    for (int at = 0; at < 4; ++at) {
      chances[at].value = at == plain_error_good ? parameters[at] : std::exp(parameters[at]);
      chances[at].slope[at] = at == plain_error_good ? 1 : chances[at].value;
    }
    const auto& [to_bad, to_good, error_bad, error_good] = chances;
    steady_bad = to_bad / (to_bad + to_good);
    error_ = {{error_good, error_bad}, {error_good * to_bad, error_bad * (1 - to_good)}};

    // The identity less the matrix of a clean bit has these two off its diagonal, negated.
    const Sloped up = (1 - error_good) * to_bad;
    const Sloped down = (1 - error_bad) * to_good;
    const Sloped difference = error_bad + down - error_good - up;
    const Sloped square = difference * difference + 4 * up * down;
    const Sloped root(std::sqrt(square.value), 0.5 / std::sqrt(square.value), square);
    const Sloped fast_loss = (error_bad + down + error_good + up + root) / 2;
    const Sloped slow_loss = (error_good * (error_bad + down) + up * error_bad) / fast_loss;
    log_slow = {std::log1p(-slow_loss.value), -1 / (1 - slow_loss.value), slow_loss};
    ratio_ = (1 - fast_loss) / (1 - slow_loss);
    log_ratio_ = ratio_.value > 0 ? std::log1p(-root.value / (1 - slow_loss.value))
                                  : std::log(std::max(-ratio_.value, 1e-300));
    const bool good_is_slow = difference.value > 0;
    const Sloped larger = (good_is_slow ? root + difference : root - difference) / 2;
    const Sloped smaller = up * down / larger;
    projection_ = {Pair{(good_is_slow ? larger : smaller) / root, up / root},
                   Pair{down / root, (good_is_slow ? smaller : larger) / root}};

    forgotten_from_ = 2 + 60 / std::max(-log_ratio_, 1e-300);
    forgotten_ = {carried(0, error_.any), carried(0, error_.to_bad)};
    for (int length = 0; length < std::min(forgotten_from_, 1024.0); ++length)
      short_.push_back(worked_out(length));
  }

  /// It lasts until the next call.
  const Gap& of(std::int64_t length) {
    if (length < std::ssize(short_)) return short_[length];
    if (static_cast<double>(length) >= forgotten_from_) return forgotten_;
    return latest_ = worked_out(length);
  }

  /// A gap that no error ends.
  [[nodiscard]] Gap last(std::int64_t length) const {
    return {carried(memory(length), {1, 1}), {}};
  }

  Sloped steady_bad;
  Sloped log_slow;

 private:
  /// This is z: how much of the state before a gap still counts after it.
  [[nodiscard]] Sloped memory(std::int64_t length) const {
    if (length == 0) return 1;
    const double sign = ratio_.value < 0 && length % 2 == 0 ? -1 : 1;
    const double one_less = sign * std::exp(static_cast<double>(length - 1) * log_ratio_);
    return {one_less * ratio_.value, one_less * static_cast<double>(length), ratio_};
  }

  [[nodiscard]] Pair carried(const Sloped& kept, const Pair& event) const {
    Pair before;
    for (int state = 0; state < 2; ++state) {
      const Pair& row = projection_[state];
      before[state] = kept * event[state] + (1 - kept) * (row[0] * event[0] + row[1] * event[1]);
    }
    return before;
  }

  [[nodiscard]] Gap worked_out(std::int64_t length) const {
    const Sloped kept = memory(length);
    return {carried(kept, error_.any), carried(kept, error_.to_bad)};
  }

  Gap error_;
  std::array<Pair, 2> projection_;
  Sloped ratio_;
  double log_ratio_;
  double forgotten_from_;  ///< In a gap of this length, z is too small to count.
  Gap forgotten_;
  Gap latest_;
  std::vector<Gap> short_;
};

}  // namespace

Likelihood likelihood_of(const Trace& trace, const Parameters& parameters) {
  Gaps gaps(parameters);
  Likelihood sum;
  Sloped bad = gaps.steady_bad;  // The chance of that state, given all that has been seen.
  const auto add = [&](const Gap& gap, std::int64_t clean_bits) {
    const Sloped good = 1 - bad;
    const Sloped chance = good * gap.any[0] + bad * gap.any[1];
    bad = (good * gap.to_bad[0] + bad * gap.to_bad[1]) / chance;
    const auto length = static_cast<double>(clean_bits);
    const Sloped term(std::log(chance.value) + length * gaps.log_slow.value, 1 / chance.value,
                      chance, length, gaps.log_slow);
    sum.logarithm += term.value;
    for (int row = 0; row < 4; ++row) {
      sum.slope[row] += term.slope[row];
      for (int column = 0; column < 4; ++column)
        sum.information[row][column] += term.slope[row] * term.slope[column];
    }
  };
  std::int64_t next = 0;
  trace.for_each([&](std::int64_t place) {
    add(gaps.of(place - next), place - next);
    next = place + 1;
  });
  add(gaps.last(trace.bits() - next), trace.bits() - next);
  return sum;
}

}  // namespace burstcode
