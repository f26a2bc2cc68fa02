// The interface between a search and the hardware: a batch of candidates goes in, and its
// survivors come out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <vector>

#include "burstcode/errors.h"
#include "common/math/candidate.h"
#include "searcher/lattice/math/lattice_layout.h"

namespace burstcode {

/// The candidates with indices from `begin` up to `end`, and the goals to try them on.
struct Batch {
  int burst = 1;
  int degree = 2;  ///< From 2 * burst to 127.
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// If false, a generator that is greater than its reversal is left out.
  bool with_reversals = false;
  std::vector<Goal> goals{};  ///< Not empty; lengths above the degree, strictly ascending.
  int detect = 0;  ///< If not 0, the detection span: over the burst, up to degree - burst.
  /// The terms from x^64 up that every candidate has, besides its top one. Only with reversals.
  std::uint64_t high_terms = 0;

  [[nodiscard]] Polynomial shared_terms() const {
    return Polynomial{1} << degree | Polynomial{high_terms} << 64;
  }

  /// Lattice filters leave wraps to the verifier above degree 63, and at any degree the detection
  /// of wrapping bursts.
  [[nodiscard]] bool tests_wraps() const { return degree <= max_narrow_degree; }

  /// How much longer a detected burst is than a corrected one.
  [[nodiscard]] int skew() const { return detect == 0 ? 0 : detect - burst; }
};

struct Survivor {
  std::uint32_t goal;  ///< An index into Batch::goals.
  Polynomial generator;

  bool operator==(const Survivor&) const = default;
  bool operator<(const Survivor& other) const {
    return goal != other.goal ? goal < other.goal : generator < other.generator;
  }
};

/// The longest block in which a candidate corrects the burst, if wrapping bursts are ignored.
struct CandidateReach {
  Polynomial generator;
  int length;  ///< It is cut off at the last goal's length.

  bool operator==(const CandidateReach&) const = default;
};

/// The survivors, in ascending order, of a batch's candidates below index `end`.
struct FilterResult {
  std::vector<Survivor> survivors;
  std::uint64_t end = 0;
};

/// A filter gave a wrong answer. Unlike a missing GPU, this is never a reason to fall back.
class WrongAnswer : public RunError {
 public:
  using RunError::RunError;
};

inline bool is_wrong_answer(const std::exception& error) {
  return dynamic_cast<const WrongAnswer*>(&error) != nullptr;
}

/// A filter may pass a bad candidate, but it must never drop a good one.
/// Each belongs to one thread, and does no I/O.
class Filter {
 public:
  virtual ~Filter() = default;

  /// Filters the batch from its beginning. It may stop early once it has `enough` survivors, which
  /// bounds their memory. Once `cancel` is raised, the result means nothing.
  virtual FilterResult run_until(const Batch& batch, std::size_t enough,
                                 const std::stop_token& cancel) = 0;

  /// How many of a large batch's candidates it takes on at once. A GPU needs so many to be busy.
  [[nodiscard]] virtual std::uint64_t full_load(const Batch& /*batch*/) const { return 1; }

  /// The survivors of the whole batch.
  std::vector<Survivor> run(const Batch& batch, const std::stop_token& cancel = {}) {
    return run_until(batch, SIZE_MAX, cancel).survivors;
  }
};

/// The CPU's searches take the cheapest for each batch. Tests and benchmarks may ask for one.
enum class ReachStage {
  cheapest,
  refilled_wall,  ///< A candidate to each bit, which takes another as soon as its own has ended.
  lockstep_wall,  ///< The same, but all bits start together.
};

inline bool can_take(ReachStage stage, const Batch& batch) {
  return stage == ReachStage::refilled_wall || batch.tests_wraps();
}

}  // namespace burstcode
