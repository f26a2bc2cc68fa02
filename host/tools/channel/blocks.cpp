#include "tools/channel/blocks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "burstcode/errors.h"

namespace burstcode {
namespace {

/// So many hits, or any count further out, have a chance of at most e to the minus this.
double surprise(double hits, double trials, double chance) {
  const double share = hits / trials;
  return (hits > 0 ? hits * std::log(share / chance) : 0) +
         (hits < trials ? (trials - hits) * (std::log1p(-share) - std::log1p(-chance)) : 0);
}

}  // namespace

Estimate chance_from(double hits, double trials, double risk) {
  const auto bound_toward = [&](double outside) {
    double inside = hits / trials;
    for (int halving = 0; halving < 128; ++halving) {
      const double middle = (inside + outside) / 2;
      (surprise(hits, trials, middle) > -std::log(risk) ? outside : inside) = middle;
    }
    return outside;
  };
  return {hits / trials, bound_toward(0), bound_toward(1)};
}

Estimate Tally::rate() const {
  if (blocks == 0) return {0, 0, 1};
  return chance_from(static_cast<double>(failed), static_cast<double>(blocks), 0.025);
}

std::int64_t whole_blocks(const Trace& trace, std::int64_t length) {
  if (trace.bits() < length) {
    throw InputError(fmt::format("the trace is too short: its {} bits do not fill one block of {}",
                                 trace.bits(), length));
  }
  return trace.bits() / length;
}

bool is_corrected(BlockErrors errors, const Cell& cell) {
  if (errors.back() - errors.front() < cell.burst) return true;
  for (std::size_t at = 1; at < errors.size() && errors[at - 1] < cell.wrap; ++at) {
    if (errors[at - 1] + 1 + cell.length - errors[at] <= cell.wrap) return true;
  }
  return false;
}

Tally tally_of(const Trace& trace, const Cell& cell) {
  Tally tally{whole_blocks(trace, cell.length), 0};
  for_each_hit_block(trace, cell.length, [&](BlockErrors errors) {
    tally.failed += is_corrected(errors, cell) ? 0 : 1;
  });
  return tally;
}

std::vector<Tally> tallies_by_burst(const Trace& trace, std::int64_t length) {
  std::vector<Tally> tallies(max_channel_burst + 1, {whole_blocks(trace, length), 0});
  // Each block is first counted only for the longest burst that is too short for it.
  for_each_hit_block(trace, length, [&](BlockErrors errors) {
    ++tallies[std::min<std::int64_t>(errors.back() - errors.front(), max_channel_burst)].failed;
  });
  for (int burst = max_channel_burst; burst > 0; --burst)
    tallies[burst - 1].failed += tallies[burst].failed;
  return tallies;
}

double failure_or_any_error(const Channel& channel, const Cell& cell) {
  return cell.burst == 0 ? uncoded_failure(channel, cell.length) : failure(channel, cell);
}

Comparison compare(const Channel& channel, const Cell& cell, Tally tally) {
  const auto blocks = static_cast<double>(tally.blocks);
  const auto failed = static_cast<double>(tally.failed);
  const double chance = failure_or_any_error(channel, cell);
  const double predicted = chance * blocks;
  // A state that outlasts a block fails several in a row, which makes their count vary more.
  const double memory = 1 / (channel.to_bad + channel.to_good);
  const double spread = 1 + 2 * memory / static_cast<double>(cell.length);
  constexpr double rare = 1e-4;
  return {cell.burst, predicted, tally.failed,
          std::max(failed, predicted) > 1.2 * std::min(failed, predicted) &&
              surprise(failed, blocks, chance) > -std::log(rare) * spread};
}

std::vector<Comparison> compare_bursts(const Channel& channel, const Trace& trace,
                                       std::int64_t length) {
  length = std::min(length, trace.bits());
  const std::vector<Tally> tallies = tallies_by_burst(trace, length);
  std::vector<Comparison> comparisons;
  for (const int burst : {0, 1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64}) {
    if (burst >= length) break;
    comparisons.push_back(compare(channel, {length, burst, 1}, tallies[burst]));
    // Longer bursts could show nothing more.
    if (tallies[burst].failed == 0 && comparisons.back().predicted < 1) break;
  }
  return comparisons;
}

}  // namespace burstcode
