#include "searcher/machine/bench_job.h"

#include <algorithm>
#include <future>
#include <map>
#include <mutex>
#include <numbers>

#include "burstcode/catalogue.h"
#include "searcher/engine/session.h"
#include "searcher/machine/engines.h"

namespace burstcode {
namespace {

constexpr Range table_guards = {17, 100};

/// The last degree that the table must scan whole, with the cells that stay open for long in it.
/// An easier cell is filled in the pass's first moments, and here would flood the verifier.
PassSpec hardest_pass(int burst) {
  const std::vector<Row> rows = lookup({burst, burst}, table_guards).rows;
  int most_check_bits = 0;
  for (const Row& row : rows) most_check_bits = std::max(most_check_bits, row.code.check_bits());
  PassSpec spec{.burst = burst, .degree = most_check_bits - 1, .aim = &Aim::every};
  const CostEstimate cost(Method::lattice, burst, spec.degree);
  // This leaves from a few codes in the pass, at short bursts, to some hundreds.
  const double least_rarity = std::min(0.8 * (spec.degree - 1), 27.0) * std::numbers::ln2;
  std::map<int, int> least_wraps;
  for (const Row& row : rows) {
    const Goal goal = goal_of(row.code.cell);
    if (row.code.check_bits() < spec.degree || goal.length <= spec.degree ||
        cost.rarity(goal) < least_rarity)
      continue;
    int& wrap = least_wraps.try_emplace(goal.length, goal.wrap).first->second;
    wrap = std::min(wrap, goal.wrap);
  }
  for (const auto& [length, wrap] : least_wraps) spec.goals.push_back({length, wrap});
  return spec;
}

/// A CPU thread's batch takes about 20 ms, as in a search.
std::uint64_t batch_size(const Task& job, const Filter& filter, Method method) {
  constexpr double work_for_a_thread = 2e7;
  const double work_for_each =
      CostEstimate(method, job.spec.burst, job.spec.degree).per_candidate(job.spec.goals);
  return std::max(filter.full_load(batch_for(job.spec, job.begin, job.end)),
                  static_cast<std::uint64_t>(work_for_a_thread / work_for_each));
}

}  // namespace

std::optional<Task> bench_job(int burst, int threads, const std::atomic<bool>* stop) {
  Task job;
  job.spec = hardest_pass(burst);
  for (const Goal goal : job.spec.goals) job.open_wraps.push_back(std::uint64_t{1} << goal.wrap);
  job.end = candidate_count(job.spec.degree);
  // Near a round fraction the generators have few terms, and are not typical.
  job.begin = 0x15BF0A8B14576953 >> (64 - (job.spec.degree - 1));
  const WorkerSet set = Engine{.method = Method::lattice, .threads = threads}.start();
  while (job.begin < job.end) {
    const TimedRun run = run_for(0, job, set, Method::lattice, stop);
    if (stop != nullptr && *stop) return std::nullopt;
    if (!run.codes.empty()) {
      job.begin = index_of(run.codes.front().generator, job.spec.degree);
      return job;
    }
    job.begin += run.candidates;
  }
  throw RunError("the CPU found no code in the benchmark's job; run `selftest()`");
}

TimedRun run_for(double seconds, const Task& job, const WorkerSet& set, Method method,
                 const std::atomic<bool>* stop) {
  const std::uint64_t length = job.end - job.begin;
  TimedRun run;
  std::mutex mutex;
  std::stop_source cancel;
  const auto start = Clock::now();
  const auto work = [&](Filter* filter) {
    const std::uint64_t size = batch_size(job, *filter, method);
    do {
      Task task = job;
      std::unique_lock lock(mutex);
      const bool is_first_time = run.candidates < length;
      task.begin += run.candidates % length;
      task.end = std::min(task.begin + size, job.end);
      run.candidates += task.end - task.begin;
      lock.unlock();
      const Findings codes = run_task(std::move(task), *filter, cancel.get_token());
      lock.lock();
      if (is_first_time) run.codes.insert(run.codes.end(), codes.begin(), codes.end());
    } while (seconds_since(start) < seconds && !cancel.stop_requested());
  };
  std::vector<std::future<void>> threads;
  threads.reserve(set.workers.size());
  for (const Worker& worker : set.workers)
    threads.push_back(std::async(std::launch::async, work, worker.filter.get()));
  for (std::future<void>& thread : threads) {
    while (thread.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      if (stop != nullptr && *stop) cancel.request_stop();
    }
    thread.get();
  }
  run.seconds = seconds_since(start);
  std::ranges::sort(run.codes, {}, [](const Finding& code) {
    return std::pair(code.generator, code.goal.length);
  });
  return run;
}

std::size_t codes_agreed(const Task& job, TimedRun one, TimedRun other) {
  const std::uint64_t end = job.begin + std::min(one.candidates, other.candidates);
  const auto is_beyond = [&](const Finding& code) {
    return index_of(code.generator, job.spec.degree) >= end;
  };
  std::erase_if(one.codes, is_beyond);
  std::erase_if(other.codes, is_beyond);
  return one.codes == other.codes ? one.codes.size() : 0;
}

}  // namespace burstcode
