// After a bit is lost or gained, each later bit is compared with its neighbour, so half of them are
// wrong. A fade looks the same while it lasts. So a slip is a garbled stretch that does not end,
// and that is far longer than any that did.
#include "burstcode/trace.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/limits.h"

namespace burstcode {
namespace {

constexpr std::int64_t widest_gap_in_run = 64;
constexpr std::int64_t shortest_slip = 512;

/// A slip in a long capture would fill the memory, so one of this length is refused at once.
constexpr std::int64_t certain_slip = 1 << 22;

}  // namespace

void Trace::add(std::int64_t place) {
  if (place < 0 || place >= max_trace_bits) require_range("a place", place, 0, max_trace_bits - 1);
  if (place <= last_)
    throw InputError(fmt::format("the places must ascend, but {} follows {}", place, last_));
  if (errors_ == max_trace_errors)
    throw InputError(fmt::format("a trace may have at most {} wrong bits", max_trace_errors));
  if (errors_ == 0 || place - last_ > widest_gap_in_run) {
    if (is_garbled(last_ + 1))
      longest_garbled_ = std::max(longest_garbled_, last_ + 1 - run_.first);
    run_ = {place, 0};
  }
  constexpr std::size_t page_bytes = 1 << 16;
  if (pages_.empty() || pages_.back().size() > page_bytes - 10)
    pages_.emplace_back().reserve(page_bytes);
  std::int64_t step = place - last_;
  for (; step >= 0x80; step >>= 7) pages_.back().push_back(static_cast<std::uint8_t>(step | 0x80));
  pages_.back().push_back(static_cast<std::uint8_t>(step));
  last_ = place;
  bits_ = std::max(bits_, place + 1);
  ++errors_;
  if (++run_.errors % 4096 == 0) refuse_if_slipped(place + 1, certain_slip);
}

void Trace::end_at(std::int64_t bits) {
  require_range("the bits of the trace", bits, std::max<std::int64_t>(last_ + 1, 1),
                max_trace_bits);
  bits_ = bits;
  // The length that is given may be rounded up, or be that of the longer of two streams.
  if (bits - last_ <= widest_gap_in_run + (last_ - run_.first) / 8)
    refuse_if_slipped(last_ + 1, shortest_slip);
}

bool Trace::is_garbled(std::int64_t end) const {
  return 3 * run_.errors > end - run_.first;
}

void Trace::refuse_if_slipped(std::int64_t end, std::int64_t least_bits) const {
  const std::int64_t length = end - run_.first;
  if (length < std::max(least_bits, 4 * longest_garbled_) || !is_garbled(end)) return;
  const double share = static_cast<double>(run_.errors) / static_cast<double>(length);
  throw InputError(fmt::format(
      "from bit {} on, {:.0f}% of the bits are wrong. That is {}, and not noise, so it was not "
      "fitted. Align the capture again, or cut it before that bit",
      run_.first, 100 * share,
      share > 0.9 ? "an inverted signal" : "a slip, where a bit was lost or gained"));
}

}  // namespace burstcode
