// The CUDA filter. It cuts a batch into slices, which go through the kernels one after another, and
// queues many before it waits. If a list between two kernels overflowed, it retries in smaller
// ones.
#include <algorithm>
#include <new>
#include <random>
#include <thread>

#include "pipeline.cuh"
#include "runtime/cuda_backend.h"
#include "searcher/filter/cost_estimate.h"

namespace burstcode {
namespace gpu {
namespace {

/// The steps that a candidate is likely to take. Unlike the CPU's, gray here scans once for all
/// goals.
double likely_steps(const Batch& batch, Method method) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
  const double lattice = cost.per_candidate_on_gpu(batch.goals);
  if (method == Method::lattice) return lattice * WallStage::slowdown_for(batch);
  const double positions =
      std::min<double>(batch.goals.back().length - batch.degree, 1 / cost.hazard());
  return lattice + positions * runs_in_position(batch.burst) * GrayStage::run_steps;
}

/// The share of the batch's first candidates that are not left out as reversals.
double density_of(const Batch& batch) {
  const CostEstimate cost(Method::lattice, batch.burst, batch.degree);
  return batch.with_reversals ? 1 : cost.density(batch.begin);
}

class CudaFilter final : public DeviceFilter {
 public:
  CudaFilter(int device, Method method, const CudaLimits& limits)
      : device_(device),
        method_(method),
        limits_(limits),
        pipeline_(
            std::make_unique<Pipeline>(device, limits.seed.value_or(std::random_device()()))) {}

  /// A release on a thread with another current device would make a context on that one, which may
  /// be someone else's GPU. A new thread leaves the caller's current device as it is.
  ~CudaFilter() override {
    std::thread([this] {
      tolerate(cudaSetDevice(device_));
      pipeline_.reset();
    }).join();
  }

  [[nodiscard]] std::uint64_t full_load(const Batch& batch) const override {
    const SlicePlan plan = plan_slices(batch);
    return static_cast<std::uint64_t>(
        std::clamp(std::max(plan.candidates, slices_of_work * slice_work() / plan.steps), 1.0,
                   most_candidates));
  }

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    if (batch.begin >= batch.end || enough == 0 || cancel.stop_requested())
      return {{}, batch.begin};
    return on_device([&] { return run_batch(batch, enough, cancel); });
  }

  std::vector<Survivor> run_test(const KernelTest& test) override {
    return on_device([&] {
      const Batch& batch = test.batch;
      pipeline_->prepare(batch, test.method,
                         {.thread_steps = test.thread_steps, .sieves = test.sieves});
      // One slice fits the lists. If it did not, its survivors would be missing, which fails it.
      std::vector<Survivor> survivors;
      pipeline_->run_submission(batch, static_cast<std::uint32_t>(batch.end - batch.begin),
                                limits_.least_samples, {}, survivors);
      std::sort(survivors.begin(), survivors.end());
      return survivors;
    });
  }

 private:
  /// Calls `work` with this filter's device current, and makes Thrust's exceptions RunErrors.
  template <class Work>
  std::invoke_result_t<Work> on_device(Work work) {
    try {
      BURSTCODE_CHECK(cudaSetDevice(device_));
      forget_error();
      return work();
    } catch (const thrust::system_error& error) {
      forget_error();
      throw RunError(explain(static_cast<cudaError_t>(error.code().value()), "Thrust"));
    } catch (const std::bad_alloc&) {
      forget_error();
      throw RunError(explain(cudaErrorMemoryAllocation, "Thrust"));
    }
  }

  /// One submission has about the work of this many full slices, which is the longest that a
  /// request to stop must wait.
  static constexpr double slices_of_work = 4;
  static constexpr double most_slices = 64;
  static constexpr std::uint64_t part_span = std::uint64_t{1} << 31;
  static constexpr double most_candidates = part_span - 1;

  /// The steps that a slice should take of the whole device.
  [[nodiscard]] double slice_work() const {
    return limits_.launch_work * pipeline_->submission().stream.multiprocessors();
  }

  struct SlicePlan {
    double steps;       ///< For each candidate.
    double candidates;  ///< In a slice, unless the lists hold fewer.
  };

  [[nodiscard]] SlicePlan plan_slices(const Batch& batch) const {
    const double steps = likely_steps(batch, method_);
    // A candidate that needs more than thread_steps is spread over several rounds, so it counts for
    // no more than that in one launch. A wall's round takes no longer for more candidates, and its
    // lanes need several each.
    const double launch_steps =
        std::min<double>(steps, limits_.thread_steps / (method_ == Method::lattice ? 256.0 : 1.0));
    // Gray's threads skip reversals at no cost, and each needs many candidates to keep its warp
    // full.
    const double tried = method_ == Method::gray ? std::max(density_of(batch), 0.05) : 1;
    return {steps, std::min<double>(limits_.candidates, slice_work() / launch_steps / tried)};
  }

  FilterResult run_batch(const Batch& batch, std::size_t enough, const std::stop_token& cancel) {
    pipeline_->prepare(batch, method_, limits_);
    const auto [steps, planned] = plan_slices(batch);
    FilterResult result{{}, batch.begin};
    Batch part = batch;
    // Each group of goals has accounts of its own in each slice, whose samples need room.
    const double slice_limit = std::ceil(most_slices / pipeline_->goal_groups());
    double slices = slice_limit;
    do {
      // No part crosses a multiple of 2^31, so that kernels can count its indices in 32 bits.
      const auto left = static_cast<double>(std::min(batch.end - 1, result.end | (part_span - 1)) +
                                            1 - result.end);
      const double size =
          std::floor(std::max(1.0, std::min({planned, fitting_, left, most_candidates})));
      slices = std::floor(std::clamp(slices_of_work * slice_work() / (steps * size), 1.0, slices));
      part.begin = result.end;
      part.end =
          part.begin + static_cast<std::uint64_t>(std::min({slices * size, left, most_candidates}));
      const double fullest =
          pipeline_->run_submission(part, static_cast<std::uint32_t>(size),
                                    samples_for(part, size * steps), cancel, result.survivors);
      learn(size, fullest);
      if (fullest <= 1) result.end = part.end;
      slices = fullest > 1 ? 1 : std::min(8 * slices, slice_limit);
    } while (result.end < batch.end && result.survivors.size() < enough &&
             !cancel.stop_requested());
    if (!std::is_sorted(result.survivors.begin(), result.survivors.end()))
      std::sort(result.survivors.begin(), result.survivors.end());
    return result;
  }

  /// How many decisions a stage samples on a slice with so much work, reversals included.
  /// docs/gpu.md has the chances that this gives.
  [[nodiscard]] std::uint32_t samples_for(const Batch& batch, double work) const {
    constexpr double work_for_a_sample = 1.2e6;
    constexpr double most = 1 << 16;
    return static_cast<std::uint32_t>(std::max<double>(
        std::min(work * density_of(batch) / work_for_a_sample, most), limits_.least_samples));
  }

  /// Adjusts the size of slices after a submission, so that the fullest list should be half full.
  /// One candidate always fits, so retries come to an end.
  void learn(double size, double fullest) {
    const double half_full = size / std::max(2 * fullest, 1e-9);
    // A much smaller slice, such as the last of a batch, says little about the next large one.
    if (fullest > 1 || (half_full > fitting_ && 2 * size > fitting_)) fitting_ = half_full;
  }

  int device_;
  Method method_;
  CudaLimits limits_;
  std::unique_ptr<Pipeline> pipeline_;
  double fitting_ = most_candidates;  ///< The largest slice that the lists are thought to hold.
};

}  // namespace
}  // namespace gpu

CudaStatus cuda_status() {
  return gpu::find_status();
}

std::unique_ptr<DeviceFilter> make_cuda_filter(int device, Method method,
                                               const CudaLimits& limits) {
  return std::make_unique<gpu::CudaFilter>(device, method, limits);
}

}  // namespace burstcode
