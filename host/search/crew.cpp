// Builds the filters for a backend, and runs the worker loop on each.
#include "search/crew.h"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <fstream>

#include "burstcode/errors.h"
#include "cpu/filters.h"
#include "cuda_backend.h"
#include "search/audit.h"
#include "search/perform.h"

namespace burstcode {
namespace {

constexpr double least_work = 1 << 20;

void work(const std::stop_token& leave, Filter& filter, const Equipment& equipment,
          Dealer& dealer) {
  double budget = least_work;
  while (const auto assignment = dealer.take(budget, leave)) {
    const auto& [task, cancel] = *assignment;
    const auto start = std::chrono::steady_clock::now();
    std::vector<Finding> findings = perform(task, filter, cancel);
    if (cancel.stop_requested()) continue;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    dealer.give({task.pass, task.batch.begin, task.batch.end, task.work, std::move(findings)});

    // A batch far under the budget is mostly overhead, and says little about the rate.
    if (task.work < budget / 2 && took.count() < equipment.batch_seconds) continue;
    const double fitting = task.work * equipment.batch_seconds / std::max(took.count(), 1e-6);
    budget = std::clamp(std::min(fitting, 2 * budget), least_work, equipment.most_work);
  }
}

Equipment gpu_equipment(const SearchOptions& options) {
  const CudaStatus status = cuda_status();
  if (status.gpus.empty()) throw RunError(status.problem);
  Equipment equipment{{}, fmt::format("cuda {}", name_of(options.method)), 0.1, 1e12};
  for (const int device : options.devices.empty() ? std::vector<int>{0} : options.devices) {
    if (device >= std::ssize(status.gpus)) {
      throw RunError(fmt::format("there is no GPU {}: this machine has {}, numbered from 0", device,
                                 status.gpus.size()));
    }
    const std::string name = fmt::format("GPU {} ({})", device, status.gpus[device].name);
    equipment.description += ", " + name;
    // Two workers with a stream each: the device filters one batch while the CPU verifies another.
    for (int stream = 0; stream < 2; ++stream) {
      std::unique_ptr<Filter> filter = make_cuda_filter(device, options.method);
      if (stream == 0) require_known_answers(*filter, options.method, name);
      equipment.filters.push_back(audited(std::move(filter), name));
    }
  }
  return equipment;
}

}  // namespace

int available_threads() {
  cpu_set_t allowed;
  int threads = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                    ? CPU_COUNT(&allowed)
                    : static_cast<int>(std::thread::hardware_concurrency());
  // A container's CPU limit; the file starts with "max" if there is none.
  std::ifstream limit("/sys/fs/cgroup/cpu.max");
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (limit >> quota >> period && period > 0) {
    threads = static_cast<int>(std::min<std::int64_t>(threads, (quota + period - 1) / period));
  }
  return std::clamp(threads, 1, max_threads);
}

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

Equipment cpu_equipment(const SearchOptions& options) {
  const int threads = options.threads > 0 ? options.threads : available_threads();
  const bool gray = options.method == Method::gray;
  const std::string target =
      options.vector_target.empty() ? lattice_targets().front() : options.vector_target;
  Equipment equipment{{},
                      fmt::format("cpu {}{}, {} thread{}", name_of(options.method),
                                  gray ? "" : " " + target, threads, threads == 1 ? "" : "s"),
                      0.02,
                      1 << 28};
  for (int thread = 0; thread < threads; ++thread) {
    equipment.filters.push_back(gray ? make_gray_filter() : make_lattice_filter(target));
  }
  return equipment;
}

std::optional<Equipment> wanted_gpu_equipment(const SearchOptions& options) {
  if (options.backend == Backend::cpu) return std::nullopt;
  if (options.backend == Backend::cuda) return gpu_equipment(options);
  try {
    return gpu_equipment(options);
  } catch (const WrongAnswer&) {
    throw;
  } catch (const RunError& error) {
    const Severity severity = cuda_status().gpus.empty() ? Severity::detail : Severity::warning;
    if (options.on_note) options.on_note(severity, fmt::format("using the CPU: {}", error.what()));
    return std::nullopt;
  }
}

Crew::Crew(Equipment equipment, Dealer& dealer) : equipment_(std::move(equipment)) {
  for (const auto& filter : equipment_.filters) {
    workers_.emplace_back([this, &filter, &dealer](const std::stop_token& leave) {
      try {
        work(leave, *filter, equipment_, dealer);
      } catch (const std::exception& error) {
        dealer.fail(error.what());
      }
    });
  }
}

void Crew::join() {
  for (std::jthread& worker : workers_) worker.join();
}

}  // namespace burstcode
