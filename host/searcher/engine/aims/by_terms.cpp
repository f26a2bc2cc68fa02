// The sparsest generator of a degree that is too large to scan. Candidates are numbered by how many
// terms they have, and then by their value, so the first that is good is the answer. They are not
// neighbours, as a filter needs, and so each is walked on its own.
#include <algorithm>
#include <utility>

#include "common/distance/scattered.h"
#include "searcher/engine/task.h"
#include "searcher/filter/cost_estimate.h"
#include "searcher/lattice/math/reach.h"

namespace burstcode {
namespace {

/// Pascal's triangle, whose largest entry here fits in 124 bits.
Uint128 ways(int among, int count) {
  static const auto rows = [] {
    std::vector<std::array<Uint128, max_degree + 1>> triangle(max_degree + 1);
    for (int row = 0; row <= max_degree; ++row) {
      triangle[row][0] = 1;
      for (int at = 1; at <= row; ++at)
        triangle[row][at] = triangle[row - 1][at - 1] + triangle[row - 1][at];
    }
    return triangle;
  }();
  return rows[among][count];
}

/// The number of the first candidate with so many terms between its first and its last.
Uint128 first_with(int inner_terms, int degree) {
  Uint128 number = 0;
  for (int terms = 0; terms < inner_terms && terms < degree; ++terms)
    number += ways(degree - 1, terms);
  return number;
}

std::uint64_t number_of(Polynomial generator) {
  Uint128 number = first_with(weight_of(generator) - 2, degree(generator));
  for (int exponent = 1, terms = 0; exponent < degree(generator); ++exponent) {
    if (((generator >> exponent) & 1) != 0) number += ways(exponent - 1, ++terms);
  }
  return static_cast<std::uint64_t>(number);
}

Polynomial numbered(Uint128 number, int degree) {
  int terms = 0;
  for (; number >= ways(degree - 1, terms); ++terms) number -= ways(degree - 1, terms);
  Polynomial generator = Polynomial{1} << degree | 1;
  for (int exponent = degree - 1; terms > 0; --exponent) {
    if (number < ways(exponent - 1, terms)) continue;
    number -= ways(exponent - 1, terms--);
    generator |= Polynomial{1} << exponent;
  }
  return generator;
}

class ByTerms final : public Collector {
 public:
  ByTerms(PassSpec spec, bool /*is_saved*/) : spec_(std::move(spec)) {}

  void add(const Finding& finding) override {
    if (number_of(finding.generator) < needed()) first_ = {finding};
  }

  [[nodiscard]] std::uint64_t needed() const override {
    return first_.empty() ? UINT64_MAX : number_of(first_.front().generator);
  }
  [[nodiscard]] std::vector<Goal> open_goals(std::uint64_t /*begin*/) const override {
    return spec_.goals;
  }

  /// The generator is itself a codeword, so it has at least as many terms as the distance.
  [[nodiscard]] std::uint64_t first_useful(Goal /*goal*/) const override {
    const int inner_terms = std::max(spec_.conditions.distance - 2, spec_.conditions.detect_errors);
    return std::min<Uint128>(first_with(inner_terms, spec_.degree),
                             candidate_count(spec_.degree) - 1);
  }

  [[nodiscard]] Findings result(std::uint64_t /*frontier*/) const override { return first_; }
  [[nodiscard]] Findings saved() const override { return first_; }

 private:
  PassSpec spec_;
  Findings first_;
};

Findings scan_by_terms(const Task& task, const std::stop_token& cancel) {
  const PassSpec& spec = task.spec;
  const Goal goal = spec.goals.front();
  const ScanProgress progress = watching(cancel);
  for (std::uint64_t number = task.begin; number < task.end && !cancel.stop_requested(); ++number) {
    const Polynomial generator = numbered(number, spec.degree);
    if (generator <= reversed(generator) &&
        reach_of(generator, spec.burst, goal.length, progress) == goal.length &&
        fills(spec, generator, goal, progress))
      return {{generator, goal}};
  }
  return {};
}

double walking_work(const PassSpec& spec) {
  return 200 + 8 * CostEstimate(Method::lattice, spec.burst, spec.degree)
                       .mean_steps(spec.goals.front().length);
}

}  // namespace

const Aim Aim::by_terms = {.name = "by_terms",
                           .make_collector = collector_of<ByTerms>,
                           .verify = nullptr,
                           .more_work = walking_work,
                           .scan = scan_by_terms};

}  // namespace burstcode
