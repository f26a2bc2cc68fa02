// The paper's Algorithm 2.1, cell by cell: the reference for every result and every speed figure.
#include <algorithm>
#include <array>
#include <bit>

#include "searcher/filter/cpu_filters.h"
#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode {
namespace {

/// The forbidden set S as one bit for each syndrome.
class ForbiddenBitmap {
 public:
  static constexpr int max_degree = 26;

  ForbiddenBitmap(int degree, int burst) : words_((std::size_t{1} << degree) / 64 + 1) {
    flip(0);
    for (std::uint64_t pattern = 1; pattern >> burst == 0; pattern += 2) {
      for (std::uint64_t shifted = pattern; shifted >> degree == 0; shifted <<= 1) flip(shifted);
    }
  }

  [[nodiscard]] bool contains(std::uint64_t syndrome) const {
    return ((words_[syndrome / 64] >> (syndrome % 64)) & 1) != 0;
  }

  /// Adds a syndrome that is not in the set yet, and returns the value that `remove` needs to take
  /// it out again.
  std::uint64_t add(std::uint64_t syndrome) {
    flip(syndrome);
    return syndrome;
  }

  void remove(std::uint64_t ticket) { flip(ticket); }

 private:
  void flip(std::uint64_t syndrome) {
    words_[syndrome / 64] ^= std::uint64_t{1} << (syndrome % 64);
  }

  std::vector<std::uint64_t> words_;
};

constexpr std::size_t wrap_pattern_bound(int wrap) {
  return static_cast<std::size_t>(wrap) << (wrap - 1);
}

/// The forbidden set S for degrees at which a bitmap would be too large. A formula tests for the
/// bursts, and a hash table holds the wrapping ones.
class ForbiddenTable {
 public:
  explicit ForbiddenTable(int burst)
      : burst_(burst),
        slots_(std::bit_ceil(4 * wrap_pattern_bound(std::min(burst, max_gray_wrap)))) {}

  [[nodiscard]] bool contains(std::uint64_t syndrome) const {
    return is_burst(syndrome, burst_) || (size_ > 0 && slots_[find(syndrome)] != 0);
  }

  std::uint64_t add(std::uint64_t syndrome) {
    const std::size_t slot = find(syndrome);
    slots_[slot] = syndrome;
    ++size_;
    return slot;
  }

  void remove(std::uint64_t ticket) {
    slots_[ticket] = 0;
    --size_;
  }

 private:
  [[nodiscard]] std::size_t find(std::uint64_t syndrome) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = ((syndrome * 0x9E3779B97F4A7C15) >> 32) & mask;
    while (slots_[slot] != 0 && slots_[slot] != syndrome) slot = (slot + 1) & mask;
    return slot;
  }

  int burst_;
  std::vector<std::uint64_t> slots_;
  std::size_t size_ = 0;
};

template <class Forbidden>
class GrayScan final : public Filter {
 public:
  GrayScan(Forbidden forbidden, int degree, int burst)
      : forbidden_(std::move(forbidden)),
        degree_(degree),
        burst_(burst),
        tickets_(wrap_pattern_bound(std::min(burst, max_gray_wrap))) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    std::vector<Survivor> survivors;
    std::uint64_t index = batch.begin;
    for (; index < batch.end && survivors.size() < enough && !cancel.stop_requested(); ++index) {
      const std::uint64_t generator = candidate_at(index, degree_);
      if (is_two_bursts(generator, degree_, burst_)) continue;
      if (!batch.with_reversals && generator > mirror(generator, degree_)) continue;
      for (std::uint32_t goal = 0; goal < batch.goals.size(); ++goal) {
        if (fills(generator, batch.goals[goal], cancel)) survivors.push_back({goal, generator});
      }
    }
    std::sort(survivors.begin(), survivors.end());
    return {std::move(survivors), index};
  }

 private:
  using Columns = std::array<std::uint64_t, 32>;

  bool fills(std::uint64_t generator, Goal goal, const std::stop_token& cancel) {
    generator_ = generator;
    added_ = 0;
    const bool good = forbid_wraps(goal) && scan_inside(goal.length, cancel);
    for (std::size_t index = 0; index < added_; ++index) forbidden_.remove(tickets_[index]);
    return good;
  }

  [[nodiscard]] std::uint64_t next(std::uint64_t column) const {
    return scalar::times_x(column, generator_, std::uint64_t{1} << (degree_ - 1));
  }

  /// Step 7: the wrapping bursts join S. False if one of their syndromes is there already.
  bool forbid_wraps(Goal goal) {
    const int wrap = std::min(goal.wrap, max_gray_wrap);
    if (wrap == 1) return true;
    const int start = goal.length - wrap + 1;
    const int unit = std::min(start, degree_ - 1);
    std::uint64_t column = std::uint64_t{1} << unit;
    for (int position = unit; position < start; ++position) column = next(column);
    // The last wrap - 1 columns of H, and then the first.
    Columns ring;
    for (int index = 0; index < wrap - 1; ++index, column = next(column)) {
      ring[index] = column;
      ring[wrap - 1 + index] = std::uint64_t{1} << index;
    }
    for (int first = 0; first < wrap - 1; ++first) {
      // Gray order gets to the columns past the block's end only from this pattern on.
      const std::uint64_t first_wrapping = std::uint64_t{1} << (wrap - 2 - first);
      std::uint64_t syndrome = ring[first] ^ (first < wrap - 2 ? ring[wrap - 2] : 0);
      for (std::uint64_t pattern = first_wrapping; pattern >> (wrap - 1) == 0; ++pattern) {
        syndrome ^= ring[first + 1 + std::countr_zero(pattern)];
        if (forbidden_.contains(syndrome)) return false;
        tickets_[added_++] = forbidden_.add(syndrome);
      }
    }
    return true;
  }

  /// Steps 8 to 10: every burst that ends past the unit columns, one XOR and one look-up each.
  [[nodiscard]] bool scan_inside(int length, const std::stop_token& cancel) const {
    const std::uint64_t patterns = std::uint64_t{1} << (burst_ - 1);
    Columns recent;  // recent[j] is the column j places before the burst's end.
    for (int age = 0; age < burst_; ++age) recent[age] = std::uint64_t{1} << (degree_ - 1 - age);
    for (int end = degree_; end < length && !cancel.stop_requested(); ++end) {
      std::uint64_t syndrome = next(recent[0]);
      std::copy_backward(recent.begin(), recent.begin() + burst_, recent.begin() + burst_ + 1);
      recent[0] = syndrome;
      if (forbidden_.contains(syndrome)) return false;
      if (patterns == 1) continue;
      // Every other Gray step flips the same column, so the steps go in pairs.
      const std::uint64_t fastest = recent[1];
      for (std::uint64_t pattern = 2;; pattern += 2) {
        syndrome ^= fastest;
        if (forbidden_.contains(syndrome)) return false;
        if (pattern == patterns) break;
        syndrome ^= recent[1 + std::countr_zero(pattern)];
        if (forbidden_.contains(syndrome)) return false;
      }
    }
    return true;
  }

  Forbidden forbidden_;
  int degree_;
  int burst_;
  std::uint64_t generator_ = 0;
  std::vector<std::uint64_t> tickets_;
  std::size_t added_ = 0;
};

/// Keeps the part of S that all candidates share, until the degree or the burst changes.
class GrayFilter final : public Filter {
 public:
  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    if (batch.degree != degree_ || batch.burst != burst_) {
      degree_ = batch.degree;
      burst_ = batch.burst;
      scan_ = degree_ <= ForbiddenBitmap::max_degree ? make_scan(ForbiddenBitmap(degree_, burst_))
                                                     : make_scan(ForbiddenTable(burst_));
    }
    return scan_->run_until(batch, enough, cancel);
  }

 private:
  template <class Forbidden>
  [[nodiscard]] std::unique_ptr<Filter> make_scan(Forbidden forbidden) const {
    return std::make_unique<GrayScan<Forbidden>>(std::move(forbidden), degree_, burst_);
  }

  std::unique_ptr<Filter> scan_;
  int degree_ = 0;
  int burst_ = 0;
};

}  // namespace

std::unique_ptr<Filter> make_gray_filter() {
  return std::make_unique<GrayFilter>();
}

}  // namespace burstcode
