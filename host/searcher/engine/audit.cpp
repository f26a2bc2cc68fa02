#include "searcher/engine/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "burstcode/verifier.h"
#include "common/verifier/span_scan.h"
#include "searcher/filter/cpu_filters.h"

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

class NamedFilter final : public Filter {
 public:
  NamedFilter(std::unique_ptr<Filter> filter, std::string name)
      : filter_(std::move(filter)), name_(std::move(name)) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    return blaming(name_, [&] { return filter_->run_until(batch, enough, cancel); });
  }

  [[nodiscard]] std::uint64_t full_load(const Batch& batch) const override {
    return filter_->full_load(batch);
  }

 private:
  std::unique_ptr<Filter> filter_;
  std::string name_;
};

template <class Run>
void require_survivors(const Batch& batch, const std::vector<Survivor>& expected, Run run) {
  try {
    const std::vector<Survivor> got = run();
    if (got == expected) return;
    throw WrongAnswer(
        fmt::format("its {} survivors are not the {} that are right", got.size(), expected.size()));
  } catch (const WrongAnswer& error) {
    throw WrongAnswer(
        fmt::format("it failed its known-answer test: for burst {}, degree {}, candidates {} to "
                    "{}, {}",
                    batch.burst, batch.degree, batch.begin, batch.end - 1, error.what()));
  }
}

/// It has a block of threads for each that a multiprocessor holds, and lives of a thousand steps.
KernelTest whole_device_test(const Gpu& gpu) {
  constexpr std::uint64_t begin = 0x46960000;
  return {.batch = {.burst = 14,
                    .degree = 32,
                    .begin = begin,
                    .end = begin + std::uint64_t{32'768} * gpu.multiprocessors,
                    .with_reversals = true,
                    .goals = {{600, 1}, {1100, 1}}}};
}

void test_device(DeviceFilter& filter, const Gpu& gpu, Method method,
                 const std::stop_token& cancel) {
  std::vector<KernelTest> tests = kernel_tests(method);
  tests.push_back(whole_device_test(gpu));
  const auto reference = make_lattice_filter();
  for (const KernelTest& test : tests) {
    if (cancel.stop_requested()) return;
    require_survivors(test.batch, reference->run(test.batch),
                      [&] { return filter.run_test(test); });
  }
  require_known_answers(filter, method);
}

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
  for (const Batch& batch : batches)
    require_survivors(batch, by_verifier(batch), [&] { return filter.run(batch); });
}

std::string name_of(const Gpu& gpu) {
  return fmt::format("GPU {} ({})", gpu.number, gpu.name);
}

std::vector<std::unique_ptr<Filter>> tested_filters(const Gpu& gpu, Method method, int count,
                                                    const std::stop_token& cancel) {
  return blaming(name_of(gpu), [&] {
    std::vector<std::unique_ptr<Filter>> filters;
    while (std::ssize(filters) < count) {
      std::unique_ptr<DeviceFilter> filter = make_cuda_filter(gpu.number, method);
      if (filters.empty()) test_device(*filter, gpu, method, cancel);
      if (cancel.stop_requested()) break;
      filters.push_back(std::make_unique<NamedFilter>(std::move(filter), name_of(gpu)));
    }
    return filters;
  });
}

}  // namespace burstcode
