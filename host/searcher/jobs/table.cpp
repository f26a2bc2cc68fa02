// A whole table, as one pass for each burst and degree.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <tuple>

#include "burstcode/errors.h"
#include "burstcode/search.h"
#include "common/table_shape.h"
#include "searcher/engine/session.h"
#include "searcher/jobs/parts.h"

namespace burstcode {
namespace {

/// For each burst, its goals by ascending length, and then wrap.
using GoalsByBurst = std::map<int, std::vector<Goal>>;

std::vector<Goal> goals_of(int burst, Range guards) {
  std::vector<Goal> goals;
  for (auto length = std::max<std::int64_t>(guards.first, 2 * std::int64_t{burst}) + 1;
       length <= guards.last + burst; ++length) {
    for (int wrap = 1; wrap <= burst; ++wrap) {
      const std::int64_t guard = length - wrap;
      if (guard >= guards.first && guard <= guards.last)
        goals.push_back({static_cast<int>(length), wrap});
    }
  }
  return goals;
}

bool is_possible(Goal goal, int burst, int degree) {
  return goal.length > degree && least_check_bits({goal.length, burst, goal.wrap}) <= degree;
}

/// The pass for the open goals that no bound keeps from this degree.
PassSpec pass_for(int burst, int degree, const std::vector<Goal>& open) {
  PassSpec spec{.burst = burst, .degree = degree, .aim = &Aim::smallest};
  std::copy_if(open.begin(), open.end(), std::back_inserter(spec.goals),
               [&](Goal goal) { return is_possible(goal, burst, degree); });
  return spec;
}

/// The table's passes from this one on, if each cell is filled at the degree where that is likely.
std::vector<PassSpec> likely_passes(const std::shared_ptr<const GoalsByBurst>& all, int first_burst,
                                    int degree, std::vector<Goal> open) {
  std::vector<PassSpec> passes;
  for (const auto& entry : *all) {
    const int burst = entry.first;
    if (burst < first_burst) continue;
    if (burst > first_burst) {
      degree = 2 * burst;
      open = entry.second;
    }
    for (; degree <= max_proof_degree && !open.empty(); ++degree) {
      const PassSpec spec = pass_for(burst, degree, open);
      if (spec.goals.empty()) continue;
      passes.push_back(spec);
      const CostEstimate cost(Method::lattice, burst, degree);
      std::erase_if(open, [&](Goal goal) {
        return is_possible(goal, burst, degree) && cost.likely_filled(goal);
      });
    }
  }
  return passes;
}

/// False if the search was stopped.
bool fill_burst(Session& session, const std::shared_ptr<const GoalsByBurst>& all, int burst,
                Table& table) {
  std::vector<Goal> open = all->at(burst);
  for (int degree = 2 * burst; !open.empty(); ++degree) {
    if (degree > max_proof_degree) {
      throw RunError(fmt::format("burst {} at length {} needs more than the limit of {} check bits",
                                 burst, open.front().length, max_proof_degree));
    }
    const PassSpec spec = pass_for(burst, degree, open);
    if (spec.goals.empty()) continue;
    session.expect(std::bind_front(likely_passes, all, burst, degree, open));
    const PassResult result = session.run(spec);
    // Findings come in the order of the goals.
    auto found = result.findings.begin();
    std::vector<Goal> still_open;
    for (const Goal goal : open) {
      if (found != result.findings.end() && found->goal == goal) {
        table.rows.push_back({code_of(*found++, burst)});
      } else {
        still_open.push_back(goal);
      }
    }
    if (!result.complete) return false;
    open = std::move(still_open);
  }
  return true;
}

Job job_of(Range bursts, Range guards) {
  const auto text_of = [](Range range) { return fmt::format("{}..{}", range.first, range.last); };
  return Job{"table"}.with("burst", text_of(bursts)).with("guard", text_of(guards));
}

void fill_goals(Session& session, GoalsByBurst goals, Table& table) {
  const auto all = std::make_shared<const GoalsByBurst>(std::move(goals));
  table.complete = true;
  for (const auto& [burst, unused] : *all)
    table.complete = table.complete && fill_burst(session, all, burst, table);
}

Table fill_table(Session& session, Range bursts, Range guards) {
  GoalsByBurst goals;
  for (auto burst = static_cast<int>(bursts.first); burst <= bursts.last; ++burst)
    goals[burst] = goals_of(burst, guards);
  Table result{bursts, guards, {}, true};
  fill_goals(session, std::move(goals), result);
  arrange(result);
  return result;
}

/// Looks for a code with a shorter guard and a higher rate than the row's best. One whose block is
/// longer than the guard would be in the row already, with a smaller wrap. So only shorter blocks
/// are tried, with no wrap and with fewer check bits than any in the row.
void seek_shorter(Session& session, Best& result, Ties ties) {
  const std::vector<Row>& rows = result.table.rows;
  Code leader = std::ranges::find_if(rows, &Row::best)->code;
  const int burst = leader.cell.burst;
  session.expect([] { return std::vector<PassSpec>(); });
  for (int degree = 2 * burst; degree < rows.front().code.check_bits(); ++degree) {
    // A tie with a code that was found here, at a lower degree, would be a longer block.
    const int tie = ties == Ties::count && !result.better ? 1 : 0;
    const Cell shortest{(degree * leader.cell.length - tie) / leader.check_bits() + 1, burst, 1};
    if (shortest.length > result.table.guards.last || least_check_bits(shortest) > degree) continue;
    const PassResult pass = session.run(
        {.burst = burst, .degree = degree, .aim = &Aim::longest, .goals = {goal_of(shortest)}});
    if (!pass.findings.empty()) result.better = leader = code_of(pass.findings.back(), burst);
    result.table.complete = pass.complete;
    if (!pass.complete) return;
  }
}

}  // namespace

Table table(Range bursts, Range guards, const SearchOptions& options) {
  validate_table(bursts, guards);
  Session session(job_of(bursts, guards), options);
  Table result = fill_table(session, bursts, guards);
  session.finish();
  return result;
}

Table fill_cells(const std::vector<Cell>& cells, const SearchOptions& options) {
  std::set<std::tuple<int, int, int>> sorted;
  for (const Cell& cell : cells) {
    if (cell.length > 2 * std::int64_t{cell.burst})
      sorted.emplace(cell.burst, cell.length, cell.wrap);
  }
  GoalsByBurst goals;
  std::string listing;
  for (const auto& [burst, length, wrap] : sorted) {
    goals[burst].push_back({length, wrap});
    listing += fmt::format("{},{},{};", burst, length, wrap);
  }
  Session session(Job{"verify"}.with("optimal", fmt::format("(sizes {})", checksum_of(listing))),
                  options);
  Table result;
  fill_goals(session, std::move(goals), result);
  session.finish();
  return result;
}

Best best_in(Session& session, int burst, std::int64_t guard, Ties ties) {
  Best result{fill_table(session, {burst, burst}, {guard, guard}), {}};
  if (result.table.complete && !result.table.rows.empty()) seek_shorter(session, result, ties);
  return result;
}

Best best(int burst, std::int64_t guard, const SearchOptions& options) {
  validate_table({burst, burst}, {guard, guard});
  Session session(job_of({burst, burst}, {guard, guard}), options);
  Best result = best_in(session, burst, guard, Ties::ignored);
  session.finish();
  return result;
}

}  // namespace burstcode
