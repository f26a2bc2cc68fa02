// Two bursts collide exactly when the columns of H under their two windows are dependent.
// This file tries every pair of windows, up to a shift.
#include "burstcode/verifier.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "common/math/elimination.h"
#include "common/verifier/span_scan.h"

namespace burstcode {
namespace {

/// Repeats one failed elimination, and keeps track of which columns sum to zero.
Collision explain(const Code& code, Window window, Span span) {
  std::vector<std::int64_t> positions;
  for (std::int64_t position = 0; position < window.head; ++position) positions.push_back(position);
  for (std::int64_t back = window.tail; back > 0; --back) {
    positions.push_back(code.cell.length - back);
  }
  const std::size_t in_window = positions.size();
  for (int offset = 0; offset < span.width; ++offset) positions.push_back(span.start + offset);

  Elimination elimination;
  while (elimination.zero_sums().empty())
    elimination.add(power_of_x(positions.at(elimination.count()), code.generator));
  const Uint128 members = elimination.zero_sums().front();
  Collision collision;
  for (std::size_t index = 0; index < positions.size(); ++index) {
    if (((members >> index) & 1) == 0) continue;
    const bool in_first =
        index < (span.width == 0 ? static_cast<std::size_t>(window.head) : in_window);
    (in_first ? collision.first : collision.second).push_back(positions[index]);
  }
  return collision;
}

/// Under Reiger's bound the generator is itself the sum of two bursts.
Collision split_generator(const Code& code) {
  const int degree = code.check_bits();
  Collision collision;
  for (int exponent = 0; exponent <= degree; ++exponent) {
    if (((code.generator >> exponent) & 1) == 0) continue;
    (2 * exponent <= degree ? collision.first : collision.second).push_back(exponent);
  }
  return collision;
}

struct Failure {
  Window window;
  Span span;
};

std::optional<Failure> try_windows(const Code& code, ScanProgress progress = {}) {
  const Cell& cell = code.cell;
  // Wrapping windows come first: most codes that reach the verifier and fail, fail there.
  for (int tail = cell.wrap - 1; tail >= 0; --tail) {
    const Window window = window_of(cell, tail);
    const auto span = dependent_span(code, window, cell.burst, Seek::first, progress);
    if (span) return Failure{window, *span};
  }
  return std::nullopt;
}

}  // namespace

std::string describe(const Collision& collision) {
  return fmt::format("errors at x^{{{}}} and at x^{{{}}} have the same syndrome",
                     fmt::join(collision.first, ", "), fmt::join(collision.second, ", "));
}

bool holds(const Code& code) {
  return holds_and_detects(code, 0);
}

bool holds_and_detects(const Code& code, int detect, ScanProgress progress) {
  validate(code);
  if (code.check_bits() < 2 * code.cell.burst || try_windows(code, progress)) return false;
  return detect <= code.cell.burst || detection_span(code, detect, std::move(progress)) == detect;
}

std::optional<Collision> find_collision(const Code& code) {
  validate(code);
  if (code.check_bits() < 2 * code.cell.burst) return split_generator(code);
  const auto failure = try_windows(code);
  if (!failure) return std::nullopt;
  return explain(code, failure->window, failure->span);
}

}  // namespace burstcode
