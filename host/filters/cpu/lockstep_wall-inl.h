// Stage 1 of the lattice filter by the number wall, for short blocks that many candidates reach.
// All lanes start together, so their reaches can be read out a whole vector at a time.

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "filters/cpu/chunk.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

class LockstepWall {
 public:
  /// Filters one tile of the batch, from `begin` on, and returns the index at which it stopped.
  /// The last goal must be at most most_lockstep_steps past the burst.
  HWY_NOINLINE std::uint64_t run(const Batch& batch, std::uint64_t begin, Reached& reached) {
    // A vector takes one run, with an index in each lane: see WallRuns. A small batch gets few low
    // bits, so that a tile is no larger than the batch.
    const int size_bits = static_cast<int>(std::bit_width(batch.end - batch.begin)) - 1;
    const int run_bits = std::min(lane_bits_, batch.degree - 1);
    const int low_bits = std::clamp(size_bits - run_bits, 0, most_low_bits);
    const std::uint64_t tile_size = std::uint64_t{1} << (low_bits + run_bits);
    const std::uint64_t base = begin - begin % tile_size;
    const std::uint64_t end = std::min(batch.end, base + tile_size);
    const WallLayout layout(wall_question(batch, base, base + tile_size), wall_unrolled,
                            longest_stint);
    const WallRuns runs(wall_question(batch, begin, end), batch.with_reversals, low_bits, run_bits);
    const VectorWall wall(layout, memory_.zeroed(layout.words));
    wall.set_taps(wide_candidate_at(base, batch.degree));
    for (int bit = 0; bit < run_bits; ++bit) wall.taps()[1 + low_bits + bit] = lanes_with_bit(bit);

    std::size_t count = 0;
    for (unsigned run = 0; run < runs.in_tile; ++run) {
      const std::uint64_t low = runs.first_index(0, run) - base;
      for (int bit = 0; bit < low_bits; ++bit)
        wall.taps()[1 + bit] = LaneBits{} - ((low >> bit) & 1);
      count_steps(wall, batch.goals.back().length - batch.burst);
      std::uint32_t* const first = items_.at(count);
      std::uint32_t* last =
          list_items(batch.goals.front().length - batch.burst, low, low_bits, first);
      if (run_bits < lane_bits_ || !runs.wants_all(base, tile_size, run)) {
        last = std::remove_if(first, last, [&](std::uint32_t item) {
          return !runs.wants(base + (item >> step_bits));
        });
      }
      count += last - first;
    }
    sort_by_reach(batch, base, count, reached);
    return end;
  }

 private:
  static constexpr int lane_bits_ = std::countr_zero(unsigned{wall_lanes});
  static constexpr int most_low_bits = 14 - lane_bits_;
  static constexpr int step_bits = 8;

  /// The lanes whose number has this bit set. A lane's number is its place in `lived_`, which after
  /// the transposition in count_steps is not its place in the vector.
  static HWY_INLINE LaneBits lanes_with_bit(int bit) {
    const int place_bit = (bit + 3) % lane_bits_;
    LaneBits lanes{};
    for (int word = 0; word < wall_words; ++word) {
      lanes[word] = place_bit < 6
                        ? ~(~std::uint64_t{0} / ((std::uint64_t{1} << (1 << place_bit)) + 1))
                        : 0 - std::uint64_t{(static_cast<unsigned>(word) >> (place_bit - 6)) & 1};
    }
    return lanes;
  }

  /// Leaves in `lived_` a byte for each lane: its steps before a collision, up to `steps` or a few
  /// more.
  HWY_NOINLINE void count_steps(const VectorWall wall, int steps) {
    // Each lane counts its steps in Gray code, since adding 1 then changes only one word.
    LaneBits digits[step_bits] = {};
    LaneBits alive = ~LaneBits{};
    for (int step = 0; step < steps && any_lane(alive); step += wall_unrolled) {
      if (step % longest_stint == 0) wall.start_stint(step == 0 ? ~LaneBits{} : LaneBits{});
      LaneBits collisions[wall_unrolled];
      wall.advance(step % longest_stint, collisions);
      BURSTCODE_UNROLL
      for (int at = 0; at < wall_unrolled; ++at) {
        alive &= ~collisions[at];
        digits[lowest_one(at + 1 < wall_unrolled ? at + 1 : step + wall_unrolled)] ^= alive;
      }
    }
    for (int digit = step_bits - 2; digit >= 0; --digit) digits[digit] ^= digits[digit + 1];
    // The same byte of the eight words is a square of bits, which is transposed.
    for (int half = 1; half < step_bits; half *= 2) {
      const std::uint64_t lower = ~std::uint64_t{0} / ((std::uint64_t{1} << half) + 1);
      for (int row = 0; row < step_bits; ++row) {
        if ((row & half) != 0) continue;
        const LaneBits difference = ((digits[row] >> half) ^ digits[row + half]) & lower;
        digits[row] ^= difference << half;
        digits[row + half] ^= difference;
      }
    }
    std::memcpy(lived_.data(), digits, lived_.size());
  }

  /// An item has a candidate's offset in the tile in its upper bits, and its steps in the low byte.
  HWY_INLINE std::uint32_t* list_items(int least_steps, std::uint64_t low, int low_bits,
                                       std::uint32_t* items) const {
    const hn::ScalableTag<std::uint32_t> tag;
    const hn::Rebind<std::uint8_t, decltype(tag)> byte_tag;
    for (std::size_t lane = 0; lane < lived_.size(); lane += lanes_of<std::uint32_t>) {
      const auto lived = hn::PromoteTo(tag, hn::LoadU(byte_tag, lived_.data() + lane));
      const auto offset = hn::ShiftLeftSame(hn::Iota(tag, lane), low_bits + step_bits);
      const auto reaches = SmallLess(hn::Set(tag, least_steps - 1), lived);
      pack(hn::Or3(offset, hn::Set(tag, low << step_bits), lived), reaches, items);
      items += hn::CountTrue(tag, reaches);
    }
    return items;
  }

  HWY_NOINLINE void sort_by_reach(const Batch& batch, std::uint64_t base, std::size_t count,
                                  Reached& reached) const {
    std::array<std::uint32_t, 1 << step_bits> places{};
    const std::uint32_t* items = items_.at(0);
    for (std::size_t at = 0; at < count; ++at) ++places[items[at] % places.size()];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    reached.resize(count);
    const auto first = static_cast<std::uint64_t>(wide_candidate_at(base, batch.degree));
    const int burst = batch.burst;
    const int last_length = batch.goals.back().length;
    std::uint64_t* generators = reached.generator.data();
    int* reaches = reached.reach.data();
    for (std::size_t at = 0; at < count; ++at) {
      const auto lived = static_cast<int>(items[at] % places.size());
      const std::uint32_t place = places[lived]++;
      generators[place] = first | (items[at] >> step_bits << 1);
      reaches[place] = std::min(lived + burst, last_length);
    }
  }

  std::array<std::uint8_t, wall_lanes> lived_{};
  Lanes<std::uint32_t> items_{wall_lanes << most_low_bits};
  WallMemory memory_;
};

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
