// What a pass collects. Each aim is one file in engine/aims, with a Collector of its own.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <stop_token>
#include <vector>

#include "common/math/scan_progress.h"
#include "searcher/filter/filter.h"

namespace burstcode {

struct PassSpec;
struct Task;

/// What a ranking compares, in order. Less is better.
using Score = std::array<std::uint64_t, 2>;
inline constexpr Score unscored = {UINT64_MAX, UINT64_MAX};

/// A generator that the verifier has passed for a goal.
struct Finding {
  Polynomial generator;
  Goal goal;
  Score score = unscored;
  std::uint64_t ranked = 1;  ///< In a ranking: how many generators it is the best of.

  bool operator==(const Finding&) const = default;
};

using Findings = std::vector<Finding>;

/// Keeps the findings of one pass, which come in any order, and says what is still worth trying.
/// A `frontier` is an index below which every candidate is done.
class Collector {
 public:
  virtual ~Collector() = default;

  virtual void add(const Finding& finding) = 0;

  /// No candidate from this index on can change the result.
  [[nodiscard]] virtual std::uint64_t needed() const { return UINT64_MAX; }

  /// The goals for which the candidates from `begin` on must be tried.
  [[nodiscard]] virtual std::vector<Goal> open_goals(std::uint64_t begin) const = 0;

  /// No candidate below this index can fill the goal.
  [[nodiscard]] virtual std::uint64_t first_useful(Goal /*goal*/) const { return 0; }

  /// These two bound its memory. About one candidate in e^rarity will be a finding.
  [[nodiscard]] virtual std::uint64_t most_in_batch(double /*rarity*/) const { return UINT64_MAX; }
  [[nodiscard]] virtual bool is_full() const { return false; }

  /// A generator with a worse score cannot win, so a worker need not finish scoring it.
  [[nodiscard]] virtual Score to_beat() const { return unscored; }

  /// What the caller of the search should hear of now. Each finding is given only once.
  virtual Findings take_news(std::uint64_t /*frontier*/) { return {}; }

  [[nodiscard]] virtual Findings result(std::uint64_t frontier) const = 0;

  /// What a checkpoint must hold, so that adding it to a new collector gives the same result.
  [[nodiscard]] virtual Findings saved() const = 0;
};

struct Aim {
  static const Aim smallest;  ///< For each goal, the smallest generator.
  static const Aim every;     ///< For one goal, every generator. They come as news, in order.

  /// From one goal's length up, each generator whose block is longer than that of any smaller one.
  /// The last is the best. A pass that is resumed may lack the others.
  static const Aim longest;
  static const Aim safest;    ///< For one goal, the best by Prefer::safest, as one finding.
  static const Aim sparsest;  ///< Likewise.
  /// For one goal, the first generator in an order of its own: by its terms, and then by its value.
  static const Aim by_terms;

  const char* name;  ///< In checkpoints.
  bool wants_reversals = false;
  bool ends_at_first = false;   ///< Whether a goal is closed by its first generator.
  bool keeps_its_goals = true;  ///< If not, it goes on to others than the pass names.

  /// `is_saved` says whether the pass has a checkpoint.
  std::unique_ptr<Collector> (*make_collector)(const PassSpec& spec, bool is_saved);

  /// A worker calls this to verify the survivors of a batch. It returns false if it skipped some,
  /// and the same candidates must then be filtered again for the goals that are left.
  bool (*verify)(Task& task, const std::vector<Survivor>& survivors, const std::stop_token& cancel,
                 Findings& findings);

  /// The work for each index that the estimate of the filter leaves out, if there is any.
  double (*more_work)(const PassSpec& spec) = nullptr;

  /// Set in place of `verify` by an aim that numbers its candidates itself, and so has no filter.
  Findings (*scan)(const Task& task, const std::stop_token& cancel) = nullptr;
};

/// The score in a pass that ranks, and `unscored` in any other. It is exact unless it is worse than
/// `to_beat`, and is then only known to be worse.
Score score_of(const PassSpec& spec, Polynomial generator, Score to_beat,
               const ScanProgress& progress);

/// How many of the next lengths a filter tests with their wrap, for Aim::longest.
inline constexpr int lengths_with_wrap = 64;

template <class Kind>
std::unique_ptr<Collector> collector_of(const PassSpec& spec, bool is_saved) {
  return std::make_unique<Kind>(spec, is_saved);
}

inline constexpr const Aim* all_aims[] = {&Aim::smallest, &Aim::every,    &Aim::longest,
                                          &Aim::safest,   &Aim::sparsest, &Aim::by_terms};

}  // namespace burstcode
