// Tells a caller how far a long scan of one polynomial has got.
#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace burstcode {

/// A callback may throw this, or anything else, to end the scan.
struct ScanCancelled : std::exception {};

class ScanProgress {
 public:
  ScanProgress() = default;

  /// `steps` is how many steps the whole job should take. It is only an estimate, so the fraction
  /// is kept under 1.
  ScanProgress(std::function<void(double)> on_fraction, double steps)
      : on_fraction_(std::move(on_fraction)), steps_(steps) {}

  /// Ends the scan with ScanCancelled once `wanted` returns true.
  template <class Condition>
  static ScanProgress cancelled_if(Condition wanted) {
    return {[wanted](double /*fraction*/) {
              if (wanted()) throw ScanCancelled();
            },
            1};
  }

  /// Call it with each position of a scan.
  void at(std::int64_t position) {
    if (position % stride == 0) add(stride);
  }

  /// Or call this, after many positions at once.
  void add(std::int64_t positions) {
    if (!on_fraction_) return;
    done_ += static_cast<double>(positions);
    on_fraction_(std::min(done_ / steps_, 0.99));
  }

 private:
  static constexpr std::int64_t stride = 1 << 16;

  std::function<void(double)> on_fraction_;
  double steps_ = 1;
  double done_ = 0;
};

}  // namespace burstcode
