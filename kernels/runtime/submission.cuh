// A submission is all the work that the host queues on a stream before it takes any result. The
// lengths of its lists stay on the device until then, so that no launch waits for the host.
#pragma once

#include <algorithm>
#include <random>
#include <set>
#include <stop_token>
#include <vector>

#include "runtime/cuda_backend.h"
#include "runtime/recorder.cuh"
#include "runtime/stream.cuh"

namespace burstcode::gpu {

/// What decides a list's capacity.
struct ListSize {
  std::size_t candidates;
  std::size_t items_each = 1;  ///< The most items for one candidate. That many always fit.
  double steps_each = 0;       ///< The most that an item can cost the launch that reads it.
};

/// How a launch's work is shared among blocks.
struct Launch {
  std::uint32_t most_items;
  std::uint32_t block_items = block_threads;  ///< How many items a block takes at a time.
  int threads = block_threads;
  std::size_t shared_bytes = 0;
};

/// The most that a submission may make, and the number of decisions that a stage should sample.
struct SubmissionSize {
  std::size_t lists;
  std::size_t stages;
  std::uint32_t samples;
};

class Submission {
 public:
  Submission(int device, std::uint32_t seed)
      : stream(device), list_pairs_(list_pairs_for(describe(device))), random_(seed) {}

  void start(SubmissionSize size, const std::stop_token& cancel) {
    counters_ = counter_buffer_.reserve<Counter>(size.lists);
    stream.zero(counters_, size.lists);
    counts_ = counter_copy_.reserve<Counter>(size.lists);
    samples_ = size.samples;
    room_ = 2 * std::max({samples_, dense_samples(), least_room_each * stream.multiprocessors()});
    totals_ = totals_buffer_.reserve<Totals>(size.stages);
    stream.zero(totals_, size.stages);
    // These come back before their count is known, and no unwritten memory may be read.
    decisions_ = decision_buffer_.reserve<Decision>(size.stages * room_);
    stream.zero(decisions_, size.stages * room_);
    totals_back_ = totals_copy_.reserve<Totals>(size.stages);
    decisions_back_ = decision_copy_.reserve<Decision>(size.stages * room_);
    fetched_ = {0};
    accounts_.clear();
    bounds_.clear();
    in_use_.clear();
    cancel_ = cancel;
    fullest_ = 0;
  }

  /// Whether its results will not be used, because of a stop or of a list that has overflowed.
  [[nodiscard]] bool is_void() const { return cancel_.stop_requested() || fullest_ > 1; }

  /// The steps that a slice should take of the whole device.
  [[nodiscard]] double slice_work() const { return limits.launch_work * stream.multiprocessors(); }

  [[nodiscard]] std::uint32_t samples() const { return samples_; }

  StageId open(Account account) {
    accounts_.push_back(std::move(account));
    return accounts_.size() - 1;
  }

  void end_with(StageId stage) { accounts_[stage].is_last = true; }

  /// Every kernel is launched through this, so that none can run without an account.
  template <class... Parameters, class... Arguments>
  void launch(StageId stage, void (*kernel)(AccountRef, Parameters...), const Launch& work,
              Arguments... arguments) {
    Stream::Shape shape{(std::size_t{work.most_items} + work.block_items - 1) / work.block_items,
                        work.threads, work.shared_bytes};
    shape.blocks = stream.grid_for(kernel, shape);
    Account& account = accounts_[stage];
    // With two for each block, one that drops half of its items hands back one. The sieve hands
    // back items of every kind.
    const std::size_t least =
        std::max<std::size_t>(shape.blocks * (account.makes_pairs ? 1 : 2),
                              account.is_sampled_densely ? dense_samples() : 0);
    account.sampled_items = static_cast<std::uint32_t>(
        std::max<double>(account.sampling * samples_ / account.decisions_each, least));
    const AccountRef reference{.totals = totals_ + stage,
                               .samples = decisions_ + stage * room_,
                               .room = room_,
                               .wanted = account.sampled_items,
                               .seed = static_cast<std::uint32_t>(random_())};
    stream.launch(kernel, shape, reference, arguments...);
  }

  /// Call it before queueing so many full rounds. It waits for the device if enough are queued
  /// already, since a request to stop must wait for them all. Returns whether it waited.
  bool make_time_for(double rounds) {
    const bool waits = queued_rounds_ + rounds > most_queued_rounds;
    if (waits) wait_for_counts();
    queued_rounds_ += rounds;
    return waits;
  }

  /// Makes an empty list in `buffer`. Slices are sized by their likely work, so it is the capacity
  /// of this list that bounds the time of the launch which reads it.
  template <class T>
  List<T> new_list(Buffer& buffer, ListSize size) {
    constexpr double worst_over_likely = 16;
    const auto affordable = worst_over_likely * slice_work() / std::max(size.steps_each, 1.0);
    // A list of larger items gets no more bytes than one of pairs.
    const std::size_t fitting = limits.survivors.value_or(list_pairs_) * sizeof(Pair) / sizeof(T);
    const std::size_t allowed =
        std::max(size.items_each, std::min(fitting, static_cast<std::size_t>(affordable)));
    const std::size_t possible = size.candidates * size.items_each;
    const auto capacity = static_cast<std::uint32_t>(std::min(allowed, possible));
    Counter* count = counters_ + bounds_.size();
    bounds_.push_back({.allowed = allowed, .possible = possible});
    // CUDA does not promise that freeing memory waits for the kernels that use it.
    if (!in_use_.insert(&buffer).second && !buffer.holds<T>(capacity)) stream.wait();
    return {buffer.reserve<T>(capacity), count, capacity};
  }

  /// Call it between two slices. The earlier one's samples then come back at once, and are
  /// rechecked while the device goes on. A slice with only the least sample is not worth that wait.
  void end_slice() {
    if (samples_ > limits.least_samples) fetch_accounts();
  }

  /// Waits for all the work, and returns how full the fullest list was. Over 1 means that items
  /// were lost.
  double finish() {
    fetch_accounts();
    for (std::size_t part = 1; part < fetched_.size(); ++part) {
      part + 1 < fetched_.size() ? stream.wait_for(part) : wait_for_counts();
      for (StageId stage = fetched_[part - 1]; stage < fetched_[part] && !is_void(); ++stage) {
        recheck(accounts_[stage],
                {decisions_back_ + stage * room_, std::min(totals_back_[stage].samples, room_)});
      }
    }
    return fullest_;
  }

  /// Throws WrongAnswer unless the accounts of a finished submission bear out these survivors.
  void confirm(Digest survivors) const {
    gpu::confirm(accounts_, totals_back_, survivors, limits.observer);
  }

  /// A list's length, as it was at the last wait.
  template <class T>
  [[nodiscard]] std::size_t count(const List<T>& list) const {
    return counts_[list.count - counters_];
  }

  Stream stream;
  CudaLimits limits;

 private:
  /// A list's capacity is the lesser of the two.
  struct ListBounds {
    std::size_t allowed;   ///< By the limits on memory and time. A longer list means a retry.
    std::size_t possible;  ///< By the count of candidates. A longer list means a fault.
  };

  static constexpr double most_queued_rounds = 4;

  /// A multiprocessor holds up to 32 blocks, but seldom more than 8 of ours. Each may give two
  /// samples.
  static constexpr std::uint32_t least_room_each = 16;

  /// Longer lists allow longer slices, whose lanes idle less at their end, and which need fewer
  /// samples for each candidate. Two streams have about ten lists between them.
  static std::size_t list_pairs_for(const Gpu& gpu) {
    constexpr std::size_t fewest = 1 << 17;
    return std::bit_floor(std::max(gpu.memory_bytes / 64 / sizeof(Pair), fewest));
  }

  [[nodiscard]] std::uint32_t dense_samples() const { return 4 * limits.least_samples; }

  void fetch_accounts() {
    const StageId first = fetched_.back();
    const std::size_t stages = accounts_.size() - first;
    stream.download(totals_ + first, stages, totals_back_ + first);
    stream.download(decisions_ + first * room_, stages * room_, decisions_back_ + first * room_);
    stream.mark(fetched_.size());
    fetched_.push_back(accounts_.size());
  }

  void wait_for_counts() {
    stream.download(counters_, bounds_.size(), counts_);
    stream.wait();
    queued_rounds_ = 0;
    for (std::size_t list = 0; list < bounds_.size(); ++list) {
      if (counts_[list] > bounds_[list].possible)
        throw WrongAnswer("a kernel listed more items than its candidates can give");
      fullest_ = std::max(fullest_, static_cast<double>(counts_[list]) / bounds_[list].allowed);
    }
  }

  std::size_t list_pairs_;
  std::mt19937 random_;
  std::stop_token cancel_;
  double queued_rounds_ = 0;

  Buffer counter_buffer_;
  Memory<Pinned> counter_copy_;
  Counter* counters_ = nullptr;
  Counter* counts_ = nullptr;  ///< On the host.
  std::vector<ListBounds> bounds_;
  std::set<const Buffer*> in_use_;
  double fullest_ = 0;

  std::vector<Account> accounts_;
  std::uint32_t samples_ = 0;
  std::uint32_t room_ = 0;  ///< For each stage's samples.
  Buffer totals_buffer_;
  Buffer decision_buffer_;
  Memory<Pinned> totals_copy_;
  Memory<Pinned> decision_copy_;
  Totals* totals_ = nullptr;
  Decision* decisions_ = nullptr;
  Totals* totals_back_ = nullptr;
  Decision* decisions_back_ = nullptr;
  std::vector<StageId> fetched_;  ///< The stages that are back at each of the stream's marks.
};

}  // namespace burstcode::gpu
