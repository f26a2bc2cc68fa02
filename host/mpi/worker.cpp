// Every rank but 0: a pool of workers that get their tasks from rank 0, by messages.
#include <algorithm>
#include <cstdio>
#include <utility>

#include "commands/shared/mention.h"
#include "cuda_backend.h"
#include "engine/workers.h"
#include "mpi/messages.h"
#include "mpi/ranks.h"
#include "system/hardware.h"

namespace burstcode::mpi {
namespace {

/// Batches last longer than in one process, so that the three messages of each cost little beside
/// it.
constexpr double remote_batch_seconds = 0.1;

class RemoteTaskSource final : public TaskSource {
 public:
  /// Each request gets one answer. It does not matter which of the rank's threads receives which.
  std::optional<Assignment> take(double budget, const std::stop_token& /*leave*/) override {
    send(0, Kind::request, pack(budget));
    const Message answer = receive();
    if (answer.kind != Kind::task) {
      over_.request_stop();
      return std::nullopt;
    }
    return Assignment{answer.as<Task>(), over_.get_token()};
  }

  void give(TaskResult outcome) override { send(0, Kind::outcome, pack(outcome)); }
  void fail(const std::string& message) override { send(0, Kind::failure, message); }

 private:
  std::stop_source over_;
};

void work(SearchOptions options, int cores) {
  RemoteTaskSource source;
  options.on_note = [](Severity severity, const std::string& note) {
    if (severity == Severity::warning)
      std::fprintf(stderr, "burstcode: warning: %s\n",
                   commands::spelt(note, commands::as_command_line).c_str());
  };
  try {
    std::optional<WorkerSet> set = gpu_workers(options, cores);
    if (!set) set = cpu_workers(options, cores);
    for (Worker& worker : set->workers) worker.batch_seconds = remote_batch_seconds;
    WorkerPool(std::move(*set), source).join();
  } catch (const std::exception& error) {
    source.fail(error.what());
  }
  send(0, Kind::left);
}

}  // namespace

SearchOptions share_of(SearchOptions options, const RankLayout& layout) {
  std::vector<int> all = std::exchange(options.devices, {});
  if (all.empty() && options.backend != Backend::cpu) {
    for (const Gpu& gpu : cuda_status().gpus) all.push_back(gpu.number);
  }
  if (all.empty()) return options;
  for (std::size_t index = layout.local_rank % all.size(); index < all.size();
       index += layout.local_ranks)
    options.devices.push_back(all[index]);
  return options;
}

int cores_of(const RankLayout& layout) {
  return std::max(1, available_threads() / layout.sharing_ranks);
}

void serve(const RankLayout& layout) {
  for (Message order = receive(); order.kind == Kind::begin; order = receive()) {
    work(share_of(order.as<SearchOptions>(), layout), cores_of(layout));
  }
}

}  // namespace burstcode::mpi
