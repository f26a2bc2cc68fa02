// The best generator for one goal by some score. Workers score their own survivors, and each batch
// comes back as one finding: its best, with a count of those that were compared.
#include <algorithm>
#include <tuple>
#include <utility>

#include "common/conditions.h"
#include "common/distance/scattered.h"
#include "searcher/engine/task.h"
#include "searcher/filter/cost_estimate.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode {

Score score_of(const PassSpec& spec, Polynomial generator, Score to_beat,
               const ScanProgress& progress) {
  if (spec.aim == &Aim::sparsest) return {static_cast<std::uint64_t>(weight_of(generator)), 0};
  if (spec.aim != &Aim::safest) return unscored;
  const Goal goal = spec.goals.front();
  const SentCode code{{generator, {goal.length, spec.burst, goal.wrap}}};
  StepBudget unbounded(progress);
  const auto wrong = [&](int errors, std::uint64_t enough) {
    const Scattered counts = count_scattered(code, errors, unbounded, enough);
    return static_cast<std::uint64_t>(counts.miscorrected + counts.undetected);
  };
  const std::uint64_t pairs = wrong(2, to_beat[0]);
  if (pairs > to_beat[0] || !ranks_by_three_bits(spec)) return {pairs, 0};
  return {pairs, wrong(3, pairs == to_beat[0] ? to_beat[1] : UINT64_MAX)};
}

namespace {

void merge_into(Finding& best, const Finding& other) {
  const std::uint64_t ranked = best.ranked + other.ranked;
  if (std::tie(other.score, other.generator) < std::tie(best.score, best.generator)) best = other;
  best.ranked = ranked;
}

class Ranked final : public Collector {
 public:
  Ranked(PassSpec spec, bool /*is_saved*/) : spec_(std::move(spec)) {}

  /// A checkpoint keeps no scores.
  void add(const Finding& finding) override {
    Finding scored = finding;
    if (scored.score == unscored) scored.score = score_of(spec_, scored.generator, to_beat(), {});
    best_.empty() ? best_.push_back(scored) : merge_into(best_.front(), scored);
  }

  [[nodiscard]] std::vector<Goal> open_goals(std::uint64_t /*begin*/) const override {
    return spec_.goals;
  }
  [[nodiscard]] Score to_beat() const override {
    return best_.empty() ? unscored : best_.front().score;
  }
  [[nodiscard]] Findings result(std::uint64_t /*frontier*/) const override { return best_; }
  [[nodiscard]] Findings saved() const override { return best_; }

 private:
  PassSpec spec_;
  Findings best_;
};

/// The verifier would take longer than the scores. So where every filter passes only good codes, a
/// survivor is verified only if it may take the lead.
bool verify_and_rank(Task& task, const std::vector<Survivor>& survivors,
                     const std::stop_token& cancel, Findings& findings) {
  const PassSpec& spec = task.spec;
  const Goal goal = spec.goals.front();
  const ScanProgress progress = watching(cancel);
  Conditions unfiltered = spec.conditions;
  const bool detects = std::exchange(unfiltered.detect, 0) != 0;
  const bool is_exact = goal.wrap == 1 || (spec.degree <= max_narrow_degree &&
                                           goal.wrap <= max_gray_wrap && !detects);
  for (const Survivor& survivor : survivors) {
    if (cancel.stop_requested()) break;
    const Polynomial generator = survivor.generator;
    if (is_exact
            ? !faults_of({generator, {goal.length, spec.burst, goal.wrap}}, unfiltered, progress)
                   .empty()
            : !fills(spec, generator, goal, progress))
      continue;
    // A reversal has the same score and is greater, so it is ranked too without being tried.
    const Finding finding{generator, goal, score_of(spec, generator, task.to_beat, progress),
                          spec.sample || generator == reversed(generator) ? 1U : 2U};
    // Survivors ascend, so one that only ties with this batch's best cannot replace it.
    const bool may_lead = finding.score <= task.to_beat &&
                          (findings.empty() || finding.score < findings.front().score);
    if (is_exact && may_lead &&
        !fills({.burst = spec.burst,
                .degree = spec.degree,
                .conditions = {.detect = spec.conditions.detect}},
               generator, goal, progress))
      throw WrongAnswer("a filter passed " + to_hex(generator) + ", which fails the verifier");
    findings.empty() ? findings.push_back(finding) : merge_into(findings.front(), finding);
    task.to_beat = std::min(task.to_beat, finding.score);
  }
  return true;
}

double scoring_work(const PassSpec& spec) {
  const Goal goal = spec.goals.front();
  const double survivors = std::exp(
      -CostEstimate(Method::lattice, spec.burst, spec.degree, spec.conditions).rarity(goal));
  if (spec.aim == &Aim::sparsest) return 50 * survivors;
  const SentCode code{{Polynomial{1} << spec.degree, {goal.length, spec.burst, goal.wrap}}};
  const double ties = std::exp(-rarity_of(code.code.cell, spec.degree, {.detect_errors = 2}));
  return survivors * (scattered_steps(code, 2) +
                      (ranks_by_three_bits(spec) ? ties * scattered_steps(code, 3) / 8 : 0));
}

}  // namespace

const Aim Aim::safest = {.name = "safest",
                         .make_collector = collector_of<Ranked>,
                         .verify = verify_and_rank,
                         .more_work = scoring_work};

const Aim Aim::sparsest = {.name = "sparsest",
                           .make_collector = collector_of<Ranked>,
                           .verify = verify_and_rank,
                           .more_work = scoring_work};

}  // namespace burstcode
