// Guards against the one fault that the verifier cannot see, which is a good candidate dropped.
// Most real batches have no survivor, so they would not show a kernel that drops everything. A
// GPU's batch therefore counts only once each kernel that it used has passed a test with a known
// answer.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "burstcode/options.h"
#include "cuda_backend.h"
#include "filters/filter.h"

namespace burstcode {

/// What a lattice filter must pass, by the verifier alone.
std::vector<Survivor> by_verifier(const Batch& batch);

/// The same, much faster: the walk gives each candidate's reach, and the verifier tries the wraps.
std::vector<Survivor> by_walk(const Batch& batch);

/// Holds the filter's whole survivor sets against the verifier's. Throws WrongAnswer.
void require_known_answers(Filter& filter, Method method);

/// `count` filters on one GPU, which has passed the known-answer test and the test of each kernel.
/// After each batch they test again the kernels that it used, and now and then the CPU redoes a
/// slice. This and their runs throw WrongAnswer, or RunError, with `name` before the message.
std::vector<std::unique_ptr<Filter>> audited_filters(int device, Method method, int count,
                                                     const std::string& name);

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
