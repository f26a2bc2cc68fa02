// Each window is fixed in turn while the other burst slides along the frame, as in the verifier.
// In a long frame, neighbouring windows are first scanned as one, and only the few places that this
// flags are judged for each.
#include "tools/codec/frames/wire_scan.h"

#include <algorithm>

#include "common/verifier/pivots.h"
#include "searcher/lattice/math/reach.h"
#include "tools/codec/frames/columns.h"

namespace burstcode {
namespace {

/// Word holds a column.
template <class Word>
class WindowScan {
 public:
  WindowScan(const Wire& wire, int width, int other_width, ScanProgress& progress)
      : wire_(wire), width_(width), other_width_(other_width), progress_(progress) {}

  /// Tries the windows that start at these places, against the runs that end before `end`.
  std::optional<Collision> run(Range starts, std::int64_t end) {
    // With this many check bits unused, about one place in 500 is flagged.
    constexpr int unused_bits = 9;
    const int slack =
        end < 1 << 10 ? 0 : std::max(wire_.check_bits() - width_ - other_width_ - unused_bits, 0);
    for (std::int64_t first = starts.first; first <= starts.last; first += slack + 1) {
      const std::int64_t last = std::min(first + slack, starts.last);
      const std::vector<Range> regions = flagged(first, last, {0, end - 1});
      for (std::int64_t start = first; start <= last; ++start) {
        for (const Range region : regions) {
          if (auto collision = judge({start, start + width_ - 1}, region)) return collision;
        }
      }
    }
    return std::nullopt;
  }

 private:
  /// Calls `found` with each shortest run in the region whose columns are dependent with the
  /// window's, while it returns true. Returns false if the window's are dependent by themselves.
  template <class Found>
  bool scan(Range window, Range region, Found found) {
    Pivots<Word> fixed;
    bool independent = true;
    for_each_column(wire_, window, [&](std::int64_t /*place*/, Polynomial column) {
      return independent =
                 fixed.add(static_cast<Word>(column), fixed.always, 0) == fixed.independent;
    });
    if (!independent) return false;
    // A run that overlaps the window adds nothing to one that touches it.
    const std::int64_t end = wire_.length + std::min<std::int64_t>(window.first, 0);
    for (const Range side :
         {Range{region.first, std::min(region.last, window.first - 1)},
          Range{std::max(region.first, window.last + 1), std::min(region.last, end - 1)}}) {
      Pivots<Word> pivots = fixed;
      for_each_column(wire_, side, [&](std::int64_t place, Polynomial column) {
        progress_.at(place + 1);
        const auto at = static_cast<int>(place);
        const int start =
            pivots.add(static_cast<Word>(column), at, std::max(at + 1 - other_width_, 0));
        return start == pivots.independent || found(Range{start, place});
      });
    }
    return true;
  }

  /// The regions in which a run may collide with one of the windows that start at these places.
  std::vector<Range> flagged(std::int64_t first, std::int64_t last, Range whole) {
    const Range all{first, last + width_ - 1};
    std::vector<Range> regions = {
        {std::max<std::int64_t>(all.first - other_width_, 0), all.last + other_width_}};
    if (first < 0) regions.push_back({wire_.length + first - other_width_, whole.last});
    const auto flag = [&](Range run) {
      regions.push_back({std::max<std::int64_t>(run.last + 1 - other_width_, 0), run.last});
      return true;
    };
    return first < last && scan(all, whole, flag) ? regions : std::vector{whole};
  }

  std::optional<Collision> judge(Range window, Range region) {
    std::optional<Range> other;
    const bool independent = scan(window, region, [&](Range run) {
      other = run;
      return false;
    });
    if (independent && !other) return std::nullopt;
    Solver solver;
    solver.add(wire_, window);
    if (other) solver.add(wire_, *other);
    const Uint128 silent = solver.zero_sums().at(0);
    const Uint128 in_window = silent % (Uint128{1} << width_);
    Collision collision{solver.places_of(in_window), solver.places_of(silent ^ in_window)};
    std::ranges::sort(collision.first);
    if (collision.first.empty()) std::swap(collision.first, collision.second);
    return collision;
  }

  const Wire& wire_;
  int width_;
  int other_width_;
  ScanProgress& progress_;
};

std::optional<Collision> scan_windows(const Wire& wire, Range starts, int width, int other_width,
                                      std::int64_t end, ScanProgress& progress) {
  if (wire.check_bits() > 64)
    return WindowScan<Polynomial>(wire, width, other_width, progress).run(starts, end);
  return WindowScan<std::uint64_t>(wire, width, other_width, progress).run(starts, end);
}

}  // namespace

Collision as_places(const Wire& wire, Collision collision, int shift) {
  for (Places* pattern : {&collision.first, &collision.second}) {
    for (std::int64_t& bit : *pattern) bit = wire.place(bit + shift);
    std::ranges::sort(*pattern);
  }
  return collision;
}

std::optional<Collision> collision_over_check_bits(const Wire& wire, int width, int other_width,
                                                   ScanProgress& progress) {
  Range starts{0, wire.length - width};
  // Every burst changes a parity bit, so with one, no window is like another.
  if (!wire.has_parity()) {
    starts = {std::max(starts.first, wire.check_start() - width + 1),
              std::min(starts.last, wire.check_start() + wire.model.width() - 1)};
  }
  // Check bits that come first, but in order, are the lowest terms of the codeword. A window among
  // them and a run far into the data are two bursts of the data, moved down by that many terms.
  if (const int bits = wire.model.width();
      keeps_check_bits_in_order(wire.model) && wire.model.check_first && !wire.has_parity()) {
    const std::int64_t end = std::min<std::int64_t>(2 * bits + other_width, wire.length);
    if (auto collision = scan_windows(wire, {0, bits - width}, width, other_width, end, progress))
      return collision;
    starts.first = std::max(bits - width + 1, 0);
  }
  return scan_windows(wire, starts, width, other_width, wire.length, progress);
}

std::optional<Collision> collision_round_end(const Wire& wire, int wrap, int other_width,
                                             ScanProgress& progress) {
  return scan_windows(wire, {1 - wrap, -1}, wrap, other_width, wire.length, progress);
}

std::optional<Collision> collision_on_wire(const Wire& wire, int burst, ScanProgress& progress) {
  const int width = wire.model.width();
  if (wire.data_bits() > width && !wire.has_parity()) {
    if (const auto collision = find_collision({wire.model.generator, {wire.data_bits(), burst, 1}}))
      return as_places(wire, *collision, width);
  }
  // Past half the check bits, Reiger's bound says that there is a collision of narrower bursts.
  const int narrower = std::min(burst, wire.check_bits() / 2 + 1);
  return collision_over_check_bits(wire, narrower, narrower, progress);
}

Collision witness_against(const Wire& wire, int burst, int longest_burst, ScanProgress& progress) {
  const auto is_burst = [burst](const Places& places) {
    return places.empty() || places.back() - places.front() < burst;
  };
  if (!wire.has_parity()) {
    if (const auto own = find_collision({wire.model.generator, {wire.length, burst, 1}})) {
      Collision collision = as_places(wire, *own);
      if (is_burst(collision.first) && is_burst(collision.second)) return collision;
    }
  }
  return collision_on_wire(wire, longest_burst + 1, progress).value();
}

int longest_burst_on(const Wire& wire, ScanProgress& progress) {
  if (wire.is_straight()) return longest_burst_of(wire.model.generator, wire.length, progress);
  const bool has_long_data = wire.data_bits() > wire.model.width() && !wire.has_parity();
  int burst = has_long_data ? longest_burst_of(wire.model.generator, wire.data_bits(), progress)
                            : wire.check_bits() / 2;
  while (burst > 0 && collision_over_check_bits(wire, burst, burst, progress)) --burst;
  return burst;
}

}  // namespace burstcode
