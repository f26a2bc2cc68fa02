// The sets of two and of three columns with a given sum, for a ranking that counts them for many
// thousands of generators. They are those that sums.h finds, but in another order.
#pragma once

#include <memory>
#include <numeric>
#include <utility>

#include "common/distance/sums.h"
#include "common/math/candidate.h"

namespace burstcode {

inline constexpr int most_columns_for_pairs = 1 << 18;

/// Makes the columns from `index` up to `end`, and puts them into a table with no branch. It lists
/// the few that have an earlier one in their slot. Inlined, it would be short of registers.
template <class Word, class Next>
[[gnu::noinline]] int* add_columns(std::uint32_t index, std::uint32_t end, Next& source,
                                   Word high_bits, std::span<std::uint32_t> latest,
                                   std::uint32_t base, Word* columns, int* earlier, int* sharing) {
  Next next = source;
  for (; index < end; ++index) {
    const Word column = columns[index] = next();
    std::uint32_t& slot =
        latest[SumTable<Word>::hash_of(column & high_bits) >> 43 & (latest.size() - 1)];
    const int before = earlier[index] = static_cast<int>(std::exchange(slot, base + index) - base);
    *sharing = static_cast<int>(index);
    sharing += before >= 0 ? 1 : 0;
  }
  std::construct_at(&source, next);
  return sharing;
}

/// As for_each_pair, for up to most_columns_for_pairs. Clearing a table would take as long as
/// filling it, so a thread keeps one, and numbers its entries on from one call to the next.
template <class Word, class Next, class Visit>
void for_each_short_pair(int count, int low_bits, Next next, StepBudget& budget,
                         const Visit& visit) {
  thread_local std::vector<std::uint32_t> table;
  thread_local std::uint32_t used = 0;
  const std::size_t slots = std::bit_floor(4U * count + 1);
  if (table.size() < slots || used > UINT32_MAX / 2) {
    table.assign(slots, 0);
    used = 1;
  }
  const std::uint32_t base = std::exchange(used, used + count);
  const auto columns = std::make_unique_for_overwrite<Word[]>(count);
  const auto earlier =
      std::make_unique_for_overwrite<int[]>(count);  // In the slot, if not under 0.
  constexpr int group = 256;
  for (int start = 0; start < count; start += group) {
    std::array<int, group> sharing;
    int* const end = add_columns<Word>(start, std::min(count, start + group), next,
                                       ~Word{0} << low_bits, {table.data(), slots}, base,
                                       columns.get(), earlier.get(), sharing.data());
    for (const int second : std::span(sharing.data(), end)) {
      for (int first = earlier[second]; first >= 0; first = earlier[first]) {
        const Word sum = columns[first] ^ columns[second];
        if (sum >> low_bits == 0 && !visit(first, second, sum)) return;
      }
    }
    if (!budget.spend(group * storing_steps)) return;
  }
}

/// The first place from `at` on whose key, plus `key`, is in the table; or one that is not under
/// `end`.
template <int group>
[[gnu::noinline]] int skip_misses(const std::uint8_t* is_there, std::size_t key,
                                  const std::uint16_t* keys, std::ptrdiff_t at,
                                  std::ptrdiff_t end) {
  for (; at < end; at += group) {
    unsigned hits = 0;
    BURSTCODE_UNROLL
    for (int lane = group - 1; lane >= 0; --lane) hits = 2 * hits + is_there[key ^ keys[at + lane]];
    if (hits != 0) return static_cast<int>(at + std::countr_zero(hits));
  }
  return static_cast<int>(at);
}

/// Calls visit(first index, last index, low bits of the sum) for each three columns whose sum is
/// `target` above `low_bits`, until it returns false.
///
/// The columns are put into buckets by a linear hash. The buckets of three that add up to zero then
/// add up to zero too, so two buckets name the third. Only the pairs of the two lower buckets are
/// formed, which is a third of all pairs, and they are looked up in a table of one bucket, which
/// stays in the first cache.
template <class Word, class Visit>
void for_each_triple(std::span<const Word> columns, Word target, int low_bits, StepBudget& budget,
                     const Visit& visit) {
  constexpr int slot_bits = 15;
  constexpr std::uint32_t slots = 1U << slot_bits;
  static const TabulatedMap<Word, std::uint32_t> hash_of(
      8 * sizeof(Word), [random = std::mt19937()](int /*bit*/) mutable { return random(); });
  const std::uint32_t buckets = std::bit_ceil(columns.size() / 128);

  // Adding the target to each of three columns adds it once to their sum.
  const auto hash_at = [&](int index) { return hash_of((columns[index] ^ target) >> low_bits); };
  std::vector<int> starts(buckets + 1);
  for (int index = 0; index < std::ssize(columns); ++index)
    ++starts[hash_at(index) / slots % buckets];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> indices(columns.size());
  constexpr int group = 8;  // Look-ups share one branch, and may read past a bucket's end.
  std::vector<std::uint16_t> keys(columns.size() + group);
  for (int index = 0; index < std::ssize(columns); ++index) {
    const std::uint32_t hash = hash_at(index);
    const int place = --starts[hash / slots % buckets];
    indices[place] = index;
    keys[place] = hash % slots;
  }

  // These hold one bucket. Only the first is read for every pair.
  std::vector<std::uint8_t> is_there(slots);
  const auto latest = std::make_unique_for_overwrite<int[]>(slots);
  std::vector<int> earlier(columns.size());
  const auto visit_matches = [&](int first, int second) {
    const unsigned key = keys[first] ^ keys[second];
    for (int third = latest[key]; third > second; third = earlier[third]) {
      const std::array set{indices[first], indices[second], indices[third]};
      const Word sum = columns[set[0]] ^ columns[set[1]] ^ columns[set[2]] ^ target;
      if (sum >> low_bits == 0 && !(budget.spend(storing_steps) &&
                                    visit(std::ranges::min(set), std::ranges::max(set), sum)))
        return false;
    }
    return true;
  };
  for (std::uint32_t top = 0; top < buckets; ++top) {
    for (int place = starts[top]; place < starts[top + 1]; ++place) {
      earlier[place] = std::exchange(is_there[keys[place]], 1) != 0 ? latest[keys[place]] : -1;
      latest[keys[place]] = place;
    }
    for (std::uint32_t middle = std::bit_floor(top); middle <= top; ++middle) {
      const int end = starts[middle + 1];
      for (int first = starts[middle ^ top]; first < starts[(middle ^ top) + 1]; ++first) {
        const int begin = std::max(starts[middle], first + 1);
        for (int at = begin;
             (at = skip_misses<group>(is_there.data(), keys[first], keys.data(), at, end)) < end;
             ++at) {
          if (!visit_matches(first, at)) return;
        }
        if (!budget.spend(std::max(end - begin, 1))) return;
      }
    }
    for (int place = starts[top]; place < starts[top + 1]; ++place) is_there[keys[place]] = 0;
  }
}

}  // namespace burstcode
