// The patterns of errors that a repair may undo in frames of one length.
#pragma once

#include <optional>
#include <vector>

#include "burstcode/frame.h"
#include "tools/codec/frames/fits.h"

namespace burstcode {

class Damage {
 public:
  /// Throws InputError for options that do not fit together, or are past a limit at this length.
  Damage(const Wire& wire, const RepairOptions& options);

  /// How many patterns there are.
  [[nodiscard]] double patterns() const { return patterns_; }

  /// For any pattern in known places: the check bits that are left to confirm a repair.
  [[nodiscard]] std::optional<int> spare_bits() const;

  /// Unless the options say `if_unique`, the code must be known to correct their burst.
  void add_fits(Polynomial syndrome, Fits& fits) const;

 private:
  void take_runs();
  void count_scattered();

  const Wire& wire_;
  const RepairOptions& options_;
  std::vector<Range> runs_;  ///< They ascend, and do not overlap.
  double patterns_ = 0;
};

}  // namespace burstcode
