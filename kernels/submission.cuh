// A submission is all the work that the host queues on a stream before it waits. The lengths of its
// lists stay on the device until then, so that no launch waits for the host.
#pragma once

#include <algorithm>
#include <numeric>
#include <set>
#include <stop_token>
#include <vector>

#include "cuda_backend.h"
#include "list.cuh"
#include "stream.cuh"

namespace burstcode::gpu {

/// What decides a list's capacity.
struct ListSize {
  std::size_t candidates;
  std::size_t items_each = 1;  ///< The most items for one candidate. That many always fit.
  double steps_each = 0;       ///< The most that an item can cost the launch that reads it.
};

/// What a launch works through: the items of a list, or a fixed number of candidates.
struct Input {
  Input(std::uint32_t candidates) : most(candidates) {}

  template <class T>
  Input(const List<T>& list) : most(list.capacity), count(list.count) {}

  std::uint32_t most;
  const Counter* count = nullptr;
};

/// A kernel's name for messages, and how its work is shared among blocks.
struct Launch {
  std::string_view name;
  Input input;
  std::uint32_t block_items = block_threads;  ///< How many items a block takes at a time.
  int threads = block_threads;
  std::size_t shared_bytes = 0;
  std::uint32_t candidates_each = 1;  ///< How many candidates an item stands for.
};

class Submission {
 public:
  explicit Submission(int device) : stream(device) {}

  /// Sets up the submissions of one batch. `exercised` may be null: see DeviceFilter::run_test.
  void prepare(const CudaLimits& batch_limits, Kernels* exercised) {
    limits = batch_limits;
    exercised_ = exercised;
    launched_.clear();
  }

  /// The kernels that have been launched since `prepare`.
  [[nodiscard]] const Kernels& launched() const { return launched_; }

  /// Every kernel is launched through this, so that none can run without being tested.
  template <class... Parameters, class... Arguments>
  void launch(void (*kernel)(Parameters...), const Launch& work, Arguments... arguments) {
    const KernelId id{reinterpret_cast<const void*>(kernel), work.name};
    launched_.insert(id);
    const Counter listed_before = exercised_ != nullptr ? wait_and_count_items() : 0;
    const std::size_t blocks =
        (std::size_t{work.input.most} + work.block_items - 1) / work.block_items;
    stream.launch(kernel, {blocks, work.threads, work.shared_bytes}, arguments...);
    if (exercised_ == nullptr) return;

    const Counter kept = wait_and_count_items() - listed_before;
    const Counter given =
        work.input.count != nullptr ? counts_[work.input.count - counters_] : work.input.most;
    if (given >= 2 * Counter{work.block_items} && kept > 0 && kept < given * work.candidates_each)
      exercised_->insert(id);
  }

  void start(std::size_t most_lists, const std::stop_token& cancel) {
    counters_ = counter_buffer_.reserve<Counter>(first_count + most_lists);
    stream.zero(counters_, first_count + most_lists);
    bounds_.clear();
    in_use_.clear();
    cancel_ = cancel;
  }

  [[nodiscard]] bool cancelled() const { return cancel_.stop_requested(); }

  /// The steps that a slice should take of the whole device.
  [[nodiscard]] double slice_work() const { return limits.launch_work * stream.multiprocessors(); }

  /// Makes an empty list in `buffer`. Slices are sized by their likely work, so it is the capacity
  /// of this list that bounds the time of the launch which reads it.
  template <class T>
  List<T> new_list(Buffer& buffer, ListSize size) {
    constexpr double worst_over_likely = 16;
    const auto affordable = worst_over_likely * slice_work() / std::max(size.steps_each, 1.0);
    // A list of larger items gets no more bytes than one of pairs.
    const std::size_t fitting = limits.survivors * sizeof(std::uint64_t) / sizeof(T);
    const std::size_t allowed =
        std::max(size.items_each, std::min(fitting, static_cast<std::size_t>(affordable)));
    const std::size_t possible = size.candidates * size.items_each;
    const auto capacity = static_cast<std::uint32_t>(std::min(allowed, possible));
    Counter* count = counters_ + first_count + bounds_.size();
    bounds_.push_back({.allowed = allowed, .possible = possible});
    // CUDA does not promise that freeing memory waits for the kernels that use it.
    if (!in_use_.insert(&buffer).second && !buffer.holds<T>(capacity)) stream.wait();
    return {buffer.reserve<T>(capacity), count, counters_ + overflow_flag, capacity};
  }

  /// Waits, and returns how full the fullest list was. Over 1 means that items were lost, and any
  /// other loss is a WrongAnswer.
  double wait_for_counts() {
    counts_ = stream.download(counters_, first_count + bounds_.size(), host_copy_);
    stream.wait();
    double fullest = 0;
    for (std::size_t list = 0; list < bounds_.size(); ++list) {
      const Counter count = counts_[first_count + list];
      if (count > bounds_[list].possible)
        throw WrongAnswer("a kernel listed more items than its candidates can give");
      fullest = std::max(fullest, static_cast<double>(count) / bounds_[list].allowed);
    }
    if (counts_[overflow_flag] != 0 && fullest <= 1)
      throw WrongAnswer("a kernel listed more items than it was given");
    return fullest;
  }

  /// A list's length, as it was at the last wait_for_counts.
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

  // The places in the array of counters.
  static constexpr std::size_t overflow_flag = 0;
  static constexpr std::size_t first_count = 1;

  /// The items in all the submission's lists together.
  Counter wait_and_count_items() {
    wait_for_counts();
    return std::accumulate(counts_.begin() + first_count, counts_.end(), Counter{0});
  }

  Kernels launched_;
  Kernels* exercised_ = nullptr;
  Buffer counter_buffer_;
  Memory<Pinned> host_copy_;
  Counter* counters_ = nullptr;
  std::vector<ListBounds> bounds_;
  std::set<const Buffer*> in_use_;
  std::span<const Counter> counts_;
  std::stop_token cancel_;
};

}  // namespace burstcode::gpu
