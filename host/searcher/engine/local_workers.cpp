#include "searcher/engine/local_workers.h"

#include <algorithm>
#include <utility>

namespace burstcode {

LocalWorkers::LocalWorkers(SearchOptions options, MachineShare share, TaskSource& source,
                           double least_batch_seconds)
    : options_(std::move(options)),
      share_(share),
      source_(source),
      least_batch_seconds_(least_batch_seconds) {}

WorkerSet LocalWorkers::with_least_batches(WorkerSet set) const {
  for (Worker& worker : set.workers)
    worker.batch_seconds = std::max(worker.batch_seconds, least_batch_seconds_);
  return set;
}

int LocalWorkers::threads_wanted() const {
  return threads_beside(options_, share_.cores, static_cast<int>(gpus_.size()));
}

void LocalWorkers::start_threads() {
  if (!threads_ && threads_wanted() > 0)
    threads_.emplace(with_least_batches(cpu_workers(options_, threads_wanted())), source_);
}

void LocalWorkers::start_gpus() {
  if (options_.backend != Backend::cpu && !gpu_start_) gpu_start_.emplace(options_, share_);
}

bool LocalWorkers::admit_gpus(std::chrono::milliseconds patience) {
  if (!gpu_start_) return false;
  std::map<int, WorkerSet> ready = gpu_start_->take(patience);
  if (ready.empty()) return false;
  for (auto& [device, set] : ready)
    gpus_.try_emplace(device, with_least_batches(std::move(set)), source_);
  if (threads_) threads_->keep_only(threads_wanted());
  if (options_.on_note) options_.on_note(Severity::detail, "now searching on " + description());
  return true;
}

std::string LocalWorkers::description() const {
  if (gpus_.empty()) return threads_ ? threads_->description() : "";
  std::string text = std::string("cuda ") + name_of(options_.method);
  for (const auto& [device, pool] : gpus_) text += ", " + pool.description();
  if (threads_wanted() > 0) text += ", and " + describe_threads(options_, threads_wanted());
  return text;
}

void LocalWorkers::join() {
  if (threads_) threads_->join();
  for (auto& [device, pool] : gpus_) pool.join();
}

}  // namespace burstcode
