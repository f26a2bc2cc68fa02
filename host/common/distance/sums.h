// Finds the sets of a few columns that have a given sum, by meeting in the middle: the sums of half
// of a set go into a table, and those of the other half are looked up. Distances, counts of
// scattered errors and repairs all rest on this. docs/mathematics.md derives them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <span>

#include "common/distance/sum_table.h"
#include "common/math/elimination.h"
#include "common/math/scan_progress.h"

namespace burstcode {

/// The number of ways to choose `count` of `among`, for estimates.
inline double choices(double among, int count) {
  double ways = count < 0 || among < count ? 0 : 1;
  for (int taken = 0; taken < count && ways > 0; ++taken) ways *= (among - taken) / (taken + 1);
  return ways;
}

/// Work is counted in steps, of which one is a look-up that misses. Storing a sum, or dealing with
/// a match, costs this many.
inline constexpr double storing_steps = 16;

/// Bounds a search by its steps and not by the clock, so that every machine stops at one place.
class StepBudget {
 public:
  explicit StepBudget(ScanProgress progress = {}, double steps = HUGE_VAL)
      : left(steps), progress_(std::move(progress)) {}

  /// False once the budget has run out.
  [[gnu::always_inline]] bool spend(double steps) {
    if ((unreported_ += steps) > 1 << 20) [[unlikely]]
      report();
    return (left -= steps) >= 0;
  }

  double left;

 private:
  void report() { progress_.add(static_cast<std::int64_t>(std::exchange(unreported_, 0))); }

  ScanProgress progress_;
  double unreported_ = 0;
};

struct AnySum {
  bool operator()(Polynomial /*sum*/) const { return true; }
};

/// Calls each(sum) for every set of `count` columns from `first` up to `end` whose sum, with `sum`
/// added, passes the screen. Their ascending indices are then in `chosen`. It ends, and returns
/// false, as soon as `each` does or the budget runs out.
template <class Word, class Each, class Screen = AnySum>
bool for_each_subset(const Word* columns, int first, int end, int count, Word sum, int* chosen,
                     StepBudget& budget, const Each& each, const Screen screen = {}) {
  if (count == 0) return budget.spend(1) && (!screen(sum) || each(sum));
  if (count == 1) {
    for (int index = first; index < end; ++index) {
      if (!screen(sum ^ columns[index])) [[likely]]
        continue;
      *chosen = index;
      if (!each(sum ^ columns[index])) return false;
    }
    return budget.spend(std::max(end - first, 1));
  }
  for (*chosen = first; *chosen + count <= end; ++*chosen) {
    if (!for_each_subset(columns, *chosen + 1, end, count - 1, sum ^ columns[*chosen], chosen + 1,
                         budget, each, screen))
      return false;
  }
  return true;
}

/// How the sets of `count` among so many columns are found: the lowest `stored` of a set go into
/// the table, and the sums are taken in 2^part_bits parts, of which each fits in it.
struct SumPlan {
  SumPlan(double columns, int count) : stored(count / 2) {
    const auto sums = [&] { return choices(columns - (count - stored), stored); };
    // Each part goes through every set less one column, so many parts would cost more than they
    // save.
    while (stored > 1 && sums() > most_stored_sums * columns / 8) --stored;
    while (sums() > std::ldexp(most_stored_sums, part_bits)) ++part_bits;
    const int probed = count - stored;
    steps = storing_steps * sums() + choices(columns - stored, probed);
    if (part_bits > 0) steps += std::ldexp(8 * choices(columns, probed - 1), part_bits);
    part_size = static_cast<std::size_t>(std::ldexp(sums(), -part_bits));
  }

  int stored;
  int part_bits = 0;
  std::size_t part_size;
  double steps;  ///< Without the matches.
};

/// Sets of `count` columns are sought whose sum equals `target` above its `low_bits`.
template <class Word>
struct SumQuestion {
  int count;  ///< At least 2.
  Word target = 0;
  int low_bits = 0;
  int span = INT32_MAX / 2;  ///< A set whose indices are this far apart may be left out.
};

template <class Word>
class SumSearch {
 public:
  SumSearch(std::span<const Word> columns, SumQuestion<Word> question, StepBudget& budget)
      : columns_(columns),
        question_(question),
        budget_(budget),
        plan_(static_cast<double>(columns.size()), question.count) {
    if (plan_.part_bits > 0) sort_into_parts();
  }

  /// Calls visit(indices, low bits of the sum) once for each set, whose indices ascend. It ends,
  /// and returns false, as soon as `visit` does or the budget runs out.
  template <class Visit>
  bool run(const Visit& visit) {
    if (question_.count > std::ssize(columns_)) return true;
    for (unsigned part = 0; part >> plan_.part_bits == 0; ++part) {
      if (!run_part(part, visit)) return false;
    }
    return true;
  }

 private:
  /// The upper half of a set starts at `middle`, and the table then holds every lower half that
  /// ends before it. So each set is met just once.
  template <class Visit>
  bool run_part(unsigned part, const Visit& visit) {
    const int stored = plan_.stored;
    const int probed = question_.count - stored;
    const auto size = static_cast<int>(columns_.size());
    SumTable<Word> table(stored, question_.low_bits, plan_.part_size);
    std::array<int, max_degree + 1> set;
    const auto store = [&](Word sum) {
      table.add(sum, set.data());
      return budget_.spend(storing_steps);
    };
    const auto probe = [&](Word sum) {
      return table.for_each_match(sum, [&](const int* lower, Word low) {
        std::copy_n(lower, stored, set.data());
        return budget_.spend(storing_steps) &&
               visit(std::span<const int>(set.data(), question_.count), low);
      });
    };
    for (int middle = stored; middle + probed <= size; ++middle) {
      set[stored - 1] = middle - 1;
      if (!subsets(part, 0, middle - 1, stored - 1, columns_[middle - 1], set.data(), store))
        return false;
      set[stored] = middle;
      if (!subsets(part, middle + 1, std::min(size, middle + question_.span), probed - 1,
                   columns_[middle] ^ question_.target, &set[stored + 1], probe, table.screen()))
        return false;
    }
    return true;
  }

  /// As for_each_subset, but only for the sums in one part. A sum's part is linear in its bits, so
  /// the other columns of a set decide in which part its last column must lie.
  template <class Each, class Screen = AnySum>
  [[gnu::always_inline]] bool subsets(unsigned part, int first, int end, int count, Word sum,
                                      int* chosen, const Each& each, const Screen screen = {}) {
    // This case is here as well, since a call would be most of the time of a search for pairs.
    if (plan_.part_bits == 0 && count == 0) return !screen(sum) || each(sum);
    if (plan_.part_bits == 0)
      return for_each_subset(columns_.data(), first, end, count, sum, chosen, budget_, each,
                             screen);
    if (count == 0) return budget_.spend(8) && (part_of_(sum) != part || each(sum));
    const auto finish = [&](Word most) {
      const std::vector<int>& indices = by_part_[part ^ part_of_(most)];
      const auto start =
          std::ranges::lower_bound(indices, count > 1 ? chosen[count - 2] + 1 : first);
      auto index = start;
      for (; index != indices.end() && *index < end; ++index) {
        chosen[count - 1] = *index;
        if (screen(most ^ columns_[*index]) && !each(most ^ columns_[*index])) return false;
      }
      return budget_.spend(static_cast<double>(8 + (index - start)));
    };
    return for_each_subset(columns_.data(), first, end - 1, count - 1, sum, chosen, budget_,
                           finish);
  }

  void sort_into_parts() {
    std::mt19937 random;
    part_of_ = {8 * sizeof(Word), [&](int bit) {
                  return bit < question_.low_bits ? 0 : random() % (1U << plan_.part_bits);
                }};
    by_part_.resize(std::size_t{1} << plan_.part_bits);
    for (int index = 0; index < std::ssize(columns_); ++index)
      by_part_[part_of_(columns_[index])].push_back(index);
  }

  std::span<const Word> columns_;
  SumQuestion<Word> question_;
  StepBudget& budget_;
  SumPlan plan_;
  TabulatedMap<Word, unsigned> part_of_;
  std::vector<std::vector<int>> by_part_;
};

/// Calls visit(first, second, low bits of the sum) for each two columns that agree above
/// `low_bits`, until it returns false. It may also lower `count`. The columns of a long block would
/// not fit in memory, so `next` makes them in turn, and a fresh copy of it is used for each part.
template <class Word, class Next, class Visit>
bool for_each_pair(const int& count, int low_bits, const Next& next, StepBudget& budget,
                   const Visit& visit) {
  // A table takes up to twice its expected size before it must grow.
  constexpr int most_expected = 1 << 20;
  constexpr int group = 256;
  const auto parts = static_cast<std::uint64_t>(count / (0.9 * most_stored_sums)) + 1;
  SumTable<Word> table(1, low_bits, std::min(count, most_expected));
  for (std::uint64_t part = 0; part < parts; ++part) {
    if (part > 0) table.clear();
    Next stream = next;
    for (int start = 0; start < count; start += group) {
      // The part's columns are gathered with no branch, and their buckets are fetched together.
      std::array<Word, group> columns;
      std::array<int, group> indices;
      int kept = 0;
      for (int index = start, end = std::min(count, start + group); index < end; ++index) {
        indices[kept] = index;
        const Word column = columns[kept] = stream();
        kept += SumTable<Word>::part_of(column >> low_bits, parts) == part ? 1 : 0;
      }
      for (int at = 0; at < kept; ++at) table.prefetch(columns[at]);
      for (int at = 0; at < kept && indices[at] < count; ++at) {
        const auto each = [&](const int* first, Word low) {
          return visit(*first, indices[at], low);
        };
        if (table.screen()(columns[at]) && !table.for_each_match(columns[at], each)) return false;
        table.add(columns[at], &indices[at]);
      }
      if (!budget.spend(group * storing_steps / static_cast<double>(parts))) return false;
    }
  }
  return true;
}

}  // namespace burstcode
