// The CUDA backend, as the host sees it. No CUDA header is needed to include this.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "burstcode/machine.h"
#include "searcher/filter/filter.h"

namespace burstcode {

/// Never throws: whatever keeps GPUs from being used is in CudaStatus::problem.
CudaStatus cuda_status();

/// What one stage did with one slice, once the host has confirmed it.
struct StageReport {
  std::string_view name;
  std::uint32_t taken;
  std::uint32_t dropped;
  std::uint32_t passed;
  std::size_t sampled;  ///< How many of its decisions the CPU worked out again.
  std::size_t sampled_blocks;
  /// So many of its decisions, chosen evenly, would have been sampled if they were drops.
  double covered;
  double seconds;  ///< What the CPU took to work them out.
};

using StageObserver = std::function<void(const StageReport&)>;

/// Work is in the steps of cost_estimate.h, each about 30 instructions.
struct CudaLimits {
  std::size_t candidates = std::size_t{1} << 28;  ///< In one slice, which is a few launches.
  /// In any list between two stages. If it is not given, it goes by the device's size.
  std::optional<std::size_t> survivors{};
  double launch_work = 5e7;    ///< What a slice should take of each multiprocessor: about 15 ms.
  int thread_steps = 1 << 15;  ///< What one candidate may take of a thread in one launch.
  bool sieves = true;  ///< If false, the wrap test gets every goal that a candidate reaches.
  std::uint32_t least_samples = 256;    ///< Of a stage's decisions on one slice.
  std::optional<std::uint32_t> seed{};  ///< It chooses the samples, and is random if not given.
  StageObserver observer{};
};

/// A small batch with known survivors, and the settings that lead it through chosen kernels.
struct KernelTest {
  Batch batch;
  Method method = Method::lattice;
  int thread_steps = CudaLimits().thread_steps;
  bool sieves = true;
};

/// Its results have been held to the accounts of accounts.h. It throws WrongAnswer if they fail.
class DeviceFilter : public Filter {
 public:
  /// The survivors of the test, whatever this filter's own method and limits are.
  virtual std::vector<Survivor> run_test(const KernelTest& test) = 0;
};

/// Passes what the CPU's lattice filter does. It has its own stream and memory. Throws RunError.
std::unique_ptr<DeviceFilter> make_cuda_filter(int device, Method method,
                                               const CudaLimits& limits = {});

}  // namespace burstcode
