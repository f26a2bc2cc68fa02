// For long runs: how long one will take, and how far one has got.
#pragma once

#include <cstdint>
#include <functional>
#include <istream>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/options.h"

namespace burstcode {

/// What is expected of a whole job, on this machine and with its options.
struct Forecast {
  double candidates = 0;
  double seconds = 0;
  bool measured = false;  ///< The job was so short that it ran to its end.
  std::string engine{};   ///< What would search. It is empty if nothing need be searched.

  /// If the options name a checkpoint that has saved its share of the job: that share.
  std::optional<double> done{};
};

/// `job` must pass the options that it is given to one search, table or design. That searches for
/// about a second, times samples of the rest for a few more, and then returns as after a stop. No
/// file is written. A real stop gives no forecast.
std::optional<Forecast> forecast(const std::function<void(const SearchOptions&)>& job,
                                 const SearchOptions& options = {});

struct CheckpointStatus {
  struct Pass {
    PassReport report;  ///< It has no seconds, since a checkpoint keeps none.
    std::vector<Code>
        codes;  ///< Those that no further work on the pass can replace, or the best so far.
  };

  std::string job;  ///< The question, as a command line.
  int format = 0;
  bool complete = false;
  double done = 0;  ///< The share of the job's expected work. It is 1 only if the job is complete.
  std::vector<Pass> passes;
  std::optional<Code> answer{};  ///< That of a complete search for one code, or design.

  /// False for a file that a release before 2.0.0 saved last. It is then never `complete`, and
  /// `done` leaves out the passes that it has not begun.
  bool share_saved = true;
};

/// Takes a checkpoint of any release, which a job may be using. Its codes are verified again.
/// Throws RunError if it is damaged.
CheckpointStatus read_status(std::istream& checkpoint);

}  // namespace burstcode
