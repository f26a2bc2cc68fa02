// Seeks light codewords. A codeword can be shifted down until it has a constant term, so only such
// words are sought, and by ascending length: the first that is found also ends a distance's reach.
#include "common/distance/scattered.h"
#include "common/math/factoring.h"
#include "common/math/residue.h"
#include "common/system/limits.h"

namespace burstcode {
namespace {

enum class Wanted { any, shortest };

/// What is known of the codewords of one weight. The word that is found may be lighter still.
struct WordSearch {
  Exponents word{};  ///< Empty if none was found.
  /// Unless any word was wanted and one was found, no block this long has a word of the weight.
  std::int64_t clear_length = 0;
};

/// A factor x + 1 gives every codeword an even weight.
bool can_have_weight(Polynomial generator, int weight) {
  return weight % 2 == 0 || odd_parity(generator);
}

Exponents exponents_in(Polynomial bits) {
  Exponents exponents;
  for (int exponent = 0; exponent <= degree(bits); ++exponent) {
    if (((bits >> exponent) & 1) != 0) exponents.push_back(exponent);
  }
  return exponents;
}

/// The steps of WordFinder::list, for a block of one length.
double listing_steps(std::int64_t length, int check_bits, int weight) {
  const auto middle = static_cast<double>(std::max<std::int64_t>(length - 2 * check_bits, 0));
  const double end = static_cast<double>(length - check_bits) - middle - 1;
  double messages = 0;
  for (int in_middle = 0; in_middle <= weight - 2 && in_middle <= middle; ++in_middle) {
    double ways = choices(middle, in_middle);
    for (int at_end = 0; in_middle + 2 * at_end <= weight - 2 && at_end <= end; ++at_end) {
      messages += ways;
      ways *= (end - at_end) / (at_end + 1);
    }
  }
  return 8 * messages;
}

bool is_listed(std::int64_t length, int check_bits, int weight) {
  return weight > 5 && 2 * listing_steps(length, check_bits, weight) <
                           SumPlan(static_cast<double>(length), weight - 1).steps;
}

template <class Word>
class WordFinder {
 public:
  WordFinder(Polynomial generator, int weight, Wanted wanted, StepBudget& budget)
      : generator_(generator),
        check_bits_(degree(generator)),
        modulus_(generator),
        weight_(weight),
        wanted_(wanted),
        budget_(budget),
        result_{.clear_length = check_bits_} {}

  WordSearch run(int length) {
    if (weight_ == 2) {
      seek_period(length);
    } else if (weight_ == 3) {
      seek_trinomial(length);
    } else if (list_short_blocks(length) && meet_while_table_fits(length)) {
      meet_in_parts(length);
    }
    return result_;
  }

 private:
  /// Keeps the sum of x^0 and these powers, some of which may cancel. It returns false, which ends
  /// the search.
  bool keep(std::span<const int> exponents) {
    Exponents word = {0};
    for (const int exponent : exponents) {
      if (std::erase(word, exponent) == 0) word.push_back(exponent);
    }
    std::ranges::sort(word);
    result_.word = std::move(word);
    return false;
  }

  void seek_period(int length) {
    Word power = modulus_.times_x(1);
    int exponent = 1;
    for (; exponent < length && power != 1; ++exponent) power = modulus_.times_x(power);
    if (exponent < length) keep({&exponent, 1});
    result_.clear_length = exponent;
  }

  /// x^a + x^b = 1 exactly when the two columns differ only in their lowest bit.
  void seek_trinomial(int length) {
    int count = static_cast<int>(std::min<double>(
        length, std::max<double>(budget_.left / storing_steps - 1024, check_bits_)));
    const auto next = [this, power = Word{1}]() mutable {
      return std::exchange(power, modulus_.times_x(power));
    };
    for_each_pair<Word>(count, 1, next, budget_, [&](int first, int second, Word low) {
      low == 0 ? keep(std::array{second - first}) : keep(std::array{first, second});
      count = second;
      return wanted_ == Wanted::shortest;
    });
    result_.clear_length = count;
  }

  void make_columns(int count) {
    const auto made = static_cast<int>(columns_.size());
    if (count <= made) return;
    Word column = columns_.back();
    columns_.resize(count);
    std::generate(columns_.begin() + made, columns_.end(),
                  [&column, modulus = modulus_] { return column = modulus.times_x(column); });
  }

  // Each of the three methods below returns true if it has left longer blocks for the next.

  /// With few data bits it is quicker to encode light messages than to meet in the middle.
  bool list_short_blocks(int length) {
    const Modulus<Word> reversal(reversed(generator_));
    std::vector<Word> reversed_columns = {1};
    for (int size = check_bits_ + 1; size <= length && is_listed(size, check_bits_, weight_);
         ++size) {
      if (!budget_.spend(listing_steps(size, check_bits_, weight_))) return false;
      make_columns(size);
      while (std::ssize(reversed_columns) < size)
        reversed_columns.push_back(reversal.times_x(reversed_columns.back()));
      for (const std::vector<Word>* columns : {&columns_, &reversed_columns}) {
        Exponents word;
        if (!list(*columns, size, size - 1, weight_ - 2, (*columns)[size - 1], 1, word)) continue;
        word.push_back(size - 1);
        if (columns != &columns_) {
          std::ranges::reverse(word);
          for (std::int64_t& exponent : word) exponent = size - 1 - exponent;
        }
        result_.word = word;
        return false;
      }
      result_.clear_length = size;
    }
    return result_.clear_length < length;
  }

  /// Adds message bits below `top`, and makes `word` if a codeword is light enough. A word's two
  /// ends cannot both have more than half of the ones that its middle leaves, and the reversal
  /// covers the other end. So a bit at this end takes 2 of the `allowance`, and one in the middle
  /// takes 1.
  bool list(const std::vector<Word>& columns, int size, int top, int allowance, Word check,
            int ones, Exponents& word) const {
    if (ones + weight_of(check) <= weight_) {
      word = exponents_in(check);
      return true;
    }
    for (int exponent = check_bits_; exponent < top; ++exponent) {
      const int left = allowance - (exponent < size - check_bits_ ? 1 : 2);
      if (left < 0) break;
      if (!list(columns, size, exponent, left, check ^ columns[exponent], ones + 1, word)) continue;
      word.push_back(exponent);
      return true;
    }
    return false;
  }

  /// The table grows with the block, and each top term is tried once. If any word will do, the
  /// table runs ahead to about the square root of 2^r, at which a match comes soonest.
  bool meet_while_table_fits(int length) {
    const int stored = (weight_ - 1) / 2;
    const double ahead = wanted_ == Wanted::shortest
                             ? 0
                             : std::min({std::exp2(check_bits_ / 2.0) / 4, most_stored_sums / 2,
                                         budget_.left / storing_steps / 4});
    SumTable<Word> table(stored, 0,
                         static_cast<std::size_t>(std::min(ahead, choices(length, stored))));
    std::array<int, max_degree + 1> set;
    const auto store = [&](Word sum) {
      table.add(sum, set.data());
      return true;
    };
    const auto probe = [&](Word sum) {
      return table.for_each_match(sum, [&](const int* lower, Word /*low*/) {
        std::copy_n(lower, stored, set.data());
        return keep({set.data(), static_cast<std::size_t>(weight_ - 1)});
      });
    };
    int unstored = 1;
    for (auto top = static_cast<int>(result_.clear_length); top < length;
         result_.clear_length = ++top) {
      if (choices(top, stored) > most_stored_sums) return true;
      for (; unstored < top || (unstored < length && static_cast<double>(table.size()) < ahead);
           ++unstored) {
        if (unstored + 1 >= std::ssize(columns_)) make_columns(2 * unstored + 2);
        const std::size_t before = table.size();
        set[stored - 1] = unstored;
        if (!for_each_subset(columns_.data(), 1, unstored, stored - 1, columns_[unstored],
                             set.data(), budget_, store) ||
            !budget_.spend(storing_steps * static_cast<double>(table.size() - before)))
          return false;
      }
      make_columns(top + 1);
      set[weight_ - 2] = top;
      if (!for_each_subset(columns_.data(), 1, top, weight_ - 2 - stored, columns_[top] ^ Word{1},
                           &set[stored], budget_, probe, table.screen()))
        return false;
    }
    return false;
  }

  /// Each length now needs a search of its own, so the lengths go up in strides.
  void meet_in_parts(int length) {
    while (result_.clear_length < length && result_.word.empty()) {
      const auto stride = static_cast<int>(result_.clear_length * 3 / weight_) + 1;
      const int size = wanted_ == Wanted::any && std::isinf(budget_.left)
                           ? length
                           : std::min(length, static_cast<int>(result_.clear_length) + stride);
      if (SumPlan(size, weight_ - 1).steps > budget_.left) return;
      make_columns(size);
      int clear = size;
      const bool is_whole =
          SumSearch<Word>({&columns_[1], size - std::size_t{1}}, {weight_ - 1, 1}, budget_)
              .run([&](std::span<const int> indices, Word /*low*/) {
                std::vector<int> exponents(indices.begin(), indices.end());
                for (int& exponent : exponents) ++exponent;
                if (exponents.back() < clear) keep(exponents);
                clear = std::min(clear, exponents.back());
                return wanted_ == Wanted::shortest;
              });
      if (!is_whole && wanted_ == Wanted::shortest) result_.word.clear();
      if (!is_whole) return;
      result_.clear_length = clear;
    }
  }

  Polynomial generator_;
  int check_bits_;
  Modulus<Word> modulus_;
  int weight_;
  Wanted wanted_;
  StepBudget& budget_;
  WordSearch result_;
  std::vector<Word> columns_ = {1};
};

WordSearch find_word(Polynomial generator, std::int64_t length, int weight, Wanted wanted,
                     StepBudget& budget) {
  if (!can_have_weight(generator, weight)) return {.clear_length = length};
  const auto size = static_cast<int>(length);
  return degree(generator) < 64
             ? WordFinder<std::uint64_t>(generator, weight, wanted, budget).run(size)
             : WordFinder<Polynomial>(generator, weight, wanted, budget).run(size);
}

}  // namespace

std::optional<Exponents> lighter_codeword(Polynomial generator, std::int64_t length, int distance,
                                          const ScanProgress& progress) {
  if (weight_of(generator) < distance) return exponents_in(generator);
  StepBudget unbounded(progress);
  for (int turn = 2; turn < distance; ++turn) {
    // Most generators of a search fail, and weight 4 shows that soonest.
    const int weight = distance > 4 && turn <= 4 ? 6 - turn : turn;
    Exponents word = find_word(generator, length, weight, Wanted::any, unbounded).word;
    if (!word.empty()) return word;
  }
  return std::nullopt;
}

double distance_steps(std::int64_t length, int check_bits, int distance) {
  const int weight = distance - 1;
  return is_listed(length, check_bits, weight)
             ? 4 * listing_steps(length, check_bits, weight)
             : 2 * SumPlan(static_cast<double>(length), std::max(weight - 1, 1)).steps;
}

Distance distance_of(Polynomial generator, std::int64_t length, StepBudget budget) {
  for (int weight = 2; weight < weight_of(generator); ++weight) {
    // A search that can neither finish nor expect a word by chance gets only a short look, which
    // finds the words that come from a generator's structure.
    const double stored = std::min(choices(static_cast<double>(length), (weight - 1) / 2),
                                   budget.left / storing_steps);
    if (weight > 3 && can_have_weight(generator, weight) &&
        budget.left * stored < std::exp2(degree(generator) - 2) &&
        distance_steps(length, degree(generator), weight + 1) > 2 * budget.left)
      budget.left /= 32;
    const WordSearch search = find_word(generator, length, weight, Wanted::any, budget);
    if (!search.word.empty()) return {weight, true, search.word};
    if (search.clear_length < length) return {weight, false};
  }
  return {weight_of(generator), true, exponents_in(generator)};
}

std::vector<DistanceReach> distance_profile(Polynomial generator, std::int64_t limit, int effort,
                                            const OnFraction& on_fraction,
                                            const std::atomic<bool>* stop) {
  validate(Code{generator, {max_length, 1, 1}});
  require_range("the limit of the block", limit, degree(generator) + 1, INT64_MAX);
  require_range("`effort`", effort, 1, max_effort);
  double steps_left = 2 * steps_for_distance * effort;
  const auto watch = [&](double fraction) {
    if (stop != nullptr && *stop) throw ScanCancelled();
    if (on_fraction) on_fraction(fraction);
  };
  StepBudget budget(ScanProgress(watch, steps_left));
  std::vector<DistanceReach> reaches;
  DistanceReach reach{3, period_of(irreducible_factors(generator)), true};
  for (; reach.distance <= weight_of(generator); ++reach.distance) {
    reaches.push_back(reach);
    if (reach.distance == weight_of(generator) || !can_have_weight(generator, reach.distance))
      continue;
    // No weight gets all that is left, since the heavier ones are often quick.
    const double share = budget.left = std::max(steps_left / 4, steps_for_distance / 256);
    const auto length = static_cast<std::int64_t>(
        std::min<Uint128>(reach.length, std::min<std::int64_t>(limit, INT32_MAX / 2)));
    WordSearch search{.clear_length = degree(generator) + 1};
    try {
      search = find_word(generator, length, reach.distance, Wanted::shortest, budget);
    } catch (const ScanCancelled&) {
      steps_left = 0;
    }
    steps_left -= share - std::max(budget.left, 0.0);
    // The generator is the only codeword of the shortest block, and it is heavier than this.
    const Uint128 clear = std::max<std::int64_t>(search.clear_length, degree(generator) + 1);
    if (!search.word.empty() || clear < reach.length)
      reach = {reach.distance, clear, !search.word.empty()};
  }
  return reaches;
}

}  // namespace burstcode
