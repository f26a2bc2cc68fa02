#include "searcher/engine/gpu_start.h"

#include <pthread.h>

#include <cstdlib>
#include <mutex>
#include <utility>

#include "runtime/cuda_backend.h"

namespace burstcode {
namespace {

template <class Value>
bool is_ready(const std::future<Value>& value, std::chrono::steady_clock::time_point by = {}) {
  return value.wait_until(by) == std::future_status::ready;
}

struct AbandonedStarts {
  std::mutex mutex;
  std::vector<std::future<void>> starts;

  void forget_ended() {
    std::erase_if(starts, [](const std::future<void>& start) { return is_ready(start); });
  }
};

/// The child of a fork has none of its parent's threads, and would wait for them for ever at its
/// exit. So it gets a new list, and never destroys the old one.
AbandonedStarts& abandoned() {
  static AbandonedStarts* all = [] {
    pthread_atfork(nullptr, nullptr, [] { all = new AbandonedStarts; });
    return new AbandonedStarts;
  }();
  return *all;
}

/// The GPUs that the options name, or else all, less those that are other processes'.
std::vector<int> own_devices(const CudaStatus& status, std::vector<int> all, MachineShare share) {
  if (all.empty()) {
    for (const Gpu& gpu : status.gpus) all.push_back(gpu.number);
  }
  std::vector<int> own;
  for (std::size_t at = share.process % all.size(); at < all.size(); at += share.processes)
    own.push_back(all[at]);
  return own;
}

}  // namespace

GpuStart::GpuStart(SearchOptions options, MachineShare share) : options_(std::move(options)) {
  // The threads may outlive the search, so they get nothing that points to the caller's objects.
  listing_ = std::async(std::launch::async, [named = options_.devices, method = options_.method,
                                             share, cancel = cancel_.get_token()] {
    Listing listing{cuda_status(), {}};
    if (listing.status.gpus.empty() || cancel.stop_requested()) return listing;
    for (const int device : own_devices(listing.status, named, share)) {
      listing.starts[device] =
          std::async(std::launch::async, gpu_workers, listing.status.gpus, device, method, cancel);
    }
    return listing;
  });
}

GpuStart::~GpuStart() {
  cancel_.request_stop();
  if (has_ended()) return;
  const std::lock_guard lock(abandoned().mutex);
  abandoned().forget_ended();
  // Handlers run in the reverse of their order, so one that is added this late runs before CUDA's.
  if (abandoned().starts.empty()) std::atexit(wait_for_abandoned_gpu_starts);
  // Dropping a future of std::async waits for its thread, so another thread must drop these.
  abandoned().starts.push_back(std::async(
      std::launch::async, [listing = std::move(listing_), starts = std::move(starts_)]() mutable {
        listing = {};
        starts.clear();
      }));
}

std::map<int, WorkerSet> GpuStart::take(std::chrono::milliseconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  if (listing_.valid() && is_ready(listing_, deadline)) {
    Listing listing = listing_.get();
    starts_ = std::move(listing.starts);
    if (starts_.empty()) tell_of_no_gpu(listing.status);
  }
  std::map<int, WorkerSet> ready;
  for (auto next = starts_.begin(); next != starts_.end();) {
    const auto start = next++;
    if (!is_ready(start->second, deadline)) continue;
    auto ended = starts_.extract(start);
    try {
      ready.emplace(ended.key(), ended.mapped().get());
      has_a_gpu_ = true;
    } catch (const WrongAnswer&) {
      throw;
    } catch (const RunError& error) {
      leave_out(error);
    }
  }
  return ready;
}

void GpuStart::tell_of_no_gpu(const CudaStatus& status) const {
  if (options_.backend == Backend::cuda) throw RunError(status.problem);
  if (!options_.on_note) return;
  options_.on_note(status.has_unusable_gpu ? Severity::warning : Severity::detail,
                   "using the CPU: " + status.problem);
}

void GpuStart::leave_out(const RunError& error) const {
  const bool was_last = !has_a_gpu_ && starts_.empty();
  if (options_.backend == Backend::cuda && (was_last || !options_.devices.empty()))
    throw RunError(error);
  if (!options_.on_note) return;
  options_.on_note(Severity::warning,
                   std::string(was_last ? "using the CPU: " : "going on without ") + error.what());
}

bool has_abandoned_gpu_start() {
  const std::lock_guard lock(abandoned().mutex);
  abandoned().forget_ended();
  return !abandoned().starts.empty();
}

void wait_for_abandoned_gpu_starts() {
  const std::lock_guard lock(abandoned().mutex);
  // The destructor of each waits for its thread.
  abandoned().starts.clear();
}

}  // namespace burstcode
