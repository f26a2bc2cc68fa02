// The CUDA backend, as the host sees it. No CUDA header is needed to include this.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <set>
#include <string_view>

#include "burstcode/machine.h"
#include "filters/filter.h"

namespace burstcode {

/// Never throws: whatever keeps GPUs from being used is in CudaStatus::problem.
CudaStatus cuda_status();

/// Work is in the steps of filters/cost_estimate.h, each about 30 instructions.
struct CudaLimits {
  std::size_t candidates = std::size_t{1} << 28;  ///< In one slice, which is a few launches.
  std::size_t survivors = std::size_t{1} << 23;   ///< In any list between two stages.
  double launch_work = 5e7;    ///< What a slice should take of each multiprocessor: about 15 ms.
  int thread_steps = 1 << 15;  ///< What one candidate may take of a thread in one launch.
  ReachStage stage = ReachStage::cheapest;  ///< Any other takes each batch that it can.
  bool sieves = true;  ///< If false, the wrap test gets every goal that a candidate reaches.
};

/// One instance of a kernel's template.
struct KernelId {
  const void* entry;
  std::string_view name;  ///< Of the template, for messages.

  bool operator<(const KernelId& other) const { return std::less()(entry, other.entry); }
};

using Kernels = std::set<KernelId>;

/// A small batch with known survivors, and the settings that lead it through chosen kernels.
struct KernelTest {
  Batch batch;
  Method method = Method::lattice;
  int thread_steps = CudaLimits().thread_steps;
  ReachStage stage = ReachStage::walk;
  bool sieves = true;
};

/// A filter that tells which kernels it ran, so that each of them can be tested.
class DeviceFilter : public Filter {
 public:
  /// Every kernel that the last batch launched.
  [[nodiscard]] virtual Kernels kernels_used() const = 0;

  /// The survivors of the test, whatever this filter's own method and limits are.
  /// If `exercised` is given, each launch is waited for and its lists are counted. It then gets the
  /// kernels that had at least two blocks' worth of items, and kept some of them but not all.
  virtual std::vector<Survivor> run_test(const KernelTest& test, Kernels* exercised) = 0;
};

/// Passes what the CPU's lattice filter does. It has its own stream and memory. Throws RunError.
std::unique_ptr<DeviceFilter> make_cuda_filter(int device, Method method,
                                               const CudaLimits& limits = {});

}  // namespace burstcode
