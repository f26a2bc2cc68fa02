// What the four kinds of design share while they run: the session, and the best code so far.
#pragma once

#include <limits>
#include <optional>

#include "searcher/engine/session.h"
#include "tools/design/steps.h"

namespace burstcode {

/// About what one core does in a second, in the units of cost_estimate.h.
inline constexpr double work_a_core_second = 1e9;

/// A design that is not asked for a proof ends after this. It decides users' answers.
inline constexpr double design_work = 20 * work_a_core_second;

/// How a step ended. Exactly one of these is set.
struct Outcome {
  std::optional<Code> code{};
  std::optional<Refutation> refuted{};
  std::optional<Unfinished> unfinished{};
};

class DesignRun {
 public:
  DesignRun(const DesignSteps& steps, const SearchOptions& options, OnCode on_improvement);

  /// Seeks the smallest generator for the step, and offers it.
  Outcome attempt(Step step);

  /// Runs a pass only so that a stop or a limit will leave some code. No proof rests on it.
  /// False if the pass was cut short.
  bool seek_fallback(const PassSpec& spec);

  /// Keeps the code, and tells the caller of it, if it beats all that were offered before.
  void offer(const Code& code);
  [[nodiscard]] const std::optional<Code>& leader() const { return leader_; }

  /// By whichever figure is sought. Of two equal rates, the shorter block is better.
  [[nodiscard]] bool beats(const Code& code, const std::optional<Code>& other) const;

  /// Whether a limit might come before the step has found its code.
  [[nodiscard]] bool is_pressed(Step step) const;

  /// Tells the session which passes the proof will probably take, and warns if those are too long.
  void expect(const std::vector<PassSpec>& passes);

  /// The time for so much work: at the pace of a pass that the time limit cut short, if it had one.
  [[nodiscard]] std::optional<double> seconds_for(double work, const PassResult& unfinished) const;

  Session session;

  /// The time limit once there is a code, which leaves some time to choose its generator.
  double seconds_with_code = std::numeric_limits<double>::infinity();

 private:
  const DesignSteps& steps_;
  OnCode on_improvement_;
  std::optional<Code> leader_;
};

// The four questions. Each starts from an easy code and improves on it, so that stopping early
// still leaves one. Its last step is the exhaustion that proves that code best.
Proof fewest_check_bits(const DesignSteps& steps, DesignRun& run, int burst);
Proof longest_burst(const DesignSteps& steps, DesignRun& run, int check_bits);
Proof longest_block(const DesignSteps& steps, DesignRun& run, Step step);
Proof highest_rate(const DesignSteps& steps, DesignRun& run, int burst, std::int64_t guard);

/// With all three figures given there is nothing to improve, and only the generator is chosen.
Proof given_size(const DesignSteps& steps, DesignRun& run, Step step);

/// Gives the result a model for its code. docs/codec.md says what that promises.
void add_model(DesignResult& result, const Code& code);

/// The best answer to the design's question among Fire's codes and their multiples, if the wrap and
/// all conditions but detection are ignored.
std::optional<Code> best_fire_code(const DesignSteps& steps);

}  // namespace burstcode
