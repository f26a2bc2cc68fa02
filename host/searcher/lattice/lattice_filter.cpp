// The lattice filter on the CPU: its three stages in a row, and the choice of vector target.
// clang-format off
#include "searcher/lattice/targets.h"
// clang-format on

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "burstcode/errors.h"
#include "searcher/filter/cpu_filters.h"
#include "searcher/lattice/chunk.h"
#include "searcher/lattice/sieve_choice.h"
#include "searcher/lattice/wall_plan.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "searcher/lattice/lattice_filter.cpp"
#include <hwy/foreach_target.h>

// Highway reads this file once for each target, so these have no guards and are included only here.
// Each group needs those before it.
#include "searcher/lattice/bits-inl.h"
#include "searcher/lattice/lanes-inl.h"
#include "searcher/lattice/sliced_generators-inl.h"
// The stages.
#include "searcher/lattice/elimination-inl.h"
#include "searcher/lattice/lockstep_wall-inl.h"
#include "searcher/lattice/series_sieve-inl.h"
#include "searcher/lattice/sieve-inl.h"
#include "searcher/lattice/wall-inl.h"
#include "searcher/lattice/wrap-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

/// The reach, the sieves and the wrap test. `Wide` is the lane type for a column of H, and `Narrow`
/// for a column without the inside burst's bits.
template <class Wide, class Narrow>
class Pipeline final : public Filter {
 public:
  explicit Pipeline(ReachStage wanted) : wanted_(wanted) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    FilterResult result{{}, batch.begin};
    Batch part = batch;
    while (result.end < batch.end && result.survivors.size() < enough && !cancel.stop_requested()) {
      // The sieve's lists hold only the lowest 32 bits of an index.
      part.begin = result.end;
      part.end = std::min(batch.end - 1, part.begin | UINT32_MAX) + 1;
      result.end = run_part(part, enough, cancel, result.survivors);
    }
    std::sort(result.survivors.begin(), result.survivors.end());
    return result;
  }

 private:
  /// Candidates wait until this many have gathered for each goal, so that the wrap test can fill
  /// its vectors.
  static constexpr std::size_t waiting_per_goal = 1024;
  static constexpr std::size_t fewest_waiting = std::size_t{1} << 15;

  /// Returns the index at which it stopped. Every list is empty then.
  std::uint64_t run_part(const Batch& batch, std::size_t enough, const std::stop_token& cancel,
                         std::vector<Survivor>& survivors) {
    SieveShares shares = split_goals(batch);
    const Batch& sliced = shares[0].batch;
    // The series sieve needs each candidate's reach, which only the refilled wall gives.
    const bool in_families =
        sliced.goals.size() == batch.goals.size() &&
        choose_stage(batch, wanted_, vector_device(wall_lanes)) == ReachStage::lockstep_wall;
    if (!sliced.goals.empty()) {
      const int reached = in_families ? families_.start_batch(batch) : sliced.goals.front().length;
      sieve_.start_batch(sliced, reached, shares[0].waiting, cancel);
    }
    const auto hand_on = [this](const std::uint32_t* indices, LaneBits lanes,
                                std::uint32_t low_bits) HWY_ATTR {
      sieve_.input().add(indices, lanes, low_bits);
      sieve_.run(false);
    };
    const std::size_t most_waiting =
        std::clamp(waiting_per_goal * batch.goals.size(), fewest_waiting, 16 * fewest_waiting);
    std::uint64_t begin = batch.begin;
    for (bool last = false; !last;) {
      begin =
          in_families ? families_.add_families(begin) : find_reaches(batch, begin, cancel, shares);
      last = begin == batch.end || survivors.size() >= enough || cancel.stop_requested();
      if (in_families) families_.run_members(last, hand_on);
      if (!sliced.goals.empty()) sieve_.run(last);
      std::size_t waiting = 0;
      for (const SieveShare& share : shares) waiting += share.waiting.total;
      if (waiting < most_waiting && !last) continue;
      for (SieveShare& share : shares) test_wraps(share, cancel, survivors);
    }
    return begin;
  }

  /// Hands a chunk from the refilled wall to both sieves, and returns the index at which it ends.
  std::uint64_t find_reaches(const Batch& batch, std::uint64_t begin, const std::stop_token& cancel,
                             SieveShares& shares) {
    const std::uint64_t end = refilled_.run(batch, begin, cancel, reached_);
    const std::vector<Goal>& sliced = shares[0].batch.goals;
    for (std::size_t at = 0; at < reached_.count && !sliced.empty(); ++at) {
      if (reached_.reach[at] >= sliced.front().length)
        sieve_.input().add(static_cast<std::uint32_t>(reached_.generator[at] >> 1));
    }
    for (SieveShare& share : std::span(shares).subspan(1))
      series_sieve_.run(share.batch, reached_, share.waiting);
    return end;
  }

  void test_wraps(SieveShare& share, const std::stop_token& cancel,
                  std::vector<Survivor>& survivors) {
    for (std::size_t goal = 0; goal < share.places.size(); ++goal) {
      std::vector<std::uint64_t>& generators = share.waiting.by_goal[goal];
      // Families may have members outside the batch.
      std::erase_if(generators, [&batch = share.batch](std::uint64_t generator) {
        const std::uint64_t index = index_of(generator, batch.degree);
        return index < batch.begin || index >= batch.end;
      });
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

  FamilyWall families_;
  Sieve sieve_;
  RefilledWall refilled_;
  ReachStage wanted_;
  SeriesSieve<Wide> series_sieve_;
  WrapTest<Wide, Narrow> wrap_test_;
  Reached reached_;
};

/// Adds the reach of each candidate that gets to the first goal, until there are `enough`. Returns
/// the index at which it stopped.
std::uint64_t list_reaches(const Batch& batch, std::size_t enough, const std::stop_token& cancel,
                           std::vector<CandidateReach>& reaches) {
  const auto wall = std::make_unique<RefilledWall>();
  Reached reached;
  std::uint64_t begin = batch.begin;
  while (begin < batch.end && reaches.size() < enough && !cancel.stop_requested()) {
    begin = wall->run(batch, begin, cancel, reached);
    for (std::size_t at = 0; at < reached.count; ++at)
      reaches.push_back({batch.shared_terms() | reached.generator[at], reached.reach[at]});
  }
  return begin;
}

std::unique_ptr<Filter> make_pipeline(int lane_class, ReachStage stage) {
  using std::uint32_t;
  using std::uint64_t;
  if (lane_class == 0) return std::make_unique<Pipeline<uint32_t, uint32_t>>(stage);
  if (lane_class == 1) return std::make_unique<Pipeline<uint64_t, uint32_t>>(stage);
  return std::make_unique<Pipeline<uint64_t, uint64_t>>(stage);
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burstcode {
namespace {

struct Target {
  const char* name;
  std::unique_ptr<Filter> (*make_pipeline)(int lane_class, ReachStage stage);
  std::uint64_t (*list_reaches)(const Batch&, std::size_t, const std::stop_token&,
                                std::vector<CandidateReach>&);
};

/// The compiler is asked, so that only Highway's headers are needed. Its compiled library, as
/// conda-forge builds it, does not load on the older systems that the wheel is for.
std::vector<Target> usable_targets() {
  std::vector<Target> targets;
#if HWY_TARGETS & HWY_AVX2
  // These are the extensions that Highway lets the compiler use for each target.
  __builtin_cpu_init();
#define HAS(extension) __builtin_cpu_supports(extension)
  if (HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma") && HAS("pclmul") && HAS("aes")) {
#if HWY_TARGETS & HWY_AVX3
    if (HAS("avx512f") && HAS("avx512cd") && HAS("avx512vl") && HAS("avx512dq") && HAS("avx512bw"))
      targets.push_back({"avx512", &N_AVX3::make_pipeline, &N_AVX3::list_reaches});
#endif
    targets.push_back({"avx2", &N_AVX2::make_pipeline, &N_AVX2::list_reaches});
  }
#undef HAS
#endif
#if HWY_TARGETS & HWY_NEON
  // Every 64-bit ARM processor has NEON. Highway's target also allows AES, which the filter does
  // not use: scripts/release/test-arm checks that.
  targets.push_back({"neon", &N_NEON::make_pipeline, &N_NEON::list_reaches});
#endif
  targets.push_back(
      {"portable", HWY_CHOOSE_FALLBACK(make_pipeline), HWY_CHOOSE_FALLBACK(list_reaches)});
  return targets;
}

Target target_named(std::string_view target) {
  std::string names;
  for (const Target& usable : usable_targets()) {
    if (target.empty() || target == usable.name) return usable;
    names += (names.empty() ? "" : ", ") + std::string(usable.name);
  }
  throw InputError("`vector_target` must be one that this machine has (" + names + "), not " +
                   std::string(target));
}

/// Gives each batch to the pipeline with the narrowest lanes that hold it.
class LatticeFilter final : public Filter {
 public:
  LatticeFilter(Target target, ReachStage stage) : target_(target), stage_(stage) {}

  FilterResult run_until(const Batch& batch, std::size_t enough,
                         const std::stop_token& cancel) override {
    if (!batch.tests_wraps()) return by_reach_alone(batch, enough, cancel);
    const int needed = !walk_fits(32, batch.degree, batch.burst) ? 2 : batch.degree > 32 ? 1 : 0;
    // A pipeline that throws may have candidates left in its lists, so it is not used again.
    std::unique_ptr<Filter> pipeline = std::move(pipeline_);
    if (!pipeline || needed != lane_class_) pipeline = target_.make_pipeline(needed, stage_);
    lane_class_ = needed;
    FilterResult result = pipeline->run_until(batch, enough, cancel);
    pipeline_ = std::move(pipeline);
    return result;
  }

 private:
  [[nodiscard]] FilterResult by_reach_alone(const Batch& batch, std::size_t enough,
                                            const std::stop_token& cancel) const {
    std::vector<CandidateReach> reaches;
    FilterResult result{{}, target_.list_reaches(batch, enough, cancel, reaches)};
    for (const auto& [generator, reach] : reaches) {
      for (std::uint32_t goal = 0; goal < batch.goals.size() && batch.goals[goal].length <= reach;
           ++goal)
        result.survivors.push_back({goal, generator});
    }
    std::sort(result.survivors.begin(), result.survivors.end());
    return result;
  }

  Target target_;
  ReachStage stage_;
  std::unique_ptr<Filter> pipeline_;
  int lane_class_ = -1;
};

}  // namespace

std::vector<std::string> lattice_targets() {
  std::vector<std::string> names;
  for (const Target& target : usable_targets()) names.emplace_back(target.name);
  return names;
}

std::unique_ptr<Filter> make_lattice_filter(std::string_view target, ReachStage stage) {
  return std::make_unique<LatticeFilter>(target_named(target), stage);
}

std::vector<CandidateReach> reaches_by_wall(const Batch& batch, std::string_view target) {
  std::vector<CandidateReach> reaches;
  target_named(target).list_reaches(batch, SIZE_MAX, {}, reaches);
  return reaches;
}

}  // namespace burstcode
#endif
