// The known-answer test, and the spot checks during a run.
#include "search/engine/audit.h"

#include <algorithm>
#include <random>
#include <utility>

#include "burstcode/verifier.h"
#include "math/span_scan.h"
#include "search/cost_estimate.h"
#include "search/cpu/filters.h"
#include "search/engine/kernel_tests.h"
#include "system/argument_names.h"

namespace burstcode {
namespace {

/// Calls `work`, and puts a GPU's name before any failure.
template <class Work>
auto blaming(const std::string& name, Work work) {
  try {
    return work();
  } catch (const WrongAnswer& error) {
    throw WrongAnswer(name + ": " + error.what() +
                      ". Its results cannot be trusted; check the hardware, and use " +
                      setting("--backend", "cpu"));
  } catch (const RunError& error) {
    throw RunError(name + ": " + error.what());
  }
}

class AuditedFilter final : public Filter {
 public:
  AuditedFilter(std::unique_ptr<DeviceFilter> filter, std::shared_ptr<const KernelTester> tester,
                std::string name)
      : filter_(std::move(filter)), tester_(std::move(tester)), name_(std::move(name)) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    return blaming(name_, [&] { return run_and_check(batch, enough, cancel); });
  }

 private:
  static constexpr int batches_per_audit = 8;
  static constexpr double work_per_audit = 1 << 22;
  static constexpr std::uint64_t eased_candidates = 128;

  FilterResult run_and_check(const Batch& batch, std::size_t enough,
                             const std::stop_token& cancel) {
    FilterResult result = filter_->run_until(batch, enough, cancel);
    if (cancel.stop_requested()) return result;
    Batch done = batch;
    done.end = result.end;
    tester_->retest(*filter_, filter_->kernels_used());
    if (batches_++ % batches_per_audit == 0) audit(done, result.survivors, cancel);
    if (std::exchange(last_size_, {batch.burst, batch.degree}) !=
        std::pair(batch.burst, batch.degree))
      check_easy_goals(done, cancel);
    return result;
  }

  void audit(const Batch& batch, std::vector<Survivor> survivors, const std::stop_token& cancel) {
    const CostEstimate cost(Method::lattice, batch.burst, batch.degree, batch.detect);
    const auto affordable =
        static_cast<std::uint64_t>(work_per_audit / cost.per_candidate(batch.goals));
    const Batch slice = random_slice(batch, affordable + 1);
    std::erase_if(survivors, [&](const Survivor& survivor) {
      const std::uint64_t index = index_of(survivor.generator, batch.degree);
      return index < slice.begin || index >= slice.end;
    });
    compare(survivors, slice, cancel);
  }

  /// The kernel tests use bursts and degrees of their own, and when no code exists an audit only
  /// compares two empty lists. So at each new burst and degree, a few candidates are tried with
  /// goals that many of them meet. The first goal has no wrap, since the smallest candidates fail
  /// at almost any wrap.
  void check_easy_goals(const Batch& batch, const std::stop_token& cancel) {
    Batch slice = random_slice(batch, eased_candidates);
    slice.goals = {{batch.degree + 1, 1},
                   {batch.degree + 2, std::max(1, batch.goals.front().wrap - 2)}};
    slice.with_reversals = true;
    compare(filter_->run(slice, cancel), slice, cancel);
  }

  Batch random_slice(Batch batch, std::uint64_t most) {
    const std::uint64_t size = std::min(most, batch.end - batch.begin);
    batch.begin += random_() % (batch.end - batch.begin - size + 1);
    batch.end = batch.begin + size;
    return batch;
  }

  void compare(const std::vector<Survivor>& got, const Batch& slice,
               const std::stop_token& cancel) {
    const std::vector<Survivor> expected = reference_->run(slice, cancel);
    if (!cancel.stop_requested()) require_same_survivors(got, expected, slice, "a spot check");
  }

  std::unique_ptr<DeviceFilter> filter_;
  std::shared_ptr<const KernelTester> tester_;
  std::string name_;
  std::unique_ptr<Filter> reference_ = make_lattice_filter();
  std::mt19937_64 random_{std::random_device()()};
  std::uint64_t batches_ = 0;
  std::pair<int, int> last_size_;  ///< The burst and degree of the last batch.
};

}  // namespace

std::vector<Survivor> by_verifier(const Batch& batch) {
  std::vector<Survivor> survivors;
  for (std::uint32_t goal = 0; goal < batch.goals.size(); ++goal) {
    const auto [length, wrap] = batch.goals[goal];
    for (std::uint64_t index = batch.begin; index < batch.end; ++index) {
      const Polynomial generator = (Polynomial{1} << batch.degree) + 2 * Polynomial{index} + 1;
      if (!batch.with_reversals && generator > reversed(generator)) continue;
      if (wrap > 1 && batch.tests_wraps() && !holds({generator, {length, batch.burst, wrap}}))
        continue;
      if (holds_and_detects({generator, {length, batch.burst, 1}}, batch.detect))
        survivors.push_back({goal, generator});
    }
  }
  return survivors;
}

void require_known_answers(Filter& filter, Method method) {
  // Each has good candidates and bad ones. Between them they have every lane width and window size,
  // and both kinds of forbidden set.
  std::vector<Batch> batches = {{.burst = 3,
                                 .degree = 7,
                                 .begin = 0,
                                 .end = 64,
                                 .with_reversals = true,
                                 .goals = {{12, 3}, {26, 1}, {27, 2}}},
                                {.burst = 5,
                                 .degree = 13,
                                 .begin = 100,
                                 .end = 1101,
                                 .goals = {{20, 5}, {31, 4}, {32, 2}, {90, 1}}},
                                {.burst = 9,
                                 .degree = 21,
                                 .begin = 70'001,
                                 .end = 70'302,
                                 .goals = {{34, 9}, {35, 8}, {60, 6}}},
                                {.burst = 6,
                                 .degree = 40,
                                 .begin = 1 << 20,
                                 .end = (1 << 20) + 70,
                                 .with_reversals = true,
                                 .goals = {{47, 6}, {120, 5}}},
                                {.burst = 7,
                                 .degree = 32,
                                 .begin = 1 << 30,
                                 .end = (1 << 30) + 300,
                                 .with_reversals = true,
                                 .goals = {{40, 7}}}};
  if (method == Method::lattice) {
    batches.push_back({.burst = 14,
                       .degree = 31,
                       .begin = 5'000'001,
                       .end = 5'000'400,
                       .goals = {{46, 14}, {47, 13}, {70, 12}}});
    batches.push_back({.burst = 15,
                       .degree = 32,
                       .begin = 53'000'010,
                       .end = 53'000'209,
                       .with_reversals = true,
                       .goals = {{38, 15}}});
    batches.push_back({.burst = 16,
                       .degree = 35,
                       .begin = 114'654'402,
                       .end = 114'654'581,
                       .with_reversals = true,
                       .goals = {{48, 16}}});
    batches.push_back({.burst = 22,
                       .degree = 47,
                       .begin = 9'876'602'210'300,
                       .end = 9'876'602'210'400,
                       .with_reversals = true,
                       .goals = {{58, 22}}});
    batches.push_back({.burst = 18,
                       .degree = 39,
                       .begin = 987'654'321,
                       .end = 987'654'600,
                       .with_reversals = true,
                       .goals = {{58, 18}, {70, 16}}});
    batches.push_back({.burst = 29,
                       .degree = 62,
                       .begin = 123'456'801'012'381,
                       .end = 123'456'801'012'481,
                       .with_reversals = true,
                       .goals = {{78, 29}}});
    // And detection and high degrees, which only the wall takes.
    batches.push_back({.burst = 5,
                       .degree = 17,
                       .begin = 30'001,
                       .end = 30'100,
                       .goals = {{30, 3}, {40, 1}},
                       .detect = 9});
    batches.push_back({.burst = 35,
                       .degree = 72,
                       .begin = 0x1CBAD1900BBCD500,
                       .end = 0x1CBAD1900BBCD532,
                       .with_reversals = true,
                       .goals = {{115, 1}}});
    batches.push_back({.burst = 4,
                       .degree = 70,
                       .begin = 0x6B7E151628AED200,
                       .end = 0x6B7E151628AED228,
                       .with_reversals = true,
                       .goals = {{85, 1}},
                       .detect = 63});
  }
  for (const Batch& batch : batches) {
    require_same_survivors(filter.run(batch), by_verifier(batch), batch, "its known-answer test");
  }
}

std::vector<std::unique_ptr<Filter>> audited_filters(int device, Method method, int count,
                                                     const std::string& name) {
  return blaming(name, [&] {
    std::shared_ptr<const KernelTester> tester;
    std::vector<std::unique_ptr<Filter>> filters;
    while (std::ssize(filters) < count) {
      std::unique_ptr<DeviceFilter> filter = make_cuda_filter(device, method);
      if (!tester) {
        tester = std::make_shared<KernelTester>(*filter, kernel_tests(method));
        require_known_answers(*filter, method);
      }
      filters.push_back(std::make_unique<AuditedFilter>(std::move(filter), tester, name));
    }
    return filters;
  });
}

}  // namespace burstcode
