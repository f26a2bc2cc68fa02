// What a pass will probably have to do, by the model of cost.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "searcher/engine/pass.h"

namespace burstcode {

/// A range of a pass's indices, with the goals that will probably be open in it. The indices are
/// real numbers, since above degree 64 a forecast goes past the last index that can be tried.
struct ForecastRange {
  double begin;
  double end;
  std::vector<Goal> goals;
  double work_for_each;  ///< For an index, with those goals.

  // These two are expected values, since the pass may have ended before it gets here.
  double candidates;
  double work;
};

/// The rest of the pass. With `until`, it is known to get exactly as far as that index.
std::vector<ForecastRange> forecast_ranges(const Pass& pass,
                                           std::optional<std::uint64_t> until = {});

double work_left(const Pass& pass);

/// The work of the whole pass, or of its part below `until`.
double work_of(const PassSpec& spec, Method method, std::optional<std::uint64_t> until = {});

}  // namespace burstcode
