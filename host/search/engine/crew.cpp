// The worker's loop, which sizes its batches by how long the last one took.
#include "search/engine/crew.h"

#include <algorithm>
#include <chrono>

#include "search/engine/perform.h"

namespace burstcode {
namespace {

constexpr double least_work = 1 << 20;

/// Each goal has its own list for the wrap test, and short lists leave most of a vector empty.
double seconds_for(const Station& station, const Batch& batch) {
  constexpr double for_each_goal = 0.0004;
  constexpr double longest = 0.25;
  return std::max(station.batch_seconds,
                  std::min(for_each_goal * static_cast<double>(batch.goals.size()), longest));
}

void work(const std::stop_token& leave, const Station& station, Dealer& dealer) {
  double budget = least_work;
  while (const auto assignment = dealer.take(budget, leave)) {
    const auto& [task, cancel] = *assignment;
    const auto start = std::chrono::steady_clock::now();
    std::vector<Finding> findings = perform(task, *station.filter, cancel);
    if (cancel.stop_requested()) continue;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    dealer.give({task.pass, task.batch.begin, task.batch.end, task.work, std::move(findings)});

    // A batch far under the budget is mostly overhead, and says little about the rate.
    const double seconds = seconds_for(station, task.batch);
    if (task.work < budget / 2 && took.count() < seconds) continue;
    const double fitting = task.work * seconds / std::max(took.count(), 1e-6);
    budget = std::clamp(std::min(fitting, 2 * budget), least_work, station.most_work);
  }
}

}  // namespace

Crew::Crew(Equipment equipment, Dealer& dealer) : equipment_(std::move(equipment)) {
  for (const Station& station : equipment_.stations) {
    workers_.emplace_back([&station, &dealer](const std::stop_token& leave) {
      try {
        work(leave, station, dealer);
      } catch (const std::exception& error) {
        dealer.fail(error.what());
      }
    });
  }
}

void Crew::join() {
  for (std::jthread& worker : workers_) worker.join();
}

}  // namespace burstcode
