// A trace as a run of blocks, and the counts of those that fail.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "burstcode/channel.h"

namespace burstcode {

/// The ascending places of one block's wrong bits, from its first bit sent.
using BlockErrors = std::span<const std::int64_t>;

/// Calls `each` with the errors of every whole block that has any.
template <class Each>
void for_each_hit_block(const Trace& trace, std::int64_t length, Each each) {
  std::vector<std::int64_t> places;
  std::int64_t start = 0;
  trace.for_each([&](std::int64_t place) {
    if (place - start >= length) {
      if (!places.empty()) each(BlockErrors(places));
      places.clear();
      start = place - place % length;
    }
    places.push_back(place - start);
  });
  if (!places.empty() && start + length <= trace.bits()) each(BlockErrors(places));
}

/// Throws InputError if the trace has none.
std::int64_t whole_blocks(const Trace& trace, std::int64_t length);

/// Whether errors, of which there must be some, are a burst that the cell corrects.
bool is_corrected(BlockErrors errors, const Cell& cell);

Tally tally_of(const Trace& trace, const Cell& cell);

/// Element b is for burst b with no wrap, from 0 to max_channel_burst.
std::vector<Tally> tallies_by_burst(const Trace& trace, std::int64_t length);

/// A cell's failure, where burst 0 corrects nothing.
double failure_or_any_error(const Channel& channel, const Cell& cell);

Comparison compare(const Channel& channel, const Cell& cell, Tally tally);

/// At several bursts, in blocks of this length, or in one if the trace is shorter.
std::vector<Comparison> compare_bursts(const Channel& channel, const Trace& trace,
                                       std::int64_t length);

/// The chance of an event that happened in `hits` of the `trials`. Each bound is wrong with a
/// chance of at most `risk`, by Chernoff's bound.
Estimate chance_from(double hits, double trials, double risk);

/// Throws InputError unless the fit is sound, or the trace itself shows that a cell with this tally
/// meets the limit.
void require_grounds(const TraceReport& trace, const Tally& tally, double most_failure);

}  // namespace burstcode
