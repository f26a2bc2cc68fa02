// Queues the stages for each slice of one submission, and brings the survivors back.
#pragma once

#include <thrust/execution_policy.h>
#include <thrust/sort.h>

#include "gray/gray_stage.cuh"
#include "lattice/elimination_stage.cuh"
#include "lattice/sieve_stage.cuh"
#include "lattice/wall_stage.cuh"
#include "lattice/wrap_stage.cuh"

namespace burstcode::gpu {

class Pipeline {
 public:
  Pipeline(int device, std::uint32_t seed) : submission_(device, seed) {}

  [[nodiscard]] const Submission& submission() const { return submission_; }
  [[nodiscard]] std::size_t goal_groups() const { return plan_.groups.size(); }

  /// Takes a batch's goals and settings. Its uploads are not waited for, so run_submission must be
  /// called before this is called again.
  void prepare(Batch batch, Method method, const CudaLimits& limits) {
    submission_.limits = limits;
    method_ = method;
    for (Goal& goal : batch.goals) goal.wrap = batch.tests_wraps() ? goal.wrap : 1;
    plan_ = plan_sieve(batch, limits.sieves);
    goals_ = std::move(batch.goals);
    device_goals_.send(submission_.stream, goals_);
    spans_.send(submission_.stream, plan_.spans);
  }

  /// Filters candidates whose indices differ only in their lowest 31 bits, with the last goals, in
  /// slices of `slice_size`. Each stage samples so many of its decisions on a slice. Returns how
  /// full the fullest list was. If that is over 1, or after a stop, `survivors` is left as it was.
  double run_submission(const Batch& part, std::uint32_t slice_size, std::uint32_t samples,
                        const std::stop_token& cancel, std::vector<Survivor>& survivors) {
    const auto end = static_cast<std::uint32_t>(part.end - part.begin);
    Slice slice{.base = part.begin,
                .begin = 0,
                .end = 0,
                .burst = part.burst,
                .degree = part.degree,
                .skew = part.skew(),
                .first_length = part.goals.front().length,
                .last_length = part.goals.back().length,
                .with_reversals = part.with_reversals,
                .high_terms = part.high_terms};
    const std::size_t slices = (end + slice_size - 1) / slice_size;
    submission_.start({.lists = 1 + slices * lists_in_slice(),
                       .stages = slices * stages_in_slice(),
                       .samples = samples},
                      cancel);
    const auto passed =
        submission_.new_list<Pair>(passed_, {.candidates = end, .items_each = part.goals.size()});
    // These come back before their count is known, and no unwritten memory may be read.
    const std::size_t few = std::min<std::size_t>(passed.capacity, few_survivors);
    submission_.stream.zero(passed.items, few);
    for (; slice.begin < end && !submission_.is_void(); slice.begin = slice.end) {
      slice.end = std::min(end, slice.begin + slice_size);
      queue_slice(slice, passed);
      if (slice.end < end) submission_.end_slice();
    }

    const auto first_few =
        submission_.stream.download(passed.items, few, host_copy_.reserve<Pair>(few));
    const double fullest = submission_.finish();
    if (submission_.is_void()) return fullest;
    const std::size_t count = submission_.count(passed);
    const auto pairs =
        count <= few_survivors ? first_few.first(count) : fetch_sorted(passed.items, count);
    // The digest is of the pairs as they arrived, so it also covers Thrust's sort and the copy.
    Digest received;
    for (const Pair pair : pairs) received.add(mark_of(pair));
    submission_.confirm(received);
    for (const Pair pair : pairs) {
      if (goal_of(pair) >= goals_.size() || offset_of(pair) >= end)
        throw WrongAnswer("it listed a survivor that was not in its batch");
      survivors.push_back({goal_of(pair), slice.wide_generator(offset_of(pair))});
    }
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

  [[nodiscard]] std::size_t stages_in_slice() const {
    std::size_t stages = 1;
    for (const GoalGroup& group : plan_.groups)
      stages += group.most_wrap == 1 ? 1 : 1 + EliminationStage::stages + WrapStage::stages;
    return stages;
  }

  void queue_slice(const Slice& slice, const List<Pair>& passed) {
    const double sieve_steps =
        std::ranges::max(plan_.groups, {}, &GoalGroup::sieve_steps).sieve_steps;
    const bool by_gray = method_ == Method::gray;
    const auto list = submission_.new_list<Reached>(
        reached_, {.candidates = slice.count() + (by_gray ? 0 : WallStage::strays_of(slice)),
                   .steps_each = sieve_steps});
    const Handover<Reached> reached{
        list, by_gray ? gray_.run(submission_, slice, list) : wall_.run(submission_, slice, list)};
    for (const GoalGroup& group : plan_.groups) {
      if (submission_.is_void()) return;
      const GoalJob job{.slice = slice,
                        .group = group,
                        .goals = goals_,
                        .goals_on_device = device_goals_.on_device(),
                        .spans = std::span(plan_.spans).subspan(group.first_span),
                        .sampling = 1.0 / static_cast<double>(plan_.groups.size())};
      submission_.end_with(queue_group(job, reached, passed));
    }
  }

  /// Returns its last stage.
  StageId queue_group(const GoalJob& job, const Handover<Reached>& reached,
                      const List<Pair>& passed) {
    if (job.group.most_wrap == 1)
      return run_sieve(submission_, job, spans_.on_device(), reached, passed);
    const ListSize size{.candidates = job.slice.count(),
                        .items_each = job.group.goals,
                        .steps_each = WrapStage::pair_steps(job.slice, job.group)};
    const auto list = submission_.new_list<Pair>(pairs_, size);
    Handover<Pair> pairs{list, run_sieve(submission_, job, spans_.on_device(), reached, list)};
    if (job.group.most_slack > 0) pairs = elimination_.run(submission_, job, pairs, pairs_, size);
    return wraps_.run(submission_, job, pairs, passed);
  }

  std::span<const Pair> fetch_sorted(Pair* pairs, std::size_t count) {
    thrust::sort(thrust::cuda::par_nosync(scratch_).on(submission_.stream.handle()), pairs,
                 pairs + count);
    const auto sorted = submission_.stream.download(pairs, count, host_copy_.reserve<Pair>(count));
    submission_.stream.wait();
    scratch_.release_all();
    return sorted;
  }

  Submission submission_;
  Method method_ = Method::lattice;
  SievePlan plan_;
  std::vector<Goal> goals_;
  Upload<Goal> device_goals_;
  Upload<LengthSpan> spans_;
  Buffer reached_;
  Buffer pairs_;
  Buffer passed_;
  Memory<Pinned> host_copy_;
  Scratch scratch_;
  GrayStage gray_;
  WallStage wall_;
  EliminationStage elimination_;
  WrapStage wraps_;
};

}  // namespace burstcode::gpu
