// The self-test, and the benchmark's job.
#include "searcher/filter/cpu_filters.h"
#include "searcher/machine/bench_job.h"
#include "searcher/machine/engines.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

TEST(Machine, PassesItsSelfTest) {
  const std::vector<Trial> trials = self_test();
  EXPECT_GE(trials.size(), 1 + lattice_targets().size());
  for (const Trial& trial : trials) EXPECT_TRUE(trial.passed) << trial.problem;
}

TimedRun one_batch(const Task& job, Method method) {
  return run_for(0, job, Engine{.method = method, .threads = 1}.start(), method);
}

TEST(BenchJob, StartsWithACodeThatEvenTheReferenceGetsTo) {
  for (int burst = min_throughput_burst; burst <= 12; ++burst) {
    const Task job = bench_job(burst, 2).value();
    const TimedRun reference = one_batch(job, Method::gray);
    ASSERT_FALSE(reference.codes.empty()) << burst;
    EXPECT_EQ(index_of(reference.codes[0].generator, job.spec.degree), job.begin);
    EXPECT_GT(codes_agreed(job, reference, one_batch(job, Method::lattice)), 0U) << burst;
  }
}

TEST(BenchJob, HasCodesAllThroughIt) {
  const Task job = bench_job(11, 2).value();
  std::set<std::uint64_t> eighths;
  const Findings codes = run_task(job, *make_lattice_filter(), {});
  for (const Finding& code : codes)
    eighths.insert(8 * (index_of(code.generator, job.spec.degree) - job.begin) /
                   (job.end - job.begin));
  EXPECT_EQ(eighths.size(), 8U);
  // Many more would time the verifier.
  EXPECT_LT(codes.size(), 1000U);
}

TEST(BenchJob, ShowsALostCodeOnlyWhereBothRunsWent) {
  const Task job = bench_job(6, 1).value();
  const TimedRun whole = one_batch(job, Method::lattice);
  TimedRun lacking = whole;
  lacking.codes.pop_back();
  EXPECT_EQ(codes_agreed(job, whole, whole), whole.codes.size());
  EXPECT_EQ(codes_agreed(job, whole, lacking), 0U);
  lacking.candidates = index_of(whole.codes.back().generator, job.spec.degree) - job.begin;
  EXPECT_GT(codes_agreed(job, whole, lacking), 1U);
}

}  // namespace
}  // namespace burstcode::test
