// Runs the filter, and then the verifier on as few of its survivors as the task's aim allows.
#include "search/engine/run_task.h"

#include <algorithm>
#include <bit>

#include "burstcode/code.h"
#include "math/reach.h"

namespace burstcode {
namespace {

/// The filter stops early after this many survivors. By then some cell has surely been filled, and
/// the rest of the batch can be filtered for harder goals.
constexpr std::size_t enough_survivors = 1024;

/// A survivor is stale if it was filtered for a wrap that has since been filled. After this many,
/// filtering again for the next wrap is cheaper than verifying them.
constexpr int most_stale_survivors = 32;

/// The verifier takes seconds for the longest blocks, which a stop or a time limit must not wait
/// for.
ScanProgress watching(const std::stop_token& cancel) {
  return ScanProgress::cancelled_if([&cancel] { return cancel.stop_requested(); });
}

/// Verifies the survivors for the open cells. They ascend, so the first that passes for a cell is
/// the batch's smallest. Returns false if stale ones were skipped, and the same candidates must
/// then be filtered again.
bool settle_cells(Task& task, const std::vector<Survivor>& survivors, const std::stop_token& cancel,
                  std::vector<Finding>& findings) {
  const ScanProgress progress = watching(cancel);
  bool all_seen = true;
  std::vector<int> stale(task.open_wraps.size());
  for (const auto& [goal, generator] : survivors) {
    std::uint64_t& open = task.open_wraps[goal];
    if (open == 0 || cancel.stop_requested()) continue;
    const Goal least{task.spec.cells[goal].length, std::countr_zero(open)};
    if (least.wrap > task.spec.cells[goal].wrap) {
      all_seen = all_seen && stale[goal] < most_stale_survivors;
      if (++stale[goal] > most_stale_survivors || !fills(task.spec, generator, least, progress))
        continue;
    }
    // The widest wrap is tried first. The verifier rejects quickly but accepts slowly, and one
    // acceptance covers every smaller wrap.
    bool passed = false;
    for (std::uint64_t wraps = open; wraps != 0; wraps -= std::bit_floor(wraps)) {
      const Goal cell{least.length, degree(wraps)};
      passed = passed || (stale[goal] > 0 && cell == least) ||
               fills(task.spec, generator, cell, progress);
      if (!passed) continue;
      findings.push_back({generator, cell});
      if (task.spec.aim == Aim::smallest) open -= std::bit_floor(wraps);
    }
  }
  return all_seen;
}

/// Finds the survivors that beat the longest block so far. A wrap can fail at one length and hold
/// at a longer one, so each length is tried, from the reach down.
void settle_longest(const Task& task, const std::vector<Survivor>& survivors,
                    const std::stop_token& cancel, std::vector<Finding>& findings) {
  std::vector<Polynomial> generators;
  generators.reserve(survivors.size());
  for (const Survivor& survivor : survivors) generators.push_back(survivor.generator);
  std::sort(generators.begin(), generators.end());
  generators.erase(std::unique(generators.begin(), generators.end()), generators.end());

  const ScanProgress progress = watching(cancel);
  const int wrap = degree(task.open_wraps.front());
  int shortest =
      findings.empty() ? task.spec.cells.front().length : findings.back().cell.length + 1;
  for (const Polynomial generator : generators) {
    if (shortest > max_length || cancel.stop_requested()) break;
    const PassSpec& spec = task.spec;
    const auto limit =
        static_cast<int>(spec.detect == 0 ? reach_of(generator, spec.burst, max_length, progress)
                                          : detecting_reach_of(generator, spec.burst, spec.detect,
                                                               max_length, progress));
    for (int length = limit; length >= shortest && !cancel.stop_requested(); --length) {
      if (!fills(task.spec, generator, {length, wrap}, progress)) continue;
      findings.push_back({generator, {length, wrap}});
      shortest = length + 1;
    }
  }
}

/// Raises each goal to its least open wrap, and drops those that have none.
void narrow_goals(Task& task) {
  std::vector<Goal>& goals = task.spec.cells;
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    goals[goal].wrap = task.open_wraps[goal] == 0 ? 0 : std::countr_zero(task.open_wraps[goal]);
  }
  std::erase_if(goals, [](Goal goal) { return goal.wrap == 0; });
  std::erase(task.open_wraps, 0);
}

}  // namespace

std::vector<Finding> run_task(Task task, Filter& filter, const std::stop_token& cancel) try {
  std::vector<Finding> findings;
  while (task.begin < task.end && !task.spec.cells.empty() && !cancel.stop_requested()) {
    const FilterResult result =
        filter.run_until(batch_for(task.spec, task.begin, task.end), enough_survivors, cancel);
    if (task.spec.aim == Aim::longest) {
      settle_longest(task, result.survivors, cancel, findings);
      task.begin = result.end;
    } else if (settle_cells(task, result.survivors, cancel, findings)) {
      task.begin = result.end;
    }
    narrow_goals(task);
  }
  return findings;
} catch (const ScanCancelled&) {
  return {};
}

}  // namespace burstcode
