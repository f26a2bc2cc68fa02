// The evidence that real work carries with it. Each stage of a slice has an account, in which its
// launches total what they dropped and passed on, and leave a sample of what they dropped. The host
// confirms every account before a result counts. docs/gpu.md says what that can catch.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "common/math/candidate.h"
#include "runtime/cuda_backend.h"

namespace burstcode::gpu {

/// Stands for a set of items, in any order. Each item has a mark of 32 bits. The sum of their
/// squares shows an item that has taken another's place. A plain sum would not do: a fault that
/// flips one bit of many marks raises as many as it lowers.
struct Digest {
  std::uint32_t count = 0;
  unsigned long long checksum = 0;  ///< The type that atomicAdd has.

  void add(std::uint32_t mark) {
    ++count;
    checksum += square(mark);
  }

  static std::uint64_t square(std::uint32_t mark) { return std::uint64_t{mark} * mark; }

  Digest operator+(Digest other) const { return {count + other.count, checksum + other.checksum}; }
  bool operator==(const Digest&) const = default;
};

/// The digest of the candidates with offsets from `begin` up to `end`.
inline Digest digest_of_range(std::uint32_t begin, std::uint32_t end) {
  const auto squares_below = [](Uint128 limit) {
    return (limit - 1) * limit * (2 * limit - 1) / 6;
  };
  return {end - begin, static_cast<std::uint64_t>(squares_below(end) - squares_below(begin))};
}

/// What a kernel decided about one item that it dropped.
struct Decision {
  std::uint32_t offset;
  std::uint32_t goal = 0;  ///< Only a pair has one.
  /// A candidate's reach, or the position of the inside burst at which a pair collided.
  int place = 0;
  /// The length of that pair's far part, or the checksum of the pairs that the sieve made.
  std::uint32_t detail = 0;
  std::uint32_t block = 0;
};

/// The device's side of an account.
struct Totals {
  Digest dropped;
  Digest passed;
  std::uint32_t samples;  ///< It goes on past the room that there is for them.
};

/// A stage's number among those of its submission.
using StageId = std::size_t;

/// The host's side of an account.
struct Account {
  std::string_view name;

  /// It must take in exactly what an earlier stage passed on, or else these candidates.
  std::optional<StageId> source{};
  Digest candidates{};

  /// Whether the CPU agrees with a decision. That may come from a broken device, and hold anything.
  std::function<bool(const Decision&)> is_right;

  /// How many of its decisions should be sampled, as a share of the usual number.
  double sampling = 1;

  /// Whether it takes a larger sample of a small slice. That is for a stage whose items are the
  /// likeliest to be good, and whose samples cost the device little.
  bool is_sampled_densely = false;

  double decisions_each = 1;        ///< For an item, on average. A sample has all of an item's.
  std::uint32_t sampled_items = 0;  ///< How many would be, if all were dropped. A launch sets it.

  /// The sieve passes on pairs in place of the candidates that it takes in. So it counts each
  /// candidate as dropped, once it has listed that candidate's pairs.
  bool makes_pairs = false;

  bool is_last = false;  ///< Whether what it passes on are survivors.

  // These are set by recheck.
  std::span<const Decision> samples{};
  const Decision* wrong = nullptr;
  double seconds = 0;
};

/// Works out the sampled decisions again. A wrong one is only noted, since it means nothing if a
/// list turns out to have overflowed.
void recheck(Account& account, std::span<const Decision> samples);

/// Throws WrongAnswer unless every total is exact, and every sampled decision was right. `totals`
/// has one for each account, and `survivors` are those that the host received.
void confirm(std::span<const Account> accounts, const Totals* totals, Digest survivors,
             const StageObserver& observer);

}  // namespace burstcode::gpu
