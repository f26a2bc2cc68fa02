// Runs the filter, and then the verifier on as few of its survivors as the task's aim allows.
#include <algorithm>
#include <bit>

#include "searcher/engine/task.h"

namespace burstcode {
namespace {

/// The filter stops early after this many survivors. By then some goal has surely been filled, and
/// the rest of the batch can be filtered for harder goals.
constexpr std::size_t enough_survivors = 1024;

/// A survivor is stale if it was filtered for a wrap that has since been filled. After this many,
/// filtering again for the next wrap is cheaper than verifying them.
constexpr int most_stale_survivors = 32;

/// Raises each goal to its least open wrap, and drops those that have none.
void narrow_goals(Task& task) {
  std::vector<Goal>& goals = task.spec.goals;
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    goals[goal].wrap = task.open_wraps[goal] == 0 ? 0 : std::countr_zero(task.open_wraps[goal]);
  }
  std::erase_if(goals, [](Goal goal) { return goal.wrap == 0; });
  std::erase(task.open_wraps, 0);
}

}  // namespace

ScanProgress watching(const std::stop_token& cancel) {
  return ScanProgress::cancelled_if([&cancel] { return cancel.stop_requested(); });
}

/// Survivors ascend, so the first that passes for a goal is the smallest of the batch.
bool verify_for_goals(Task& task, const std::vector<Survivor>& survivors,
                      const std::stop_token& cancel, std::vector<Finding>& findings) {
  const ScanProgress progress = watching(cancel);
  bool all_seen = true;
  std::vector<int> stale(task.open_wraps.size());
  for (const auto& [goal, generator] : survivors) {
    std::uint64_t& open = task.open_wraps[goal];
    if (open == 0 || cancel.stop_requested()) continue;
    const Goal least{task.spec.goals[goal].length, std::countr_zero(open)};
    if (least.wrap > task.spec.goals[goal].wrap) {
      all_seen = all_seen && stale[goal] < most_stale_survivors;
      if (++stale[goal] > most_stale_survivors || !fills(task.spec, generator, least, progress))
        continue;
    }
    // The widest wrap is tried first. The verifier rejects quickly but accepts slowly, and one
    // acceptance covers every smaller wrap.
    bool passed = false;
    for (std::uint64_t wraps = open; wraps != 0; wraps -= std::bit_floor(wraps)) {
      const Goal tried{least.length, degree(wraps)};
      passed = passed || (stale[goal] > 0 && tried == least) ||
               fills(task.spec, generator, tried, progress);
      if (!passed) continue;
      findings.push_back({generator, tried});
      if (task.spec.aim->ends_at_first) open -= std::bit_floor(wraps);
    }
  }
  return all_seen;
}

std::vector<Finding> run_task(Task task, Filter& filter, const std::stop_token& cancel) try {
  if (task.spec.aim->scan != nullptr) return task.spec.aim->scan(task, cancel);
  std::vector<Finding> findings;
  while (task.begin < task.end && !task.spec.goals.empty() && !cancel.stop_requested()) {
    const FilterResult result =
        filter.run_until(batch_for(task.spec, task.begin, task.end), enough_survivors, cancel);
    if (task.spec.aim->verify(task, result.survivors, cancel, findings)) task.begin = result.end;
    narrow_goals(task);
  }
  return findings;
} catch (const ScanCancelled&) {
  return {};
}

}  // namespace burstcode
