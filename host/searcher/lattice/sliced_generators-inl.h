// How candidates wait between two bit-sliced stages, and how a stage takes a vector of them.

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>
#include <vector>

#include "searcher/filter/filter.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// A vector is read as 32-bit parts. Candidate i of a vector has bit i / parts of part i % parts.
using LaneParts [[gnu::vector_size(wall_bytes)]] = std::uint32_t;
inline constexpr int lane_parts = wall_lanes / 32;

/// The lowest 32 bits of candidates' indices. A stage gets all the higher bits from its batch.
class CandidateList {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool fills_vector() const { return size_ >= std::size_t{wall_lanes}; }

  void add(std::uint32_t index) {
    *room() = index;
    ++size_;
  }

  /// Adds those of a vector's indices that are in `lanes`, each with `low_bits` set.
  HWY_NOINLINE void add(const std::uint32_t* indices, LaneBits lanes, std::uint32_t low_bits = 0) {
    if (!any_lane(lanes)) return;
    std::uint32_t* to = room();
    alignas(wall_bytes) std::uint32_t parts[lane_parts];
    std::memcpy(parts, &lanes, wall_bytes);
    if constexpr (lanes_of<std::uint32_t> == lane_parts && lane_parts >= 8) {
      const hn::ScalableTag<std::uint32_t> tag;
      auto bits = hn::Load(tag, parts);
      BURSTCODE_UNROLL
      for (int bit = 31; bit >= 0; --bit, bits = hn::Add(bits, bits)) {
        const auto kept = SmallLess(bits, hn::Zero(tag));
        pack(hn::Or(hn::Load(tag, indices + bit * lane_parts), hn::Set(tag, low_bits)), kept, to);
        to += hn::CountTrue(tag, kept);
      }
    } else {
      for (int part = 0; part < lane_parts; ++part) {
        for (std::uint32_t left = parts[part]; left != 0; left &= left - 1)
          *to++ = indices[std::countr_zero(left) * lane_parts + part] | low_bits;
      }
    }
    size_ = to - indices_.data();
  }

  /// Removes the last `count`, which can be read until the next is added.
  std::span<const std::uint32_t> take(std::size_t count) {
    size_ -= count;
    return {indices_.data() + size_, count};
  }

 private:
  /// A table may have a thousand lists, so each gets its memory when it is first used.
  std::uint32_t* room() {
    if (indices_.size() < size_ + wall_lanes) indices_.resize(size_ + 2 * std::size_t{wall_lanes});
    return indices_.data() + size_;
  }

  std::vector<std::uint32_t> indices_;
  std::size_t size_ = 0;
};

/// A vector of generators, one to each bit.
class SlicedGenerators {
 public:
  /// They all have the batch's degree, and the bits of its indices above the lowest 32.
  void start_batch(const Batch& batch) {
    degree_ = batch.degree;
    shared_terms_ = candidate_at(batch.begin >> 32 << 32, degree_);
    std::memset(words_, 0, sizeof words_);
  }

  /// Takes up to a vector's worth from the list, and returns the lanes that got one.
  HWY_NOINLINE LaneBits take(CandidateList& list) {
    const auto taken = list.take(std::min<std::size_t>(list.size(), wall_lanes));
    std::memcpy(indices_, taken.data(), taken.size_bytes());
    std::fill(indices_ + taken.size(), indices_ + wall_lanes, 0);
    std::memcpy(&tap(1), indices_, sizeof indices_);
    transpose_numbers<std::uint64_t>(&tap(1));
    for (int exponent = 33; exponent < degree_; ++exponent)
      tap(exponent) = LaneBits{} - ((shared_terms_ >> exponent) & 1);
    tap(0) = tap(degree_) = ~LaneBits{};
    LaneParts used{};
    for (int part = 0; part < lane_parts; ++part)
      used[part] = (std::uint64_t{1} << ((taken.size() + lane_parts - 1 - part) / lane_parts)) - 1;
    return reinterpret_cast<LaneBits>(used);
  }

  LaneBits& tap(int exponent) { return words_[SlicedTaps::tap_margin + exponent]; }
  [[nodiscard]] SlicedTaps taps() const { return {words_ + SlicedTaps::tap_margin, 1, degree_}; }
  [[nodiscard]] const std::uint32_t* indices() const { return indices_; }

  [[nodiscard]] std::uint64_t generator_at(std::uint32_t index) const {
    return shared_terms_ | std::uint64_t{index} << 1;
  }

 private:
  alignas(wall_bytes) LaneBits words_[max_narrow_degree + 1 + 2 * SlicedTaps::tap_margin];
  alignas(wall_bytes) std::uint32_t indices_[wall_lanes];
  std::uint64_t shared_terms_ = 0;
  int degree_ = 0;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
