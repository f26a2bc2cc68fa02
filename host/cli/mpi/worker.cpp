// Every rank but 0: a pool of workers that get their tasks from rank 0, by messages.
#include <algorithm>
#include <cstdio>

#include "cli/commands/shared/parameters.h"
#include "cli/mpi/messages.h"
#include "cli/mpi/ranks.h"
#include "common/system/hardware.h"
#include "searcher/engine/local_workers.h"

namespace burstcode::mpi {
namespace {

/// Batches last longer than in one process, so that the three messages of each cost little beside
/// it.
constexpr double remote_batch_seconds = 0.1;

class RemoteTaskSource final : public TaskSource {
 public:
  /// Each request gets one answer. It does not matter which of the rank's threads receives which.
  std::optional<Assignment> take(double budget, const std::stop_token& leave) override {
    if (leave.stop_requested()) return std::nullopt;
    send(0, Kind::request, pack(budget));
    const Message answer = receive();
    if (answer.kind != Kind::task) {
      over_.request_stop();
      return std::nullopt;
    }
    return Assignment{answer.as<Task>(), over_.get_token()};
  }

  void give(TaskResult outcome) override { send(0, Kind::outcome, pack(outcome)); }

  void fail(const std::exception& error) override {
    send(0, is_wrong_answer(error) ? Kind::wrong_answer : Kind::failure, error.what());
    over_.request_stop();
  }

  /// Workers find that out for themselves. A rank that has none must `ask`.
  bool is_over(bool ask) {
    if (!ask) return over_.stop_requested();
    send(0, Kind::is_over);
    return receive().kind == Kind::leave;
  }

 private:
  std::stop_source over_;
};

void work(SearchOptions options, MachineShare share) {
  RemoteTaskSource source;
  options.on_note = [](Severity severity, const std::string& note) {
    if (severity == Severity::warning)
      std::fprintf(stderr, "burstcode: warning: %s\n",
                   commands::spelt(note, commands::as_command_line).c_str());
  };
  LocalWorkers workers(options, share, source, remote_batch_seconds);
  try {
    workers.start_threads();
    workers.start_gpus();
    while (workers.awaits_gpus() && !source.is_over(!workers.has_threads() && !workers.has_gpus()))
      workers.admit_gpus(std::chrono::milliseconds(50));
  } catch (const std::exception& error) {
    source.fail(error);
  }
  workers.join();
  send(0, Kind::left);
}

}  // namespace

MachineShare share_of(const RankLayout& layout) {
  return {.cores = std::max(1, available_threads() / layout.sharing_ranks),
          .process = layout.rank_on_gpus,
          .processes = layout.ranks_on_gpus};
}

void serve(const RankLayout& layout) {
  for (Message order = receive(); order.kind == Kind::begin; order = receive())
    work(order.as<SearchOptions>(), share_of(layout));
}

}  // namespace burstcode::mpi
