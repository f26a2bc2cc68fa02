// Gaussian elimination along the columns of H, for the verifier and the analysis. No filter uses
// it.
#pragma once

#include <cstdint>
#include <optional>

#include "burstcode/code.h"
#include "common/math/scan_progress.h"

namespace burstcode {

/// The positions below `head`, with the last `tail` positions of the block.
struct Window {
  std::int64_t head;
  std::int64_t tail;
};

/// The window of one way to wrap, or for tail 0, that of a burst at the block's start.
inline Window window_of(const Cell& cell, int tail) {
  return {tail == 0 ? cell.burst : cell.wrap - tail, tail};
}

/// Neighbouring positions whose columns, with a window's, are dependent.
struct Span {
  std::int64_t start;
  int width;  ///< 0 if the window's columns are dependent on their own.
};

enum class Seek { first, narrowest };

/// Looks between the window's head and tail for such a span of at most `most_width` positions.
/// Spans that overlap the window need no test, since one that touches it covers their union.
std::optional<Span> dependent_span(const Code& code, Window window, int most_width, Seek seek,
                                   ScanProgress& progress);

/// The longest single burst, up to `most`, that is never taken for one that the code corrects.
/// The code must hold.
int detection_span(const Code& code, int most = max_degree, ScanProgress progress = {});

/// Whether the code holds, and has a detection span of `detect` or more.
bool holds_and_detects(const Code& code, int detect, ScanProgress progress = {});

/// The largest wrap, up to the cell's, with which the code holds; or 0 if inside bursts collide.
int widest_wrap(const Code& code, ScanProgress& progress);

/// Whether a burst at the block's start collides with one at that position.
bool collides_at(const Code& code, std::int64_t position);

}  // namespace burstcode
