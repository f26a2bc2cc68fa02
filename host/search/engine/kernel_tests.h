// Known-answer tests of each GPU kernel. The survivors of a real batch say nothing of a kernel that
// drops everything, since most batches have none. So a batch counts only when each kernel that it
// used has, after it, given the right answer to a test that needs that kernel.
#pragma once

#include <vector>

#include "cuda_backend.h"

namespace burstcode {

/// Between them they exercise every kernel of a method: see DeviceFilter::run_test.
std::vector<KernelTest> kernel_tests(Method method);

/// Throws WrongAnswer unless the survivors are the same. `occasion` names the check that was made.
void require_same_survivors(const std::vector<Survivor>& got, const std::vector<Survivor>& expected,
                            const Batch& batch, const char* occasion);

/// The tests that one device has passed, with the kernels that each was seen to exercise there.
class KernelTester {
 public:
  /// Runs them all, against the CPU's filter. Throws WrongAnswer.
  KernelTester(DeviceFilter& filter, const std::vector<KernelTest>& tests);

  /// Runs enough of the tests again to exercise each of `kernels`, on any filter of that device.
  /// Throws WrongAnswer if one fails, and RunError if no test exercises one of the kernels.
  void retest(DeviceFilter& filter, Kernels kernels) const;

 private:
  struct PassedTest {
    KernelTest test;
    std::vector<Survivor> survivors;
    Kernels exercised;
  };

  std::vector<PassedTest> passed_;
};

}  // namespace burstcode
