#include "searcher/engine/workers.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "searcher/engine/audit.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode {

void validate(const SearchOptions& options) {
  require_range("`threads`", options.threads, 0, max_threads);
  make_lattice_filter(options.vector_target);
  for (const int device : options.devices) {
    if (device < 0 || std::count(options.devices.begin(), options.devices.end(), device) > 1) {
      throw InputError(fmt::format("device {} is negative or is listed twice", device));
    }
  }
}

std::string describe_threads(const SearchOptions& options, int threads) {
  const std::string target =
      options.vector_target.empty() ? lattice_targets().front() : options.vector_target;
  return fmt::format("cpu {}{}, {} thread{}", name_of(options.method),
                     options.method == Method::gray ? "" : " " + target, threads,
                     threads == 1 ? "" : "s");
}

WorkerSet cpu_workers(const SearchOptions& options, int cores) {
  const int threads = options.threads > 0 ? options.threads : cores;
  WorkerSet set{{}, describe_threads(options, threads)};
  for (int thread = 0; thread < threads; ++thread) {
    set.workers.push_back({.filter = options.method == Method::gray
                                         ? make_gray_filter()
                                         : make_lattice_filter(options.vector_target),
                           .batch_seconds = 0.02,
                           .most_work = 1 << 28,
                           .long_batch_seconds = 4});
  }
  return set;
}

WorkerSet gpu_workers(const std::vector<Gpu>& gpus, int device, Method method,
                      const std::stop_token& cancel) {
  if (device >= std::ssize(gpus)) {
    throw RunError(fmt::format("there is no GPU {}: this machine has {}, numbered from 0", device,
                               gpus.size()));
  }
  WorkerSet set{{}, name_of(gpus[device])};
  // Two workers with a stream each: the device filters one batch while the CPU verifies another.
  for (std::unique_ptr<Filter>& filter : tested_filters(gpus[device], method, 2, cancel))
    set.workers.push_back({.filter = std::move(filter),
                           .batch_seconds = 0.1,
                           .most_work = 1e13,
                           .long_batch_seconds = 2,
                           .looks_up_in_lanes = method == Method::gray});
  return set;
}

int threads_beside(const SearchOptions& options, int cores, int gpus) {
  if (options.threads > 0) return options.threads;
  // A GPU's workers need most of a core, to work out its sampled decisions again.
  return options.backend == Backend::cuda ? 0 : std::max(cores - gpus, 0);
}

}  // namespace burstcode
