// Carries the chance of each syndrome along the block. The errors that the decoder corrects are
// kept apart from the rest, since a tiny chance would be lost in a difference of the two.
#include <bit>

#include "common/math/scan_progress.h"
#include "tools/channel/silent.h"
#include "tools/channel/transitions.h"

namespace burstcode {
namespace {

/// The errors so far, if they are a burst that is corrected. No two have the same syndrome.
struct Burst {
  Chances states;
  std::uint32_t syndrome = 0;
  int first = 0;
  int last = 0;
  bool wraps = false;  ///< It runs round the block's end, so any later error is part of it too.
};

class SyndromeChances {
 public:
  SyndromeChances(const Channel& channel, const Code& code)
      : code_(code),
        bits_(channel),
        clean_(steady_state(channel)),
        failed_(std::size_t{1} << code.check_bits()) {}

  SilentChance run(ScanProgress progress) {
    const Cell& cell = code_.cell;
    for (int place = 0; place < cell.length; ++place) {
      const auto column =
          static_cast<std::uint32_t>(power_of_x(cell.length - 1 - place, code_.generator));
      carry_failed(column);
      carry_bursts(place, column);
      progress.add(1);
    }
    // The decoder passes a block whose syndrome is zero, or is that of a burst.
    double silent = failed_[0].total();
    for (const Burst& burst : bursts_) silent += failed_[burst.syndrome].total();
    const double rounding = silent * rounding_in(cell);
    return {{silent, silent - rounding, silent + rounding}, true};
  }

 private:
  /// A wrong bit swaps each syndrome with one other, so the pairs are done in place.
  void carry_failed(std::uint32_t column) {
    const BitMatrices bits = bits_;
    const std::size_t top = std::bit_floor(column);
    for (std::size_t start = 0; start < failed_.size(); start += 2 * top) {
      for (std::size_t syndrome = start; syndrome < start + top; ++syndrome) {
        const Chances one = failed_[syndrome];
        const Chances other = failed_[syndrome ^ column];
        failed_[syndrome] = bits.clean.after(one) + bits.wrong.after(other);
        failed_[syndrome ^ column] = bits.clean.after(other) + bits.wrong.after(one);
      }
    }
  }

  void carry_bursts(int place, std::uint32_t column) {
    const Cell& cell = code_.cell;
    const auto keep = [&](const Burst& errors) {
      if (errors.wraps || place - errors.first < cell.burst) return bursts_.push_back(errors);
      failed_[errors.syndrome] = failed_[errors.syndrome] + errors.states;
    };
    for (std::size_t at = bursts_.size(); at-- > 0;) {
      const Burst burst = bursts_[at];
      bursts_[at].states = bits_.clean.after(burst.states);
      keep({bits_.wrong.after(burst.states), burst.syndrome ^ column, burst.first, place,
            burst.wraps || burst.last + 1 + cell.length - place <= cell.wrap});
    }
    keep({bits_.wrong.after(clean_), column, place, place});
    clean_ = bits_.clean.after(clean_);
  }

  Code code_;
  BitMatrices bits_;
  Chances clean_;  ///< Of no error so far.
  std::vector<Burst> bursts_;
  std::vector<Chances> failed_;  ///< Of any other errors, by their syndrome.
};

}  // namespace

SilentChance silent_by_syndromes(const Channel& channel, const Code& code,
                                 const OnFraction& on_fraction) {
  return SyndromeChances(channel, code).run({on_fraction, static_cast<double>(code.cell.length)});
}

}  // namespace burstcode
