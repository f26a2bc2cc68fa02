// Counts the errors of a few bits that have the syndrome of a correctable burst, or none.
//
// Shifting an error and a burst together keeps their syndromes equal. So one search, with the burst
// at place 0, serves every place of a burst that is a run of exponents. The few other bursts wrap
// round the block's end or cover check bits that are out of order, and are searched window by
// window.
#include "common/distance/scattered.h"

#include <fmt/format.h>

#include "burstcode/errors.h"
#include "common/distance/short_sums.h"
#include "common/math/residue.h"
#include "common/system/limits.h"

namespace burstcode {
namespace {

/// A count of more patterns than this is refused, so that no product can overflow.
constexpr double most_patterns = 0x1p100;
constexpr double most_counting_steps = 0x1p33;

Uint128 exact_choices(std::int64_t among, int count) {
  Uint128 ways = count <= among ? 1 : 0;
  for (int taken = 0; taken < count && ways > 0; ++taken)
    ways = ways * (among - taken) / (taken + 1);
  return ways;
}

/// The correctable bursts that have so many wrong bits, which is at least 2.
Uint128 bursts_of_weight(const Cell& cell, int weight) {
  Uint128 count = 0;
  for (int span = 2; span <= cell.burst && span <= cell.length; ++span)
    count += exact_choices(span - 2, weight - 2) *
             (cell.length - span + 1 + (span <= cell.wrap ? span - 1 : 0));
  return count;
}

/// Which bursts the one search serves, and which are left for windows.
struct BurstPlaces {
  explicit BurstPlaces(const SentCode& sent) : cell(sent.code.cell), plain_end(cell.length) {
    if (sent.sending) {
      plain_start = sent.sending->data_start;
      plain_end = sent.has_parity() ? plain_start : sent.sending->data_end;
    }
    longest = sent.sending ? cell.burst : cell.wrap;
    first = std::max(plain_end - longest + 1, plain_start);
    end = cell.length + plain_start;
  }

  [[nodiscard]] std::int64_t plain_bits() const { return plain_end - plain_start; }

  /// Whether the places from `start` to `last` are a correctable burst that is left for a window.
  /// They count on past the block's end.
  [[nodiscard]] bool is_left(std::int64_t start, std::int64_t last) const {
    const bool wraps = start < cell.length && last >= cell.length;
    return last - start < (wraps ? cell.wrap : cell.burst) && last >= plain_end;
  }

  /// A wide window serves many starts, but leaves fewer bits to tell sums apart.
  [[nodiscard]] int window_width(int syndrome_bits, int errors) const {
    const int half = (errors + 1) / 2;
    const auto table_bits = static_cast<int>(half * std::log2(cell.length));
    return std::clamp(syndrome_bits - table_bits + 1, longest,
                      errors == 2 ? max_degree : 2 * longest);
  }

  Cell cell;
  std::int64_t plain_start = 0;  ///< A burst within these places is a run of exponents.
  std::int64_t plain_end;
  int longest;         ///< Of the other bursts.
  std::int64_t first;  ///< They start from here up to `end`.
  std::int64_t end;
};

template <class Word>
class Counter {
 public:
  Counter(const SentCode& sent, int errors, StepBudget& budget, Uint128 enough)
      : sent_(sent),
        places_(sent),
        modulus_(sent.code.generator),
        length_(static_cast<int>(sent.code.cell.length)),
        errors_(errors),
        budget_(budget),
        enough_(enough) {}

  void count(Scattered& result) {
    const Cell& cell = sent_.code.cell;
    if (cell.burst > 0) {
      result.miscorrected = places_.plain_bits() > 0 ? like_plain_bursts() : 0;
      if (result.miscorrected > enough_) return;
      Uint128 like_others = 0;
      for (std::int64_t start = places_.first; start < places_.end;)
        like_others += like_bursts_from(start);
      // Each of those bursts has its own syndrome too, and was counted.
      const Uint128 themselves = bursts_of_weight(cell, errors_) -
                                 bursts_of_weight({places_.plain_bits(), cell.burst, 1}, errors_);
      result.miscorrected += like_others - themselves;
    }
    if (errors_ > 2 || cell.burst == 0) result.undetected = codewords();
  }

 private:
  /// Makes the columns in the order of their exponents, from `power` on, and then the parity bit's.
  [[nodiscard]] auto columns_from(Word power) const {
    const Word parity = sent_.has_parity() ? Word{1} << sent_.code.check_bits() : 0;
    const std::int64_t powers = sent_.has_parity() ? length_ - 1 : INT64_MAX;
    return [modulus = modulus_, power, parity, left = powers]() mutable -> Word {
      return parity | (left-- > 0 ? std::exchange(power, modulus.times_x(power)) : 0);
    };
  }

  /// Calls visit(first index, last index, low bits of the sum) for each set that answers the
  /// question.
  template <class Next, class Visit>
  void for_each_set(int count, Next next, SumQuestion<Word> question, const Visit& visit) {
    if (question.count == 2 && question.target == 0) {
      if (count <= most_columns_for_pairs)
        return for_each_short_pair<Word>(count, question.low_bits, next, budget_, visit);
      for_each_pair<Word>(count, question.low_bits, next, budget_, visit);
      return;
    }
    std::vector<Word> columns(count);
    std::ranges::generate(columns, next);
    if (question.count == 3)
      return for_each_triple<Word>(columns, question.target, question.low_bits, budget_, visit);
    SumSearch<Word>(columns, question, budget_).run([&](std::span<const int> set, Word low) {
      return visit(set.front(), set.back(), low);
    });
  }

  /// With the burst at place 0, the wrong bits may lie on either side of it.
  Uint128 like_plain_bursts() {
    const int burst = sent_.code.cell.burst;
    const std::int64_t lowest = length_ - places_.plain_bits();
    Uint128 count = 0;
    const auto visit = [&](int first_index, int last_index, Word pattern) {
      const std::int64_t first = first_index - (length_ - 1);
      const std::int64_t last = last_index - (length_ - 1);
      if ((pattern & 1) == 0 || (first >= 0 && last < burst)) return true;
      const std::int64_t top = std::max<std::int64_t>(last, degree(pattern));
      count += std::max<std::int64_t>(length_ - top - std::max(lowest, -first), 0);
      return count <= enough_;
    };
    // A frame with a parity bit has no such bursts, so these columns need none.
    const auto next = [modulus = modulus_,
                       power = modulus_.power_of_inverse(length_ - 1)]() mutable {
      return std::exchange(power, modulus.times_x(power));
    };
    for_each_set(2 * length_ - 1, next, {.count = errors_, .low_bits = burst, .span = length_},
                 visit);
    return count;
  }

  /// Takes the bursts that start in one window, and moves `start` on past those. In a basis that
  /// begins with the window's columns, a sum has only low bits if it is the syndrome of an error
  /// there.
  Uint128 like_bursts_from(std::int64_t& start) {
    const int bits = sent_.syndrome_bits();
    Elimination basis;
    const auto extend = [&basis](Polynomial column) {
      const bool is_new = basis.reduced({column, 0}).bits != 0;
      if (is_new) basis.add(column);
      return is_new;
    };
    const std::int64_t most = std::min<std::int64_t>(places_.window_width(bits, errors_),
                                                     places_.end - start + places_.longest - 1);
    int width = 0;
    while (width < most && extend(sent_.column((start + width) % length_))) ++width;
    for (int bit = 0; bit < bits; ++bit) extend(Polynomial{1} << bit);
    const TabulatedMap<Word, Word> in_basis(
        bits, [&](int bit) { return basis.solve(Polynomial{1} << bit); });

    const std::int64_t end =
        std::min(start + std::max(width - places_.longest + 1, 1), places_.end);
    Uint128 count = 0;
    for_each_set(
        length_, [&in_basis, next = columns_from(1)]() mutable { return in_basis(next()); },
        {.count = errors_, .low_bits = width},
        [&](int /*first*/, int /*last*/, Word pattern) {
          const std::int64_t first = start + degree(pattern & (0 - pattern));
          if (pattern != 0 && first < end && places_.is_left(first, start + degree(pattern)))
            ++count;
          return true;
        });
    start = end;
    return count;
  }

  Uint128 codewords() {
    Uint128 count = 0;
    if (errors_ == 2) {
      // Only these can be so many that they must not be visited one by one.
      const std::int64_t length = sent_.codeword_bits();
      Word power = 1;
      for (std::int64_t gap = 1; gap < length; ++gap)
        count += (power = modulus_.times_x(power)) == 1 ? length - gap : 0;
    } else if (sent_.has_parity()) {
      for_each_set(length_, columns_from(1), {.count = errors_},
                   [&](int, int, Word) { return ++count > 0; });
    } else {
      for_each_set(
          length_ - 1, columns_from(modulus_.times_x(1)), {.count = errors_ - 1, .target = 1},
          [&](int /*first*/, int last, Word /*low*/) { return (count += length_ - 1 - last) > 0; });
    }
    return count;
  }

  const SentCode& sent_;
  BurstPlaces places_;
  Modulus<Word> modulus_;
  int length_;
  int errors_;
  StepBudget& budget_;
  Uint128 enough_;
};

double meeting_steps(const SentCode& sent, int errors) {
  const Cell& cell = sent.code.cell;
  const auto length = static_cast<double>(cell.length);
  const int bits = sent.syndrome_bits();
  const auto search = [bits](double columns, int count, int low_bits) {
    const double matches =
        std::ldexp(choices(columns, count), low_bits - bits) + choices(low_bits, count);
    return SumPlan(columns, count).steps + storing_steps * matches;
  };
  const double steps =
      errors == 2 ? length : search(length, sent.has_parity() ? errors : errors - 1, 0);
  if (cell.burst == 0) return steps;
  const BurstPlaces places(sent);
  const int width = places.window_width(bits, errors);
  const double windows =
      std::ceil(static_cast<double>(places.end - places.first) / (width - places.longest + 1));
  return steps + search(2 * length, errors, cell.burst) + windows * search(length, errors, width);
}

}  // namespace

Polynomial SentCode::column(std::int64_t place) const {
  const std::int64_t exponent = sending ? sending->exponent(place) : place;
  return (exponent < 0 ? 0 : power_of_x(exponent, code.generator)) | Polynomial{has_parity()}
                                                                         << code.check_bits();
}

double scattered_steps(const SentCode& sent, int errors) {
  if (choices(static_cast<double>(sent.code.cell.length), errors) > most_patterns) return HUGE_VAL;
  return std::min(meeting_steps(sent, errors), dual_code_steps(sent, errors));
}

Scattered count_scattered(const SentCode& sent, int errors, StepBudget& budget, Uint128 enough) {
  const Uint128 bursts = bursts_of_weight(sent.code.cell, errors);
  Scattered result{errors, exact_choices(sent.code.cell.length, errors) - bursts};
  if (dual_code_steps(sent, errors) < meeting_steps(sent, errors)) {
    const auto [like_bursts, codewords] = count_by_dual_code(sent, errors, budget);
    return {errors, result.patterns, like_bursts - bursts, codewords};
  }
  sent.syndrome_bits() < 64 ? Counter<std::uint64_t>(sent, errors, budget, enough).count(result)
                            : Counter<Polynomial>(sent, errors, budget, enough).count(result);
  return result;
}

Risks risks_as_sent(const SentCode& sent, const RiskOptions& options,
                    const OnFraction& on_fraction) {
  const Code& code = sent.code;
  validate(code.cell.burst == 0 ? Code{code.generator, {code.cell.length, 1, code.cell.wrap}}
                                : code);
  require_range("`errors`", options.errors, 2, max_counted_errors);
  require_range("`effort`", options.effort, 1, max_effort);
  const auto refuse = [&](int most) {
    throw InputError(fmt::format(
        "in this block of {} bits, `errors` can be at most {}; {} would take too long to count",
        code.cell.length, most, options.errors));
  };
  double steps = 0;
  for (int errors = 2; errors <= options.errors; ++errors) {
    steps += scattered_steps(sent, errors);
    if (errors > 2 && steps > most_counting_steps) refuse(errors - 1);
  }
  const double for_distance = steps_for_distance * options.effort;
  StepBudget budget(ScanProgress(on_fraction, steps + for_distance));
  Risks risks{code.cell};
  for (int errors = 2; errors <= options.errors; ++errors) {
    risks.scattered.push_back(count_scattered(sent, errors, budget));
    // A generator with much structure can have far more matches than the estimate allows for.
    if (budget.left < 0) refuse(errors - 1);
    if (errors == 2) budget.left = 2 * most_counting_steps;
  }
  budget.left = for_distance;
  risks.distance = distance_of(code.generator, sent.codeword_bits(), budget);
  if (sent.has_parity()) risks.distance.weight += risks.distance.weight % 2;
  return risks;
}

Scattered two_bit_errors(const Code& code) {
  validate(code);
  StepBudget unbounded;
  return count_scattered({code}, 2, unbounded);
}

Risks risks_of(const Code& code, const RiskOptions& options, const OnFraction& on_fraction) {
  return risks_as_sent({code}, options, on_fraction);
}

}  // namespace burstcode
