// The known-answer test, and the spot checks during a run.
#include "engine/audit.h"

#include <algorithm>
#include <random>
#include <utility>

#include "burstcode/verifier.h"
#include "filters/cost_estimate.h"
#include "filters/cpu/filters.h"
#include "math/reach.h"
#include "math/span_scan.h"

namespace burstcode {
namespace {

/// Calls `work`, and puts a GPU's name before any failure.
template <class Work>
auto blaming(const std::string& name, Work work) {
  try {
    return work();
  } catch (const WrongAnswer& error) {
    throw WrongAnswer(
        name + ": " + error.what() +
        ". Its results cannot be trusted; check the hardware, and use `backend = cpu`");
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
      const Polynomial generator = batch.shared_terms() + 2 * Polynomial{index} + 1;
      if (!batch.with_reversals && generator > reversed(generator)) continue;
      if (wrap > 1 && batch.tests_wraps() && !holds({generator, {length, batch.burst, wrap}}))
        continue;
      if (holds_and_detects({generator, {length, batch.burst, 1}}, batch.detect))
        survivors.push_back({goal, generator});
    }
  }
  return survivors;
}

std::vector<Survivor> by_walk(const Batch& batch) {
  std::vector<Survivor> survivors;
  for (std::uint64_t index = batch.begin; index < batch.end; ++index) {
    const Polynomial generator = batch.shared_terms() + 2 * Polynomial{index} + 1;
    if (!batch.with_reversals && generator > reversed(generator)) continue;
    const std::int64_t reach = detecting_reach_of(
        generator, batch.burst, batch.burst + batch.skew(), batch.goals.back().length);
    for (std::uint32_t goal = 0; goal < batch.goals.size(); ++goal) {
      const auto [length, wrap] = batch.goals[goal];
      if (length <= reach &&
          (wrap == 1 || !batch.tests_wraps() || holds({generator, {length, batch.burst, wrap}})))
        survivors.push_back({goal, generator});
    }
  }
  std::sort(survivors.begin(), survivors.end());
  return survivors;
}

void require_known_answers(Filter& filter, Method method) {
  // Each has good candidates and bad ones. Between them they have every lane width and window size,
  // and both kinds of forbidden set.
  enum Reversals : bool { one_way, both_ways };
  const auto sample = [](int burst, int degree, std::uint64_t begin, int count, Reversals reversals,
                         std::vector<Goal> goals, int detect = 0) {
    return Batch{burst, degree, begin, begin + count, reversals, std::move(goals), detect};
  };
  std::vector<Batch> batches = {
      sample(3, 7, 0, 64, both_ways, {{12, 3}, {26, 1}, {27, 2}}),
      sample(5, 13, 100, 1001, one_way, {{20, 5}, {31, 4}, {32, 2}, {90, 1}}),
      sample(9, 21, 70'001, 301, one_way, {{34, 9}, {35, 8}, {60, 6}}),
      sample(6, 40, 1 << 20, 70, both_ways, {{47, 6}, {120, 5}}),
      sample(7, 32, 1 << 30, 300, both_ways, {{40, 7}}),
      // Gray would be too slow for these.
      sample(14, 31, 5'000'001, 399, one_way, {{46, 14}, {47, 13}, {70, 12}}),
      sample(15, 32, 53'000'010, 199, both_ways, {{38, 15}}),
      sample(16, 35, 114'654'402, 179, both_ways, {{48, 16}}),
      sample(22, 47, 9'876'602'210'300, 100, both_ways, {{58, 22}}),
      sample(18, 39, 987'654'321, 279, both_ways, {{58, 18}, {70, 16}}),
      sample(29, 62, 123'456'801'012'381, 100, both_ways, {{78, 29}}),
      // Only the wall takes detection and high degrees.
      sample(5, 17, 30'001, 99, one_way, {{30, 3}, {40, 1}}, 9),
      sample(35, 72, 0x1CBAD1900BBCD500, 50, both_ways, {{115, 1}}),
      sample(4, 70, 0x6B7E151628AED200, 40, both_ways, {{85, 1}}, 63),
      sample(44, 90, 0x3243F6A8885A3000, 60, both_ways, {{150, 1}})};
  batches.back().high_terms = 0x2B7E151;
  if (method == Method::gray) batches.resize(5);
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
