// The longest block. The goal moves up as codes are found, so that ever fewer candidates survive.
#include <algorithm>
#include <utility>

#include "burstcode/code.h"
#include "common/conditions.h"
#include "common/verifier/span_scan.h"
#include "searcher/engine/task.h"
#include "searcher/lattice/math/reach.h"

namespace burstcode {
namespace {

class Longest final : public Collector {
 public:
  Longest(PassSpec spec, bool /*is_saved*/) : spec_(std::move(spec)) {}

  void add(const Finding& finding) override {
    const auto beats = [](const Finding& one, const Finding& other) {
      return one.generator <= other.generator && one.goal.length >= other.goal.length;
    };
    if (std::ranges::any_of(records_, [&](const Finding& old) { return beats(old, finding); }))
      return;
    std::erase_if(records_, [&](const Finding& old) { return beats(finding, old); });
    records_.insert(std::ranges::upper_bound(records_, finding.generator, {}, &Finding::generator),
                    finding);
  }

  [[nodiscard]] std::uint64_t needed() const override {
    if (records_.empty()) return UINT64_MAX;
    const Polynomial generator = records_.back().generator;
    const Goal goal = records_.back().goal;
    const Cell longer{goal.length + 1, spec_.burst, goal.wrap};
    const bool is_unbeatable =
        longer.length > spec_.max_n || excluding_bound(longer, spec_.degree, spec_.conditions);
    return is_unbeatable ? index_of(generator, spec_.degree) : UINT64_MAX;
  }

  /// The next few lengths have the wrap. The last has none, and so passes every candidate that
  /// might fill a longer one.
  [[nodiscard]] std::vector<Goal> open_goals(std::uint64_t begin) const override {
    Goal next = spec_.goals.front();
    if (!records_.empty()) {
      // A smaller generator wins a tie.
      const Polynomial generator = records_.back().generator;
      const Goal goal = records_.back().goal;
      next.length = goal.length + (index_of(generator, spec_.degree) > begin ? 0 : 1);
    }
    std::vector<Goal> goals;
    for (int ahead = 0; next.length <= spec_.max_n; ++ahead, ++next.length) {
      if (ahead == lengths_with_wrap) next.wrap = 1;
      goals.push_back(next);
      if (next.wrap == 1) break;
    }
    return goals;
  }

  Findings take_news(std::uint64_t /*frontier*/) override {
    if (records_.empty() || records_.back().goal.length <= told_) return {};
    told_ = records_.back().goal.length;
    return saved();
  }

  [[nodiscard]] Findings result(std::uint64_t /*frontier*/) const override { return records_; }
  [[nodiscard]] Findings saved() const override {
    return records_.empty() ? Findings() : Findings{records_.back()};
  }

 private:
  PassSpec spec_;
  Findings records_;
  int told_ = 0;
};

/// A wrap can fail at one length and hold at a longer one, so each length is tried, from the
/// generator's reach down to the longest block so far.
bool verify_for_longest(Task& task, const std::vector<Survivor>& survivors,
                        const std::stop_token& cancel, Findings& findings) {
  std::vector<Polynomial> generators;
  generators.reserve(survivors.size());
  for (const Survivor& survivor : survivors) generators.push_back(survivor.generator);
  std::sort(generators.begin(), generators.end());
  generators.erase(std::unique(generators.begin(), generators.end()), generators.end());

  const PassSpec& spec = task.spec;
  const bool cyclic = spec.conditions.cyclic;
  const int detect = spec.conditions.detect;
  const ScanProgress progress = watching(cancel);
  const int wrap = degree(task.open_wraps.front());
  int shortest = findings.empty() ? spec.goals.front().length : findings.back().goal.length + 1;
  for (const Polynomial generator : generators) {
    if (shortest > spec.max_n || cancel.stop_requested()) break;
    const Code at_shortest{generator, {shortest, spec.burst, 1}};
    if (!may_reach(at_shortest, spec.conditions, progress)) continue;
    auto reach = static_cast<int>(
        detect == 0 || cyclic
            ? reach_of(generator, spec.burst, spec.max_n, progress)
            : detecting_reach_of(generator, spec.burst, detect, spec.max_n, progress));
    if (!cyclic)
      reach = static_cast<int>(reach_meeting(at_shortest, reach, spec.conditions, progress));
    for (int length = reach; length >= shortest && !cancel.stop_requested(); --length) {
      // Most lengths fail by their wrap, and the conditions may be much slower to test than that.
      if ((wrap == 1 || holds_and_detects({generator, {length, spec.burst, wrap}}, 0, progress)) &&
          fills(spec, generator, {length, wrap}, progress)) {
        findings.push_back({generator, {length, wrap}});
        shortest = length + 1;
      }
      // A cyclic code's length is its period, and no reach is longer than that.
      if (cyclic) break;
    }
  }
  return true;
}

}  // namespace

const Aim Aim::longest = {.name = "longest",
                          .keeps_its_goals = false,
                          .make_collector = collector_of<Longest>,
                          .verify = verify_for_longest};

}  // namespace burstcode
