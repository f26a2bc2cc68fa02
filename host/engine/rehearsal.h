// A job that is run only in order to learn about it: how long it would take, or how far a
// checkpoint has got with it. Its passes follow from each other's results, so only the job itself
// can say which they are. Its session ends it by throwing a RehearsalEnd, and so it has no result.
#pragma once

#include <functional>
#include <optional>

#include "engine/checkpoint.h"
#include "engine/forecast.h"

namespace burstcode {

struct Rehearsal {
  /// If it is set, nothing is searched, and the job goes only as far as these passes take it.
  const SavedJob* saved = nullptr;
};

struct RehearsalEnd {
  std::string job{};
  bool is_complete = false;  ///< Whether the job got to its end.
  double share_done = 0;
  double candidates = 0;    ///< In the whole job.
  double seconds_left = 0;  ///< After those that the job itself took.
  double seconds_sampling = 0;
  std::string engine{};
  std::optional<Code> answer{};  ///< If it got to its end, and gives one code.
};

struct Timing {
  double work = 0;
  double seconds = 0;
};

/// Runs a range of a pass's indices, for not much more than so many seconds.
using RangeTimer =
    std::function<Timing(const PassSpec&, std::uint64_t begin, std::uint64_t end, double seconds)>;

struct PlannedStretch {
  const PassSpec* spec;
  Stretch stretch;
};

/// The seconds that the stretches will take, from timed samples of them. `pace` is a first guess at
/// the work in a second.
double seconds_for(const std::vector<PlannedStretch>& stretches, double pace,
                   const RangeTimer& time_range);

}  // namespace burstcode
