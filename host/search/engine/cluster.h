// The workers in other processes, as a search sees them.
#pragma once

#include <string>

#include "burstcode/options.h"

namespace burstcode {

class Scheduler;

class Cluster {
 public:
  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  virtual ~Cluster() = default;

  /// The options that this process should work with: its share of the GPUs.
  [[nodiscard]] virtual SearchOptions local_share(SearchOptions options) const = 0;
  [[nodiscard]] virtual int local_cores() const = 0;

  /// Has the other processes take tasks from the scheduler until detach(). It returns their
  /// description.
  virtual std::string attach(Scheduler& scheduler, const SearchOptions& options) = 0;
  virtual void detach() noexcept = 0;
};

}  // namespace burstcode
