// The smallest generator for each goal. It is proved smallest once the frontier has reached it.
#include <algorithm>
#include <tuple>

#include "common/math/candidate.h"
#include "searcher/engine/task.h"

namespace burstcode {
namespace {

class Smallest final : public Collector {
 public:
  Smallest(const PassSpec& spec, bool /*is_saved*/) : spec_(spec), smallest_(spec.goals.size()) {}

  void add(const Finding& finding) override {
    const auto order = [](Goal goal) { return std::tuple(goal.length, goal.wrap); };
    const auto goal = std::ranges::lower_bound(spec_.goals, order(finding.goal), {}, order);
    if (goal == spec_.goals.end() || *goal != finding.goal)
      throw RunError("a generator came back for a cell that was not asked for");
    Polynomial& smallest = smallest_[goal - spec_.goals.begin()];
    if (smallest == 0 || finding.generator < smallest) smallest = finding.generator;
  }

  [[nodiscard]] std::uint64_t needed() const override {
    std::uint64_t furthest = 0;
    for (std::size_t at = 0; at < smallest_.size() && furthest != UINT64_MAX; ++at)
      furthest = std::max(furthest, index_at(at));
    return furthest;
  }

  [[nodiscard]] std::vector<Goal> open_goals(std::uint64_t begin) const override {
    std::vector<Goal> goals;
    for (std::size_t at = 0; at < smallest_.size(); ++at) {
      if (index_at(at) > begin) goals.push_back(spec_.goals[at]);
    }
    return goals;
  }

  [[nodiscard]] std::uint64_t first_useful(Goal goal) const override {
    return least_index(spec_.burst, spec_.degree, goal);
  }

  [[nodiscard]] Findings result(std::uint64_t frontier) const override {
    Findings findings;
    for (std::size_t at = 0; at < smallest_.size(); ++at) {
      if (index_at(at) <= frontier) findings.push_back({smallest_[at], spec_.goals[at]});
    }
    return findings;
  }

  [[nodiscard]] Findings saved() const override { return result(UINT64_MAX - 1); }

 private:
  [[nodiscard]] std::uint64_t index_at(std::size_t at) const {
    return smallest_[at] == 0 ? UINT64_MAX : index_of(smallest_[at], spec_.degree);
  }

  PassSpec spec_;
  std::vector<Polynomial> smallest_;  ///< For each goal; 0 while there is none.
};

}  // namespace

const Aim Aim::smallest = {.name = "smallest",
                           .ends_at_first = true,
                           .make_collector = collector_of<Smallest>,
                           .verify = verify_for_goals};

}  // namespace burstcode
