// The passes that a job has run, and those that it expects to run. Only progress and forecasts
// depend on it. Most jobs end before anyone asks, so it works nothing out until then.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "searcher/engine/forecast.h"

namespace burstcode {

class JobPlan {
 public:
  using Passes = std::function<std::vector<PassSpec>()>;

  explicit JobPlan(Method method) : method_(method) {}

  /// Replaces the passes that are expected. Any that has been begun is left out.
  void expect(Passes passes);

  void begin(const PassSpec& spec);

  /// The pass that was last begun has scanned its indices up to this one.
  void end(std::uint64_t frontier);

  /// Those after the one that was last begun.
  const std::vector<PassSpec>& later();
  double later_work();

  /// How much of the whole job is done, by its work, if its current pass has got so far.
  double share_done(std::uint64_t frontier, double work_left_in_pass);

 private:
  struct Begun {
    PassSpec spec;
    std::uint64_t frontier = 0;
    std::optional<double> work{};
  };

  Method method_;
  std::vector<Begun> begun_;
  Passes expected_;
  std::optional<std::vector<PassSpec>> later_;
  std::optional<double> later_work_;

  /// A table plans again after each pass, and most of its later passes stay as they were.
  std::vector<std::pair<PassSpec, double>> known_work_;
};

}  // namespace burstcode
