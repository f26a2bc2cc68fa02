// Ends a job after a fixed count of work. The count comes from the model of cost and from how far
// each pass had to go, and not from a clock, so every machine and backend stops at one candidate.
#pragma once

#include <cstdint>

#include "searcher/engine/pass.h"

namespace burstcode {

class WorkLimit {
 public:
  explicit WorkLimit(double work) : left_(work) {}

  /// A ranking by Prefer::safest is sized by a rule of its own, unless it must try every candidate
  /// to find the cyclic ones.
  static bool applies_to(const PassSpec& spec) {
    return spec.aim != &Aim::safest || spec.conditions.cyclic;
  }

  /// Whether one random candidate in a few is a code. The first candidates have so few ones that
  /// they may all fail, though quickly, so such a pass gets `first_tries` however slow a test is.
  static bool has_common_codes(const PassSpec& spec);
  static constexpr std::uint64_t first_tries = 4096;

  /// The index before which a pass that has not begun must end.
  [[nodiscard]] std::uint64_t end_for(const PassSpec& spec) const;

  /// Call it when that pass has ended.
  void charge(const Pass& pass);

  /// Call it before a divisor of x^n + 1 is tried. False if no work is left for that.
  bool allows_divisor(const PassSpec& spec, Goal goal);

 private:
  double left_;
  bool has_code_ = false;
};

}  // namespace burstcode
