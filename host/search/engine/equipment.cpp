// Builds the filters, and decides what a GPU that cannot start means.
#include "search/engine/equipment.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "cuda_backend.h"
#include "search/cpu/filters.h"
#include "search/engine/audit.h"

namespace burstcode {
namespace {

void tell(const SearchOptions& options, Severity severity, const std::string& text) {
  if (options.on_note) options.on_note(severity, text);
}

/// Adds nothing if it throws.
void add_gpu(Equipment& equipment, const CudaStatus& status, int device, Method method) {
  if (device >= std::ssize(status.gpus)) {
    throw RunError(fmt::format("there is no GPU {}: this machine has {}, numbered from 0", device,
                               status.gpus.size()));
  }
  const std::string name = fmt::format("GPU {} ({})", device, status.gpus[device].name);
  // Two workers with a stream each: the device filters one batch while the CPU verifies another.
  for (std::unique_ptr<Filter>& filter : audited_filters(device, method, 2, name))
    equipment.stations.push_back({std::move(filter), 0.1, 1e13});
  equipment.description += ", " + name;
}

/// Returns how many GPUs started. Only those that Backend::cuda names must all do so.
int add_gpus(Equipment& equipment, const CudaStatus& status, const SearchOptions& options) {
  std::vector<int> devices = options.devices;
  if (devices.empty()) {
    for (const Gpu& gpu : status.gpus) devices.push_back(gpu.number);
  }
  int started = 0;
  for (const int device : devices) {
    try {
      add_gpu(equipment, status, device, options.method);
      ++started;
    } catch (const WrongAnswer&) {
      throw;
    } catch (const RunError& error) {
      const bool last_hope = started == 0 && device == devices.back();
      if (options.backend == Backend::cuda && (last_hope || !options.devices.empty())) throw;
      tell(options, Severity::warning,
           fmt::format("{} {}", last_hope ? "using the CPU:" : "going on without", error.what()));
    }
  }
  return started;
}

}  // namespace

void validate(const SearchOptions& options) {
  if (options.threads < 0 || options.threads > max_threads) {
    throw InputError(fmt::format("threads must be from 1 to {}, or 0 for all", max_threads));
  }
  make_lattice_filter(options.vector_target);
  for (const int device : options.devices) {
    if (device < 0 || std::count(options.devices.begin(), options.devices.end(), device) > 1) {
      throw InputError(fmt::format("device {} is negative or is listed twice", device));
    }
  }
}

Equipment cpu_equipment(const SearchOptions& options, int cores) {
  const int threads = options.threads > 0 ? options.threads : cores;
  const bool gray = options.method == Method::gray;
  const std::string target =
      options.vector_target.empty() ? lattice_targets().front() : options.vector_target;
  Equipment equipment{{},
                      fmt::format("cpu {}{}, {} thread{}", name_of(options.method),
                                  gray ? "" : " " + target, threads, threads == 1 ? "" : "s")};
  for (int thread = 0; thread < threads; ++thread) {
    equipment.stations.push_back(
        {gray ? make_gray_filter() : make_lattice_filter(target), 0.02, 1 << 28});
  }
  return equipment;
}

std::optional<Equipment> gpu_equipment(const SearchOptions& options, int cores) {
  if (options.backend == Backend::cpu) return std::nullopt;
  const CudaStatus status = cuda_status();
  if (status.gpus.empty()) {
    if (options.backend == Backend::cuda) throw RunError(status.problem);
    tell(options, Severity::detail, "using the CPU: " + status.problem);
    return std::nullopt;
  }
  Equipment equipment{{}, fmt::format("cuda {}", name_of(options.method))};
  const int gpus = add_gpus(equipment, status, options);
  if (gpus == 0) return std::nullopt;

  // A GPU's workers mostly sleep, but must find a core free when they wake.
  const int spare = options.backend == Backend::automatic ? std::max(cores - gpus, 0) : 0;
  Equipment helpers = cpu_equipment(options, spare);
  if (!helpers.stations.empty()) equipment.description += ", and " + helpers.description;
  std::ranges::move(helpers.stations, std::back_inserter(equipment.stations));
  return equipment;
}

}  // namespace burstcode
