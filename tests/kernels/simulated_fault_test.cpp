// Plants faults in the kernels of real searches, on a simulated device whose grid they fill. Each
// search must then give its right answer, or fail. The filters skip their known-answer tests, so
// only the evidence of the work itself can catch a fault.
//
// scripts/figures/gpu-faults runs many more, through BURSTCODE_FAULTS and BURSTCODE_FAULT_SEED.
#include <fmt/format.h>

#include <map>
#include <random>

#include "kernels/simulated_gpu.h"
#include "searcher/engine/audit.h"
#include "searcher/engine/pass.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode::test {
namespace {

using Fault = ptxsim::FaultyKernel;

constexpr int simulated_multiprocessors = 2;

struct PlannedSearch {
  PassSpec spec;
  CudaLimits limits;
  Method method = Method::lattice;
};

/// What one worker does with a pass.
Findings run_pass(const PassSpec& spec, Filter& filter) {
  Pass pass({spec, {}, {}}, Method::lattice, false);
  while (const std::optional<Task> task = pass.next_task(1e12)) {
    pass.absorb({.begin = task->begin, .end = task->end, .findings = run_task(*task, filter, {})});
  }
  return pass.result();
}

Findings run_on_gpu(const PlannedSearch& search, std::uint32_t seed) {
  CudaLimits limits = search.limits;
  limits.seed = seed;
  return run_pass(search.spec, *make_cuda_filter(0, search.method, limits));
}

/// The last cells of a table that a range of candidates fills, and the first that it does not. So
/// each code is the only one or nearly so, and the last lies right at its generator's limit.
PlannedSearch hardest_cells(const KernelTest& like, std::uint64_t candidates, int cells) {
  Batch batch = like.batch;
  batch.end = std::min(batch.begin + candidates, candidate_count(batch.degree));
  batch.with_reversals = true;
  const int wrap = batch.goals.back().wrap;
  batch.goals.clear();
  for (int length = batch.degree + 1; length < 800; ++length) batch.goals.push_back({length, wrap});
  const Findings all = run_pass({.burst = batch.burst,
                                 .degree = batch.degree,
                                 .goals = batch.goals,
                                 .conditions = {.detect = batch.detect},
                                 .sample = SampleRange{batch.begin, batch.end}},
                                *make_lattice_filter());
  const int longest = all.at(all.size() - 1).goal.length;
  std::erase_if(batch.goals, [&](Goal goal) {
    return goal.length <= longest - cells || goal.length > longest + 1;
  });
  return {.spec = {.burst = batch.burst,
                   .degree = batch.degree,
                   .goals = batch.goals,
                   .conditions = {.detect = batch.detect},
                   .sample = SampleRange{batch.begin, batch.end}},
          .limits = {.thread_steps = std::max(like.thread_steps, 32), .sieves = like.sieves},
          .method = like.method};
}

std::vector<PlannedSearch> planned_searches() {
  std::vector<PlannedSearch> searches;
  // Whole passes, as `design` and `table` run them: the longest block, and the last cells of a
  // table.
  searches.push_back({{.burst = 8, .degree = 19, .aim = &Aim::longest, .goals = {{300, 1}}}, {}});
  PassSpec table{.burst = 8, .degree = 18};
  for (int length = 60; length <= 108; ++length) table.goals.push_back({length, 8});
  searches.push_back({table, {}});
  // Then a search like each kernel's test. Three of those would take too long to simulate as whole
  // searches, and are replaced by ones whose candidates fail sooner.
  std::vector<KernelTest> tests = kernel_tests(Method::gray);
  // Gray's test with long columns is taken as it is, since each further length would take seconds.
  const Batch wide = tests.back().batch;
  tests.pop_back();
  searches.push_back({.spec = {.burst = wide.burst,
                               .degree = wide.degree,
                               .goals = wide.goals,
                               .sample = SampleRange{wide.begin, wide.begin + 4096}},
                      .limits = {},
                      .method = Method::gray});
  tests.back().batch.degree = 20;
  std::erase_if(tests, [](const KernelTest& test) {
    return test.batch.degree > 2 * test.batch.burst + test.batch.skew() + 5;
  });
  tests.push_back({{.burst = 15, .degree = 33, .begin = 0x2B7E1516, .goals = {{0, 10}}}});
  tests.push_back({{.burst = 30, .degree = 63, .begin = 0x2B7E151628AED2A6, .goals = {{0, 12}}}});
  for (const KernelTest& test : tests) {
    const bool has_wrap = test.batch.goals.back().wrap > 1;
    // These fill the grid of the kernel that the test is for.
    const int size_bits = test.method == Method::gray || !test.sieves ? 11
                          : has_wrap || test.batch.degree > 63        ? 14
                                                                      : 17;
    searches.push_back(hardest_cells(test, 1 << size_bits, has_wrap ? 8 : 1));
  }
  return searches;
}

struct SoundRun {
  PlannedSearch search;
  Findings answer;
  ptxsim::Tally tally;
};

class GpuFaults : public SimulatedGpu {
 protected:
  static void reset() {
    SimulatedGpu::reset();
    ptxsim::hardware().multiprocessors = simulated_multiprocessors;
  }

  static const std::vector<SoundRun>& sound_runs() {
    static const std::vector<SoundRun> runs = [] {
      std::vector<SoundRun> all;
      for (const PlannedSearch& search : planned_searches()) {
        reset();
        const Findings answer = run_pass(search.spec, *make_lattice_filter());
        EXPECT_FALSE(answer.empty());
        EXPECT_TRUE(run_on_gpu(search, 0) == answer) << search.spec.degree;
        all.push_back({search, answer, ptxsim::tally()});
      }
      return all;
    }();
    return runs;
  }

  /// The searches that give a kernel at least a block for each multiprocessor.
  static std::vector<const SoundRun*> runs_of(const std::string& symbol) {
    std::vector<const SoundRun*> found;
    for (const SoundRun& run : sound_runs()) {
      const auto use = run.tally.kernels.find(symbol);
      if (use != run.tally.kernels.end() && use->second.most_blocks >= simulated_multiprocessors)
        found.push_back(&run);
    }
    return found;
  }

  /// Returns how the search ended.
  static std::string run_with(const SoundRun& run, const Fault& fault) {
    reset();
    ptxsim::faulty_kernel() = fault;
    try {
      if (run_on_gpu(run.search, fault.seed) == run.answer) return "right answer";
    } catch (const WrongAnswer& error) {
      return contains(error.what(), "CPU finds wrong") ? "caught by a sample" : "caught by a total";
    } catch (const RunError&) {
      return "stopped by the device";
    }
    ADD_FAILURE() << fmt::format("a wrong answer at burst {}, degree {}; {}, blocks {} by {}: {}",
                                 run.search.spec.burst, run.search.spec.degree, fault.name,
                                 fault.first_block, fault.block_step, ptxsim::tally().change);
    return "WRONG ANSWER";
  }

  /// Plants so many faults in each kernel, and counts how their searches end.
  static std::map<std::string, int> plant(Fault::Kind kind, int count) {
    std::mt19937_64 random(setting("BURSTCODE_FAULT_SEED", 1));
    std::map<std::string, int> endings;
    for (const ptxsim::KernelName& kernel : kernels(false)) {
      const std::vector<const SoundRun*> runs = runs_of(kernel.symbol);
      EXPECT_FALSE(runs.empty()) << "no search uses " << kernel.symbol;
      for (int turn = 0; turn < count && !runs.empty(); ++turn) {
        const SoundRun& run = *runs[random() % runs.size()];
        const ptxsim::Tally::Use& use = run.tally.kernels.at(kernel.symbol);
        Fault fault;
        fault.name = kernel.symbol;
        fault.kind = kind;
        fault.seed = random();
        fault.basic_blocks = use.basic_blocks;
        fault.watchdog = 4 * run.tally.longest_warp;
        if (kind != Fault::changed_instruction) {
          fault.first_block = random() % use.most_blocks;
          fault.block_step = use.most_blocks;
        } else if (random() % 2 == 0) {
          fault.first_block = random() % simulated_multiprocessors;
          fault.block_step = simulated_multiprocessors;
        }
        ++endings[run_with(run, fault)];
      }
    }
    for (const auto& [ending, times] : endings) fmt::print("{:7} {}\n", times, ending);
    return endings;
  }

  static int setting(const char* name, int otherwise) {
    const char* const text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : otherwise;
  }
};

// Slow: it runs some hundreds of searches on the simulator.
TEST_F(GpuFaults, InABlockThatDoesNothing) {
  EXPECT_GT(plant(Fault::idle, setting("BURSTCODE_FAULTS", 10) / 10)["caught by a total"], 10);
}

TEST_F(GpuFaults, InABlockWhoseResultsAreLost) {
  // Some blocks have no results to lose.
  EXPECT_LT(plant(Fault::loses_stores, setting("BURSTCODE_FAULTS", 10) / 10)["right answer"],
            2 * setting("BURSTCODE_FAULTS", 10));
}

TEST_F(GpuFaults, InOneInstruction) {
  auto endings = plant(Fault::changed_instruction, setting("BURSTCODE_FAULTS", 6));
  EXPECT_GT(endings["caught by a total"], 10);
  EXPECT_GT(endings["caught by a sample"], 10);
}

}  // namespace
}  // namespace burstcode::test
