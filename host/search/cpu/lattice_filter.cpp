// The lattice filter on the CPU: its three stages in a row, and the choice of vector target.
// clang-format off
#include "search/cpu/targets.h"
// clang-format on

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "burstcode/errors.h"
#include "search/cpu/chunk.h"
#include "search/cpu/filters.h"
#include "search/cpu/sieve_choice.h"
#include "system/argument_names.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/cpu/lattice_filter.cpp"
#include <hwy/foreach_target.h>

#include "search/cpu/series_sieve-inl.h"
#include "search/cpu/sieve-inl.h"
#include "search/cpu/single_walk-inl.h"
#include "search/cpu/walk-inl.h"
#include "search/cpu/wrap-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The walk, the sieves and the wrap test. `Row` is the lane type for a row of the walk, `Wide` for
/// a column of H, and `Narrow` for a column without the inside burst's bits.
template <class Row, class Wide, class Narrow>
class Pipeline final : public Filter {
 public:
  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    std::vector<Survivor> survivors;
    SieveShares shares = split_goals(batch);
    sieve_.start_batch();
    const std::size_t most_waiting =
        std::clamp(waiting_per_goal * batch.goals.size(), fewest_waiting, 16 * fewest_waiting);
    std::uint64_t begin = batch.begin;
    while (begin < batch.end && !cancel.stop_requested()) {
      const std::uint64_t base = begin - begin % chunk_size;
      const std::uint64_t end = std::min(batch.end, base + chunk_size);
      const Chunk chunk{base, begin - base, end - base};
      if (batch.detect == 0) walk_.run(batch, chunk, cancel, reached_);
      if (batch.detect != 0) walk_to_detect(batch, chunk, cancel);
      sieve_.run(shares[0].batch, reached_, shares[0].waiting);
      std::size_t waiting = shares[0].waiting.total;
      for (SieveShare& share : std::span(shares).subspan(1)) {
        series_sieve_.run(share.batch, reached_, share.waiting);
        waiting += share.waiting.total;
      }
      begin = end;
      if (waiting < most_waiting && end < batch.end) continue;
      for (SieveShare& share : shares) test_wraps(share, cancel, survivors);
      if (survivors.size() >= enough) break;
    }
    std::sort(survivors.begin(), survivors.end());
    return {std::move(survivors), begin};
  }

 private:
  /// Candidates wait until this many have gathered for each goal, so that the wrap test can fill
  /// its vectors.
  static constexpr std::size_t waiting_per_goal = 1024;
  static constexpr std::size_t fewest_waiting = std::size_t{1} << 15;

  void walk_to_detect(const Batch& batch, Chunk chunk, const std::stop_token& cancel) {
    // With few spare check bits, the walk of families kills most candidates for less than it costs
    // to start them alone.
    constexpr int few_spare_bits = 4;
    if (batch.degree - 2 * batch.burst <= few_spare_bits) {
      walk_.run(batch, chunk, cancel, reached_);
      single_walkers_.clear();
      for (std::size_t at = 0; at < reached_.count; ++at)
        single_walkers_.push_back({reached_.generator[at], reached_.reach[at]});
    } else {
      list_single_walkers(batch, chunk.base + chunk.begin, chunk.base + chunk.end, single_walkers_);
    }
    walk_singly(batch, single_walkers_, cancel);
    std::ranges::sort(single_walkers_, {}, &SingleWalker::reach);
    reached_.count = single_walkers_.size();
    for (std::size_t at = 0; at < single_walkers_.size(); ++at) {
      reached_.generator[at] = static_cast<std::uint64_t>(single_walkers_[at].generator);
      reached_.reach[at] = single_walkers_[at].reach;
    }
    std::fill_n(reached_.reach.data() + reached_.count, Reached::padding, 0);
  }

  void test_wraps(SieveShare& share, const std::stop_token& cancel,
                  std::vector<Survivor>& survivors) {
    for (std::size_t goal = 0; goal < share.places.size(); ++goal) {
      std::vector<std::uint64_t>& generators = share.waiting.by_goal[goal];
      if (share.batch.goals[goal].wrap > 1) {
        wrap_test_.run(share.batch, share.batch.goals[goal], share.places[goal], generators, cancel,
                       survivors);
      } else {
        for (const std::uint64_t generator : generators)
          survivors.push_back({share.places[goal], generator});
      }
      generators.clear();
    }
    share.waiting.total = 0;
  }

  Walk<Row> walk_;
  Sieve<Wide> sieve_;
  SeriesSieve<Wide> series_sieve_;
  WrapTest<Wide, Narrow> wrap_test_;
  Reached reached_;
  std::vector<SingleWalker> single_walkers_;
};

/// For degrees above 63, whose wraps are left to the verifier.
class WidePipeline final : public Filter {
 public:
  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    FilterResult result{{}, batch.begin};
    while (result.end < batch.end && result.survivors.size() < enough && !cancel.stop_requested()) {
      const std::uint64_t begin =
          std::exchange(result.end, std::min<std::uint64_t>(batch.end, result.end + chunk_size));
      list_single_walkers(batch, begin, result.end, single_walkers_);
      walk_singly(batch, single_walkers_, cancel);
      for (const auto& [generator, reach] : single_walkers_) {
        for (std::uint32_t goal = 0; goal < batch.goals.size() && batch.goals[goal].length <= reach;
             ++goal)
          result.survivors.push_back({goal, generator});
      }
    }
    std::sort(result.survivors.begin(), result.survivors.end());
    return result;
  }

 private:
  std::vector<SingleWalker> single_walkers_;
};

std::unique_ptr<Filter> make_pipeline(int lane_class) {
  using std::uint32_t;
  using std::uint64_t;
  if (lane_class == 0) return std::make_unique<Pipeline<uint32_t, uint32_t, uint32_t>>();
  if (lane_class == 1) return std::make_unique<Pipeline<uint32_t, uint64_t, uint32_t>>();
  if (lane_class == 2) return std::make_unique<Pipeline<uint64_t, uint64_t, uint64_t>>();
  return std::make_unique<WidePipeline>();
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burstcode {
namespace {

using MakePipeline = std::unique_ptr<Filter> (*)(int lane_class);

struct Target {
  const char* name;
  MakePipeline make;
};

std::vector<Target> usable_targets() {
  [[maybe_unused]] const std::int64_t supported = hwy::SupportedTargets();
  std::vector<Target> targets;
#if HWY_TARGETS & HWY_AVX3
  if ((supported & HWY_AVX3) != 0) targets.push_back({"avx512", &N_AVX3::make_pipeline});
#endif
#if HWY_TARGETS & HWY_AVX2
  if ((supported & HWY_AVX2) != 0) targets.push_back({"avx2", &N_AVX2::make_pipeline});
#endif
#if HWY_TARGETS & HWY_NEON
  // Every 64-bit ARM processor has NEON. Highway reports it only together with AES, which the
  // filter does not use: scripts/test-arm checks that.
  if (HWY_ARCH_ARM_A64 != 0 || (supported & HWY_NEON) != 0)
    targets.push_back({"neon", &N_NEON::make_pipeline});
#endif
  targets.push_back({"portable", HWY_CHOOSE_FALLBACK(make_pipeline)});
  return targets;
}

/// Gives each batch to the pipeline with the narrowest lanes that hold it.
class LatticeFilter final : public Filter {
 public:
  explicit LatticeFilter(MakePipeline make) : make_(make) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    const int needed = !batch.tests_wraps()                            ? 3
                       : !walk_fits_32_bits(batch.degree, batch.burst) ? 2
                       : batch.degree > 32                             ? 1
                                                                       : 0;
    if (needed != lane_class_) pipeline_ = make_(needed);
    lane_class_ = needed;
    return pipeline_->run_until(batch, enough, cancel);
  }

 private:
  MakePipeline make_;
  std::unique_ptr<Filter> pipeline_;
  int lane_class_ = -1;
};

}  // namespace

std::vector<std::string> lattice_targets() {
  std::vector<std::string> names;
  for (const Target& target : usable_targets()) names.emplace_back(target.name);
  return names;
}

std::unique_ptr<Filter> make_lattice_filter(std::string_view target) {
  std::string names;
  for (const Target& usable : usable_targets()) {
    if (target.empty() || target == usable.name)
      return std::make_unique<LatticeFilter>(usable.make);
    names += (names.empty() ? "" : ", ") + std::string(usable.name);
  }
  throw InputError(argument("--target") + " must be one that this machine has (" + names +
                   "), not " + std::string(target));
}

}  // namespace burstcode
#endif
