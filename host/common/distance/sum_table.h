// A hash table of sums of columns, each with the indices of its columns.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

/// Searches keep a table under this size, which takes up to about 100 MiB.
inline constexpr double most_stored_sums = 1 << 21;

/// Two sums match if they agree above their `low_bits`. Nearly every look-up misses, so a bucket
/// has a mask of 32 bits that answers most of them with one load and a branch that is easy to
/// predict.
template <class Word>
class SumTable {
 public:
  /// Each sum is of `width` columns. The table grows past the `expected` size if it must.
  SumTable(int width, int low_bits, std::size_t expected) : width_(width), low_bits_(low_bits) {
    make_room(std::bit_ceil(std::max<std::size_t>(expected, 64)));
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  void clear() {
    std::ranges::fill(buckets_, Bucket{});
    entries_.clear();
    indices_.clear();
  }

  [[gnu::always_inline]] void add(Word sum, const int* indices) {
    if (size() == 2 * buckets_.size()) make_room(2 * size());
    for (int column = 0; column < width_; ++column) indices_.push_back(indices[column]);
    link(entries_.emplace_back(sum));
  }

  /// A quick test, which is false for nearly every sum that has no match. It holds copies of what
  /// it needs, so that they stay in registers, and it lasts only until the next `add`.
  [[nodiscard]] auto screen() const {
    return [buckets = buckets_.data(), low_bits = low_bits_, shift = shift_](Word sum) {
      const std::uint64_t place = hash_of(sum >> low_bits) >> shift;
      return (marks_[place % marks_.size()] & ~buckets[place >> mark_bits].mask) == 0;
    };
  }

  /// Calls each(indices, the low bits in which the sums differ), until it returns false.
  template <class Each>
  [[nodiscard]] bool for_each_match(Word sum, const Each& each) const {
    for (std::int32_t entry = buckets_[place_of(sum) >> mark_bits].last; entry >= 0;
         entry = entries_[entry].earlier) {
      const Word difference = entries_[entry].sum ^ sum;
      if (difference >> low_bits_ == 0 && !each(indices_.data() + entry * width_, difference))
        return false;
    }
    return true;
  }

  void prefetch(Word sum) const { __builtin_prefetch(&buckets_[place_of(sum) >> mark_bits], 1); }

  /// A number under `parts` for a sum's bits above its low ones. It is unrelated to the sum's
  /// bucket.
  [[nodiscard]] static std::uint64_t part_of(Word high, std::uint64_t parts) {
    return (folded(high) * 0xD1B54A32D192ED03 >> 32) * parts >> 32;
  }

  static std::uint64_t hash_of(Word high) { return folded(high) * golden_ratio; }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

  /// A sum sets two bits of its bucket's mask, which these many bits of its hash choose.
  static constexpr int mark_bits = 10;
  static constexpr auto marks_ = [] {
    std::array<std::uint32_t, 1 << mark_bits> marks{};
    for (unsigned place = 0; place < marks.size(); ++place)
      marks[place] = 1U << place % 32 | 1U << place / 32;
    return marks;
  }();

  struct Bucket {
    std::uint32_t mask = 0;
    std::int32_t last = -1;
  };

  struct [[gnu::packed]] Entry {
    explicit Entry(Word value) : sum(value) {}
    Word sum;
    std::int32_t earlier = -1;  ///< The entry before it in its bucket.
  };

  static std::uint64_t folded(Polynomial bits) {
    return static_cast<std::uint64_t>(bits) + static_cast<std::uint64_t>(bits >> 64) * golden_ratio;
  }

  [[nodiscard]] std::uint64_t place_of(Word sum) const {
    return hash_of(sum >> low_bits_) >> shift_;
  }

  void link(Entry& entry) {
    const std::uint64_t place = place_of(entry.sum);
    Bucket& bucket = buckets_[place >> mark_bits];
    entry.earlier = bucket.last;
    bucket = {bucket.mask | marks_[place % marks_.size()],
              static_cast<std::int32_t>(&entry - entries_.data())};
  }

  void make_room(std::size_t buckets) {
    buckets_.assign(buckets, {});
    shift_ = 64 - mark_bits - std::countr_zero(buckets);
    entries_.reserve(2 * buckets);
    indices_.reserve(2 * buckets * width_);
    for (Entry& entry : entries_) link(entry);
  }

  std::int64_t width_;
  int low_bits_;
  int shift_ = 0;
  std::vector<Bucket> buckets_;
  std::vector<Entry> entries_;
  std::vector<int> indices_;
};

}  // namespace burstcode
