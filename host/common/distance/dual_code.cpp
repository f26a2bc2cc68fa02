// Counts errors by MacWilliams's identity. The number of errors of weight w whose syndrome lies in
// a set is the mean, over the dual code's words, of a Krawtchouk polynomial of the word's weight
// times the Walsh transform of the set. docs/mathematics.md has the formula.
#include <unordered_map>

#include "common/distance/scattered.h"
#include "common/math/residue.h"

namespace burstcode {
namespace {

/// Two arrays of this many 32-bit numbers take 128 MiB.
constexpr int most_dual_bits = 24;

void walsh_transform(std::vector<std::int32_t>& values, StepBudget& budget) {
  for (std::size_t half = 1; half < values.size(); half *= 2) {
    for (std::size_t start = 0; start < values.size(); start += 2 * half) {
      for (std::size_t at = start; at < start + half; ++at) {
        const std::int32_t other = values[at + half];
        values[at + half] = values[at] - other;
        values[at] += other;
      }
    }
    budget.spend(static_cast<double>(values.size()) / 2);
  }
}

/// By their places, and then again for those that a wrapping burst can cover.
std::vector<std::uint32_t> columns_by_place(const SentCode& sent) {
  const std::int64_t length = sent.code.cell.length;
  const Modulus<std::uint64_t> modulus(sent.code.generator);
  const std::uint32_t parity = std::uint32_t{sent.has_parity()} << sent.code.check_bits();
  std::vector<std::uint32_t> columns(length + sent.code.cell.wrap - 1);
  std::uint64_t power = 1;
  for (std::int64_t exponent = 0; exponent < length; ++exponent, power = modulus.times_x(power))
    columns[exponent] = power | parity;
  if (sent.sending) {
    const std::vector<std::uint32_t> by_exponent = columns;
    for (std::int64_t place = 0; place < length; ++place) {
      const std::int64_t exponent = sent.sending->exponent(place);
      columns[place] = exponent < 0 ? parity : by_exponent[exponent];
    }
  }
  std::copy(columns.begin(), columns.end() - length, columns.begin() + length);
  return columns;
}

/// Marks the syndromes of the bursts that start at a place, and span at most `span`.
void mark_bursts(const std::uint32_t* columns, std::int64_t span,
                 std::vector<std::int32_t>& marks) {
  std::uint32_t syndrome = columns[0];
  marks[syndrome] = 1;
  for (std::uint32_t pattern = 1; pattern >> (span - 1) == 0; ++pattern)
    marks[syndrome ^= columns[1 + std::countr_zero(pattern)]] = 1;
}

}  // namespace

double dual_code_steps(const SentCode& sent, int errors) {
  const int bits = sent.syndrome_bits();
  const auto length = static_cast<double>(sent.code.cell.length);
  if (bits > most_dual_bits || std::ldexp(choices(length, errors), bits) > 0x1p127) return HUGE_VAL;
  return std::ldexp(bits + 8, bits) + (8 + 2 * errors) * length;
}

DualCounts count_by_dual_code(const SentCode& sent, int errors, StepBudget& budget) {
  const auto [length, burst, wrap] = sent.code.cell;
  const std::size_t syndromes = std::size_t{1} << sent.syndrome_bits();
  std::vector<std::int32_t> balance(syndromes);
  std::vector<std::int32_t> bursts(syndromes);
  const std::vector<std::uint32_t> columns = columns_by_place(sent);
  for (std::int64_t place = 0; place < length; ++place) {
    ++balance[columns[place]];
    if (burst == 0) continue;
    mark_bursts(&columns[place], std::min<std::int64_t>(burst, length - place), bursts);
    if (place + wrap > length) mark_bursts(&columns[place], wrap, bursts);
  }
  // The transform of the columns is each dual word's zeros less its ones.
  walsh_transform(balance, budget);
  walsh_transform(bursts, budget);
  struct Sums {
    std::int64_t words = 0;
    std::int64_t bursts = 0;
  };
  std::unordered_map<std::int64_t, Sums> by_weight;
  for (std::size_t word = 0; word < syndromes; ++word) {
    Sums& sums = by_weight[(length - balance[word]) / 2];
    ++sums.words;
    sums.bursts += bursts[word];
  }

  // These are the coefficients of (1 - z)^weight (1 + z)^(length - weight). Terms may be negative
  // or too large, but the totals fit, so arithmetic modulo 2^128 is exact.
  std::vector<Uint128> krawtchouk(errors + 1);
  krawtchouk[0] = 1;
  for (int term = 1; term <= errors; ++term)
    krawtchouk[term] = term > length ? 0 : krawtchouk[term - 1] * (length - term + 1) / term;
  DualCounts totals{0, 0};
  for (std::int64_t weight = 0; weight <= length; ++weight) {
    if (const auto sums = by_weight.find(weight); sums != by_weight.end()) {
      totals.like_bursts += krawtchouk[errors] * static_cast<Uint128>(sums->second.bursts);
      totals.codewords += krawtchouk[errors] * static_cast<Uint128>(sums->second.words);
    }
    for (int term = errors; term > 0; --term) krawtchouk[term] -= krawtchouk[term - 1];
    for (int term = 1; term <= errors; ++term) krawtchouk[term] -= krawtchouk[term - 1];
  }
  return {totals.like_bursts >> sent.syndrome_bits(), totals.codewords >> sent.syndrome_bits()};
}

}  // namespace burstcode
