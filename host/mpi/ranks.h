// The two roles of a rank. Rank 0 runs the command and works too; the others only work.
#pragma once

#include <cstdint>
#include <thread>

#include "search/engine/cluster.h"

namespace burstcode::mpi {

/// Where this rank is in the job, and on its machine.
struct Place {
  int ranks = 1;
  int local_rank = 0;
  int local_ranks = 1;
  int sharing_ranks = 1;  ///< The ranks of this machine that may run on the same cores, itself too.
};

/// The options with this rank's share of the GPUs.
SearchOptions share_of(SearchOptions options, const Place& place);

int cores_of(const Place& place);

/// Works for rank 0 until it says to quit.
void serve(const Place& place);

class Coordinator final : public Cluster {
 public:
  explicit Coordinator(const Place& place) : place_(place) {}

  [[nodiscard]] SearchOptions local_share(SearchOptions options) const override;
  [[nodiscard]] int local_cores() const override { return cores_of(place_); }
  std::string attach(Planner& planner, const SearchOptions& options) override;
  void detach() noexcept override;

  /// Ends serve() on every other rank.
  void dismiss() const;

 private:
  void deal(const std::stop_token& over, Planner& planner);

  Place place_;
  std::jthread dealer_;
  std::function<void(Severity, const std::string&)> on_note_;
  std::uint64_t batches_ = 0;
};

}  // namespace burstcode::mpi
