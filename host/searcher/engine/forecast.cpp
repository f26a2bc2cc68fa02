// A goal's codes are taken to come at random, at the rate that its rarity gives. So the chance that
// it is still open falls exponentially with the candidates that have been tried on it.
#include "searcher/engine/forecast.h"

#include <algorithm>
#include <cmath>

#include "burstcode/code.h"
#include "common/conditions.h"

namespace burstcode {
namespace {

class Forecaster {
 public:
  explicit Forecaster(const Pass& pass)
      : pass_(pass),
        spec_(pass.spec()),
        all_(std::ldexp(1.0, spec_.degree - 1)),
        start_(static_cast<double>(pass.frontier())),
        goals_(pass.open_goals()) {
    // The model knows nothing of how often a candidate is cyclic.
    const bool closes = (spec_.aim->ends_at_first || spec_.aim->scan != nullptr) &&
                        passes_to_multiples(spec_.conditions);
    for (const Goal goal : goals_) {
      const double rate = std::exp(-pass.cost().rarity(goal));
      chances_.push_back({.rate = closes ? rate : 0,
                          .first = std::max(start_, static_cast<double>(pass.first_useful(goal))),
                          .verification = pass.cost().verification(goal)});
      if (spec_.aim == &Aim::every) listing_work_ = rate * chances_.back().verification;
    }
  }

  std::vector<ForecastRange> run(std::optional<std::uint64_t> until) {
    const bool ends_sooner = pass_.needed() < candidate_count(spec_.degree);
    const double last = until         ? static_cast<double>(*until)
                        : ends_sooner ? static_cast<double>(pass_.needed())
                                      : all_;
    std::vector<ForecastRange> ranges;
    for (double begin = start_; begin < last && !goals_.empty();) {
      // Goals close ever more slowly, so the ranges double.
      const double size = std::max({256.0, std::min(begin - start_, all_ / 8), begin / 1e15});
      ForecastRange range{.begin = begin,
                          .end = std::min(begin + size, last),
                          .goals = {},
                          .work_for_each = 0,
                          .candidates = 0,
                          .work = 0};
      const double running = fill(range, until.has_value());
      ranges.push_back(range);
      if (running < 0.01) break;
      begin = range.end;
    }
    return ranges;
  }

 private:
  struct Chance {
    double rate;   ///< Of codes among candidates.
    double first;  ///< The index from which it is tried.
    double verification;
  };

  /// The candidates between two indices, less the reversals that are left out.
  [[nodiscard]] double tried(double begin, double end) const {
    if (end <= begin) return 0;
    return (end - begin) * (spec_.wants_reversals() ? 1 : 1 - (begin + end) / 2 / all_);
  }

  [[nodiscard]] double open_at(const Chance& chance, double index) const {
    return std::exp(-chance.rate * tried(chance.first, index));
  }

  /// Returns the chance that the pass is still running in it.
  double fill(ForecastRange& range, bool is_certain) const {
    const double middle = (range.begin + range.end) / 2;
    std::vector<double> open;
    double all_closed = 1;
    for (const Chance& chance : chances_) {
      open.push_back(open_at(chance, middle));
      all_closed *= 1 - open.back();
      range.work +=
          chance.verification * (open_at(chance, range.begin) - open_at(chance, range.end));
    }
    double running = is_certain ? 1 : 1 - all_closed;
    // If it is running at all, its likeliest goal is open.
    const double likely = std::ranges::max(open) / 2;
    for (std::size_t at = 0; at < goals_.size(); ++at) {
      if (open[at] >= likely && chances_[at].first <= middle) range.goals.push_back(goals_[at]);
    }
    if (!spec_.aim->keeps_its_goals) {
      range.goals = {goal_to_beat(middle)};
      if (range.goals[0].length == spec_.max_n && !is_certain) running = 0;
    }
    const double size = range.end - range.begin;
    if (!range.goals.empty()) {
      range.work_for_each =
          (pass_.work_for_each(range.goals) + listing_work_ + work_on_lengths(range.goals[0])) *
          tried(range.begin, range.end) / size;
    }
    range.candidates = running * size;
    range.work += range.candidates * range.work_for_each;
    return running;
  }

  /// In a search for the longest block with a wrap, the verifier tries that wrap at each length
  /// that a candidate reaches, until it holds. For a cyclic one, each is walked to its end.
  [[nodiscard]] double work_on_lengths(Goal goal) const {
    if (spec_.aim->keeps_its_goals) return 0;
    const CostEstimate& cost = pass_.cost();
    if (spec_.conditions.cyclic) return 1000 + 32 * cost.mean_steps(spec_.max_n);
    if (goal.wrap == 1) return 0;
    const double lengths = cost.chance_to_reach(goal.length + lengths_with_wrap) *
                           std::min<double>(1 / cost.hazard(), spec_.max_n - goal.length);
    const double wrap_rarity = cost.rarity(goal) - cost.rarity({goal.length, 1});
    return lengths * cost.verification(goal) * goal.wrap / (1 + wrap_rarity) / 4;
  }

  /// The longest block that the candidates up to an index will probably have given.
  [[nodiscard]] Goal goal_to_beat(double index) const {
    Goal goal = goals_.front();
    if (!passes_to_multiples(spec_.conditions)) return goal;
    const double luck = std::log(std::max(tried(static_cast<double>(pass_.first()), index), 1.0));
    for (int stride = max_length / 2; stride > 0; stride /= 2) {
      const Goal longer{goal.length + stride, goal.wrap};
      if (longer.length <= spec_.max_n && pass_.cost().rarity(longer) <= luck) goal = longer;
    }
    return goal;
  }

  const Pass& pass_;
  const PassSpec& spec_;
  double all_;
  double start_;
  std::vector<Goal> goals_;
  std::vector<Chance> chances_;
  double listing_work_ = 0;  ///< For a candidate, where every code is verified.
};

double total_work(const std::vector<ForecastRange>& ranges) {
  double work = 0;
  for (const ForecastRange& range : ranges) work += range.work;
  return work;
}

}  // namespace

std::vector<ForecastRange> forecast_ranges(const Pass& pass, std::optional<std::uint64_t> until) {
  return Forecaster(pass).run(until);
}

double work_left(const Pass& pass) {
  return total_work(forecast_ranges(pass));
}

double work_of(const PassSpec& spec, Method method, std::optional<std::uint64_t> until) {
  return total_work(forecast_ranges(Pass({spec, {}, {}}, method, false), until));
}

}  // namespace burstcode
