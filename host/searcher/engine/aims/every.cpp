// Every generator for one goal. Each is held until the frontier has passed it, so that the list
// comes out in order without being kept whole.
#include <algorithm>
#include <cmath>
#include <string>

#include "searcher/engine/task.h"

namespace burstcode {
namespace {

class Every final : public Collector {
 public:
  Every(const PassSpec& spec, bool is_saved)
      : goal_(spec.goals.front()), degree_(spec.degree), is_saved_(is_saved) {}

  void add(const Finding& finding) override { held_.push_back(finding); }
  [[nodiscard]] std::vector<Goal> open_goals(std::uint64_t /*begin*/) const override {
    return {goal_};
  }
  [[nodiscard]] bool is_full() const override { return held_.size() > most_held; }

  /// A batch in which few should survive may be larger, since a wall is slow on small ones.
  [[nodiscard]] std::uint64_t most_in_batch(double rarity) const override {
    constexpr double most_growth = 64;
    return static_cast<std::uint64_t>(std::clamp(std::exp(rarity) / most_growth, 1.0, most_growth) *
                                      most_held);
  }

  Findings take_news(std::uint64_t frontier) override {
    const auto later = std::partition(held_.begin(), held_.end(), [&](const Finding& finding) {
      return index_of(finding.generator, degree_) < frontier;
    });
    Findings ready(held_.begin(), later);
    held_.erase(held_.begin(), later);
    std::ranges::sort(ready, {}, &Finding::generator);
    if (is_saved_) given_.insert(given_.end(), ready.begin(), ready.end());
    if (is_saved_ && given_.size() + held_.size() > most_saved) {
      throw RunError("a checkpoint holds at most " + std::to_string(most_saved) +
                     " generators, and this list is longer; run it without one");
    }
    return ready;
  }

  [[nodiscard]] Findings result(std::uint64_t /*frontier*/) const override { return {}; }

  [[nodiscard]] Findings saved() const override {
    Findings all = given_;
    all.insert(all.end(), held_.begin(), held_.end());
    return all;
  }

 private:
  static constexpr std::size_t most_held = std::size_t{1} << 17;
  static constexpr std::size_t most_saved = 250'000;

  Goal goal_;
  int degree_;
  bool is_saved_;
  Findings held_;
  Findings given_;  ///< A resumed run must print the whole list again, so a checkpoint has these.
};

}  // namespace

const Aim Aim::every = {.name = "every",
                        .wants_reversals = true,
                        .make_collector = collector_of<Every>,
                        .verify = verify_for_goals};

}  // namespace burstcode
