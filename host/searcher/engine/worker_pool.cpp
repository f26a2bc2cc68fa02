// The worker's loop. Each worker sizes its next batch by the time of its last, so that fast and
// slow workers can share a pass, and none keeps the others waiting long at its end.
#include <algorithm>
#include <chrono>
#include <cmath>

#include "searcher/engine/task.h"
#include "searcher/engine/workers.h"
#include "searcher/filter/cost_estimate.h"

namespace burstcode {
namespace {

constexpr double least_work = 1 << 20;

/// How long a batch should take. One with many goals gets more time, since each goal has its own
/// list for the wrap test, and short lists leave most of a vector empty.
double seconds_for(const Worker& worker, const Task& task) {
  constexpr double for_each_goal = 0.0004;
  constexpr double longest = 0.25;
  return std::max(worker.batch_seconds,
                  std::min(for_each_goal * static_cast<double>(task.spec.goals.size()), longest));
}

/// How many times longer than usual a batch should be. At its end, a wall's lanes idle until the
/// last candidate has failed, and that should stay near a tenth of the time. But a stop loses the
/// batches in hand, so a long batch lets that share grow to a half.
double batch_scale(const Worker& worker, const PassSpec& spec) {
  constexpr double idle_steps_in_a_batch = 50'000;
  const CostEstimate cost(Method::lattice, spec.burst, spec.degree, spec.conditions.detect);
  const double steps = std::ldexp(cost.longest_steps(spec.goals.back().length),
                                  worker.looks_up_in_lanes ? spec.burst - 3 : 0);
  const double ideal = steps / idle_steps_in_a_batch;
  return std::max(std::clamp(ideal, 1.0, worker.long_batch_seconds / worker.batch_seconds),
                  ideal / 5);
}

void work(const std::stop_token& leave, const Worker& worker, TaskSource& source) {
  double budget = least_work;
  while (const auto assignment = source.take(budget, leave)) {
    const auto& [task, cancel] = *assignment;
    const auto start = std::chrono::steady_clock::now();
    std::vector<Finding> findings = run_task(task, *worker.filter, cancel);
    if (cancel.stop_requested()) continue;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    source.give({.pass = task.pass,
                 .begin = task.begin,
                 .end = task.end,
                 .work = task.work,
                 .findings = std::move(findings)});

    // A batch far under the budget is mostly overhead, and says little about the rate.
    const double scale = batch_scale(worker, task.spec);
    const double seconds = std::max(seconds_for(worker, task), scale * worker.batch_seconds);
    if (task.work < budget / 2 && took.count() < seconds) continue;
    const double fitting = task.work * seconds / std::max(took.count(), 1e-6);
    budget = std::clamp(std::min(fitting, 2 * budget), least_work, scale * worker.most_work);
  }
}

}  // namespace

WorkerPool::WorkerPool(WorkerSet set, TaskSource& source) : set_(std::move(set)) {
  for (const Worker& worker : set_.workers) {
    threads_.emplace_back([&worker, &source](const std::stop_token& leave) {
      try {
        work(leave, worker, source);
      } catch (const std::exception& error) {
        source.fail(error);
      }
    });
  }
}

void WorkerPool::keep_only(int count) {
  for (auto at = static_cast<std::size_t>(count); at < threads_.size(); ++at)
    threads_[at].request_stop();
}

void WorkerPool::join() {
  for (std::jthread& thread : threads_) thread.join();
}

}  // namespace burstcode
