// Queues the stages for each slice of one submission, and brings the survivors back.
#pragma once

#include <thrust/execution_policy.h>
#include <thrust/sort.h>

#include "elimination_stage.cuh"
#include "filters/cost_estimate.h"
#include "gray_stage.cuh"
#include "sieve_stage.cuh"
#include "walk_stage.cuh"
#include "wall_stage.cuh"
#include "wrap_stage.cuh"

namespace burstcode::gpu {

class Pipeline {
 public:
  explicit Pipeline(int device) : submission_(device), gray_(describe(device).shared_bytes) {}

  [[nodiscard]] const Submission& submission() const { return submission_; }
  [[nodiscard]] Stream& stream() { return submission_.stream; }
  [[nodiscard]] bool by_wall() const { return by_wall_; }

  /// Takes a batch's goals and settings: see Submission::prepare. Its uploads are not waited for,
  /// so run_submission must be called before this is called again.
  void prepare(Batch batch, Method method, const CudaLimits& limits, Kernels* exercised) {
    submission_.prepare(limits, exercised);
    method_ = method;
    for (Goal& goal : batch.goals) goal.wrap = batch.tests_wraps() ? goal.wrap : 1;
    skew_ = batch.skew();
    by_wall_ = choose_stage(batch, limits.stage,
                            gpu_device(submission_.stream.multiprocessors())) != ReachStage::walk;
    plan_ = plan_sieve(batch, limits.sieves);
    goals_.send(submission_.stream, batch.goals);
    spans_.send(submission_.stream, plan_.spans);
  }

  /// Filters candidates whose indices differ only in their lowest 31 bits, with the last goals, in
  /// slices of `slice_size`. Returns how full the fullest list was; if that is over 1, `survivors`
  /// is left as it was.
  double run_submission(const Batch& part, std::uint32_t slice_size, const std::stop_token& cancel,
                        std::vector<Survivor>& survivors) {
    const auto begin = static_cast<std::uint32_t>(part.begin % (1U << max_family_bits));
    const auto end = static_cast<std::uint32_t>(begin + part.end - part.begin);
    Slice slice{.base = part.begin - begin,
                .begin = begin,
                .end = begin,
                .burst = part.burst,
                .degree = part.degree,
                .first_length = part.goals.front().length,
                .last_length = part.goals.back().length,
                .with_reversals = part.with_reversals,
                .high_terms = part.high_terms};
    const std::size_t slices = (end - begin + slice_size - 1) / slice_size;
    submission_.start(1 + slices * lists_in_slice(), cancel);
    const auto passed = submission_.new_list<Pair>(
        passed_, {.candidates = end - begin, .items_each = part.goals.size()});
    // These come back before their count is known, and no unwritten memory may be read.
    const std::size_t few = std::min<std::size_t>(passed.capacity, few_survivors);
    submission_.stream.zero(passed.items, few);
    for (; slice.begin < end && !cancel.stop_requested(); slice.begin = slice.end) {
      slice.end = std::min(end, slice.begin + slice_size);
      queue_slice(slice, passed);
    }

    const auto first_few = submission_.stream.download(passed.items, few, host_copy_);
    const double fullest = submission_.wait_for_counts();
    if (fullest > 1) return fullest;
    const std::size_t count = submission_.count(passed);
    for (const Pair pair :
         count <= few_survivors ? first_few.first(count) : fetch_sorted(passed.items, count))
      survivors.push_back({goal_of(pair), slice.wide_generator(offset_of(pair))});
    return fullest;
  }

 private:
  /// This many survivors are downloaded together with the counts, so that most submissions need
  /// only one wait.
  static constexpr std::size_t few_survivors = 256;

  [[nodiscard]] std::size_t lists_in_slice() const {
    return 1 + Rounds::most_lists +
           plan_.groups.size() * (1 + EliminationStage::most_lists + WrapStage::most_lists);
  }

  void queue_slice(const Slice& slice, const List<Pair>& passed) {
    const double sieve_steps =
        std::ranges::max(plan_.groups, {}, &GoalGroup::sieve_steps).sieve_steps;
    const auto reached = submission_.new_list<Reached>(
        reached_, {.candidates = slice.count() + (by_wall_ ? WallStage::strays_of(slice) : 0),
                   .steps_each = sieve_steps});
    if (method_ == Method::gray) {
      gray_.run(submission_, slice, reached);
    } else if (by_wall_) {
      wall_.run(submission_, slice, skew_, reached);
    } else {
      walk_.run(submission_, slice, reached);
    }
    for (const GoalGroup& group : plan_.groups) {
      if (submission_.cancelled()) return;
      if (group.most_wrap == 1) {
        run_sieve(submission_, slice, group, spans_.on_device(), reached, passed);
        continue;
      }
      const ListSize size{.candidates = slice.count(),
                          .items_each = group.goals,
                          .steps_each = WrapStage::pair_steps(slice, group)};
      auto pairs = submission_.new_list<Pair>(pairs_, size);
      run_sieve(submission_, slice, group, spans_.on_device(), reached, pairs);
      if (group.most_slack > 0)
        pairs = elimination_.run(submission_, slice, group, goals_.on_device(), pairs, size);
      wraps_.run(submission_, slice, group, goals_.on_device(), pairs, passed);
    }
  }

  /// Thrust chooses its own kernels, which the kernel tests cannot follow. So each sort is checked,
  /// against a copy of the pairs as they were before it.
  std::span<const Pair> fetch_sorted(Pair* pairs, std::size_t count) {
    const auto unsorted = submission_.stream.download(pairs, count, unsorted_copy_);
    thrust::sort(thrust::cuda::par_nosync(scratch_).on(submission_.stream.handle()), pairs,
                 pairs + count);
    const auto sorted = submission_.stream.download(pairs, count, host_copy_);
    submission_.stream.wait();
    scratch_.release_all();
    if (!std::ranges::is_sorted(sorted) || fingerprint(sorted) != fingerprint(unsorted))
      throw WrongAnswer("its sort of the survivors went wrong");
    return sorted;
  }

  /// A hash that does not depend on the order. Each pair is mixed first, so that two errors are
  /// unlikely to cancel in the sum.
  static std::uint64_t fingerprint(std::span<const Pair> pairs) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    std::uint64_t sum = 0;
    for (const Pair pair : pairs) {
      const std::uint64_t mixed = (pair ^ (pair >> 29)) * golden_ratio;
      sum += mixed ^ (mixed >> 32);
    }
    return sum;
  }

  Submission submission_;
  Method method_ = Method::lattice;
  SievePlan plan_;
  int skew_ = 0;
  bool by_wall_ = false;
  Upload<Goal> goals_;
  Upload<LengthSpan> spans_;
  Buffer reached_;
  Buffer pairs_;
  Buffer passed_;
  Memory<Pinned> host_copy_;
  Memory<Pinned> unsorted_copy_;
  Scratch scratch_;
  GrayStage gray_;
  WalkStage walk_;
  WallStage wall_;
  EliminationStage elimination_;
  WrapStage wraps_;
};

}  // namespace burstcode::gpu
