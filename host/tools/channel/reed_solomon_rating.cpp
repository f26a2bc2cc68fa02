// A block fails if any of its interleaved codes has more wrong symbols than it corrects.
#include "tools/channel/reed_solomon_rating.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tools/channel/blocks.h"
#include "tools/channel/transitions.h"

namespace burstcode {
namespace {

/// The bits that the first symbol lacks. They are zeros, and are not sent.
std::int64_t padding_of(const RatedReedSolomon& code) {
  return (code.symbol_bits - code.length % code.symbol_bits) % code.symbol_bits;
}

/// The ways in which wrong symbols can have fallen to the codes, with none failing.
double states_of(const RatedReedSolomon& code) {
  return std::pow(code.corrects + 1, code.depth);
}

struct SymbolMatrices {
  SymbolMatrices(const BitMatrices& bits, std::int64_t width) {
    for (; width > 0; --width) {
      wrong = wrong * bits.either + clean * bits.wrong;
      clean = clean * bits.clean;
    }
  }

  Transitions clean = Transitions::identity();
  Transitions wrong{};
};

}  // namespace

double reed_solomon_failure(const Channel& channel, const RatedReedSolomon& code) {
  const BitMatrices bits(channel);
  const SymbolMatrices whole(bits, code.symbol_bits);
  const SymbolMatrices first(bits, code.symbol_bits - padding_of(code));
  // Digit j of an index counts the wrong symbols of code j.
  std::vector<Chances> by_counts(static_cast<std::size_t>(states_of(code)));
  by_counts[0] = steady_state(channel);
  const std::size_t base = code.corrects + 1;
  std::size_t digit = 1;
  double failed = 0;
  for (std::int64_t symbol = 0; symbol * code.symbol_bits < code.length; ++symbol) {
    const SymbolMatrices& next = symbol == 0 ? first : whole;
    for (std::size_t index = by_counts.size(); index-- > 0;) {
      const Chances hit = next.wrong.after(by_counts[index]);
      by_counts[index] = next.clean.after(by_counts[index]);
      if (index / digit % base == base - 1) {
        failed += hit.total();
      } else {
        by_counts[index + digit] = by_counts[index + digit] + hit;
      }
    }
    digit = digit * base == by_counts.size() ? 1 : digit * base;
  }
  return std::min(failed, 1.0);
}

Tally reed_solomon_tally(const Trace& trace, const RatedReedSolomon& code) {
  Tally tally{whole_blocks(trace, code.length), 0};
  const std::int64_t padding = padding_of(code);
  std::vector<int> counts(code.depth);
  for_each_hit_block(trace, code.length, [&](BlockErrors errors) {
    if (std::ssize(errors) <= code.corrects) return;
    std::ranges::fill(counts, 0);
    std::int64_t previous = -1;
    for (const std::int64_t place : errors) {
      const std::int64_t symbol = (place + padding) / code.symbol_bits;
      if (std::exchange(previous, symbol) != symbol) ++counts[symbol % code.depth];
    }
    tally.failed += std::ranges::max(counts) > code.corrects ? 1 : 0;
  });
  return tally;
}

std::optional<RatedReedSolomon> best_reed_solomon(const Channel& channel, const Trace* trace,
                                                  bool trace_decides, std::int64_t data_bits,
                                                  int check_bits) {
  constexpr int widest_symbol = 32;
  constexpr int deepest = 12;  // Each further code doubles the work of the sum.
  std::vector<RatedReedSolomon> codes;
  for (int symbol = 2; symbol <= widest_symbol; ++symbol) {
    for (int depth = 1; depth <= deepest && 2 * depth * symbol <= check_bits; ++depth) {
      const int corrects = check_bits / (2 * depth * symbol);
      const int used = 2 * corrects * depth * symbol;
      RatedReedSolomon code{{symbol, depth, used}, corrects, data_bits + used};
      if (code.length > ((std::int64_t{1} << symbol) - 1) * depth * symbol ||
          states_of(code) > 1 << deepest)
        continue;
      code.failure = reed_solomon_failure(channel, code);
      codes.push_back(code);
    }
  }
  if (codes.empty()) return std::nullopt;
  std::ranges::stable_sort(codes, {}, &RatedReedSolomon::failure);
  if (trace == nullptr) return codes.front();
  // Each takes a pass over the trace, so only the likeliest are tried on it.
  codes.resize(std::min<std::size_t>(codes.size(), trace_decides ? 12 : 1));
  for (RatedReedSolomon& code : codes) code.measured = reed_solomon_tally(*trace, code);
  return std::ranges::min(codes, {},
                          [](const RatedReedSolomon& code) { return code.measured->rate().value; });
}

}  // namespace burstcode
