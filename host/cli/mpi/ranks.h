// The two roles of a rank. Rank 0 runs the command and works too; the others only work.
#pragma once

#include <cstdint>
#include <thread>

#include "searcher/engine/scheduler.h"

namespace burstcode::mpi {

/// Where this rank is in the job, and on its machine.
struct RankLayout {
  int ranks = 1;
  int sharing_ranks = 1;  ///< The ranks of this machine that may run on the same cores, itself too.
  int ranks_on_gpus = 1;  ///< Likewise, those that see the same GPUs.
  int rank_on_gpus = 0;   ///< Its number among those.
};

MachineShare share_of(const RankLayout& layout);

/// Works for rank 0 until it says to quit.
void serve(const RankLayout& layout);

class Coordinator final : public Cluster {
 public:
  explicit Coordinator(const RankLayout& layout) : layout_(layout) {}

  [[nodiscard]] MachineShare local_share() const override { return share_of(layout_); }
  std::string attach(Scheduler& scheduler, const SearchOptions& options) override;
  void detach() noexcept override;

  /// Ends serve() on every other rank.
  void dismiss() const;

 private:
  void serve_requests(const std::stop_token& over, Scheduler& scheduler);

  RankLayout layout_;
  std::jthread server_;
  std::function<void(Severity, const std::string&)> on_note_;
  std::uint64_t batches_ = 0;
};

/// Open MPI 5 keeps a rank's unfinished line of standard output, and if the rank's next text is on
/// standard error, sends it there. So results wait in a temporary file until the notes are over.
class HeldOutput {
 public:
  /// Holds nothing if there is no place for a temporary file.
  HeldOutput();
  HeldOutput(const HeldOutput&) = delete;
  HeldOutput& operator=(const HeldOutput&) = delete;
  ~HeldOutput();

  /// Passes on all that was written. False, with errno set, if that fails.
  [[nodiscard]] bool release() const;

 private:
  int real_output_ = -1;
  int held_ = -1;
};

}  // namespace burstcode::mpi
