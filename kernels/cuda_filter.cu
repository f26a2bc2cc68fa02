// The CUDA filter: cuts a batch into slices that fit the device, and takes each through the stages.
#include <algorithm>
#include <new>

#include "cuda_backend.h"
#include "gray_stage.cuh"
#include "sieve_stage.cuh"
#include "walk_stage.cuh"
#include "wrap_stage.cuh"

namespace burstcode {
namespace gpu {
namespace {

class CudaFilter final : public Filter {
 public:
  CudaFilter(int device, Method method, const CudaLimits& limits)
      : device_(device),
        method_(method),
        limits_(limits),
        queue_(device),
        gray_(describe(device).shared_bytes) {}

  Sifted sift(const Batch& batch, std::size_t enough, const std::stop_token& cancel) override {
    try {
      return sift_slices(batch, enough, {queue_, limits_, cancel});
    } catch (const thrust::system_error& error) {
      throw RunError(explain(static_cast<cudaError_t>(error.code().value()), "Thrust"));
    } catch (const std::bad_alloc&) {
      throw RunError(explain(cudaErrorMemoryAllocation, "Thrust"));
    }
  }

 private:
  Sifted sift_slices(const Batch& batch, std::size_t enough, const Context& context) {
    BURSTCODE_CHECK(cudaSetDevice(device_));
    queue_.upload(batch.goals, goals_.reserve(batch.goals.size()));
    Sifted sifted{{}, batch.begin};
    std::uint64_t size = limits_.candidates;
    while (sifted.end < batch.end && sifted.survivors.size() < enough &&
           !context.cancel.stop_requested()) {
      size = std::min(size, batch.end - sifted.end);
      const Slice slice{
          sifted.end,          static_cast<std::uint32_t>(size), batch.burst,
          batch.degree,        batch.goals.front().length,       batch.goals.back().length,
          batch.with_reversals};
      if (sift_slice(context, slice, batch.goals, sifted.survivors)) {
        sifted.end += size;
        size = std::min<std::uint64_t>(size + size / 4 + 1, limits_.candidates);
      } else {
        size /= 2;
      }
    }
    std::sort(sifted.survivors.begin(), sifted.survivors.end());
    return sifted;
  }

  /// False, with nothing added, if the survivors overflow their buffer.
  bool sift_slice(const Context& context, const Slice& slice, const std::vector<Goal>& goals,
                  std::vector<Survivor>& survivors) {
    std::uint32_t* counters = counters_.reserve(2);
    const KeyList reached{reached_.reserve(slice.count), counters, slice.count};
    queue_.zero(reached.count);
    if (method_ == Method::gray) {
      gray_.run(context, slice, reached);
    } else if (walk_fits_32_bits(slice.degree, slice.burst)) {
      narrow_walk_.run(context, slice, reached);
    } else {
      wide_walk_.run(context, slice, reached);
    }

    // One candidate always fits, so the halving of a slice comes to an end.
    const auto capacity = static_cast<std::uint32_t>(
        std::clamp(limits_.survivors, goals.size(), slice.count * goals.size()));
    const KeyList pairs{pairs_.reserve(capacity), counters + 1, capacity};
    const auto count = run_sieve(context, slice, goals, goals_.data(), reached, pairs);
    if (!count) return false;
    for (const std::uint64_t key :
         wraps_.run(context, slice, goals, goals_.data(), pairs.keys, *count)) {
      survivors.push_back(
          {static_cast<std::uint32_t>(rank_of(key)), slice.generator(offset_of(key))});
    }
    return true;
  }

  int device_;
  Method method_;
  CudaLimits limits_;
  Queue queue_;
  Buffer<Goal> goals_;
  Buffer<std::uint32_t> counters_;
  Buffer<std::uint64_t> reached_;
  Buffer<std::uint64_t> pairs_;
  GrayStage gray_;
  WalkStage<std::uint32_t> narrow_walk_;
  WalkStage<std::uint64_t> wide_walk_;
  WrapStage wraps_;
};

}  // namespace
}  // namespace gpu

CudaStatus cuda_status() {
  return gpu::find_status();
}

std::unique_ptr<Filter> make_cuda_filter(int device, Method method, const CudaLimits& limits) {
  return std::make_unique<gpu::CudaFilter>(device, method, limits);
}

}  // namespace burstcode
