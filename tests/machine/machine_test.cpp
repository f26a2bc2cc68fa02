// The self-test.
#include "filters/cpu/filters.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(Machine, PassesItsSelfTest) {
  const std::vector<Trial> trials = self_test();
  EXPECT_GE(trials.size(), 1 + lattice_targets().size());
  for (const Trial& trial : trials) EXPECT_TRUE(trial.passed) << trial.problem;
}

}  // namespace
}  // namespace burstcode::test
