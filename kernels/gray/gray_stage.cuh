// The first stage of method gray: each thread builds the columns of H for one polynomial, and looks
// up every burst's syndrome, in Gray order, in a bitmap that its block keeps in shared memory.
#pragma once

#include "gray/bitmap.cuh"
#include "runtime/reach_account.cuh"
#include "runtime/rounds.cuh"
#include "runtime/slice.cuh"
#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode::gpu {

/// A lane whose candidate has ended idles until its warp has done this many runs.
inline constexpr std::uint32_t runs_in_turn = 16;

/// The runs of the bursts that end on one column.
BURSTCODE_SHARED std::uint32_t runs_in_position(int burst) {
  return ((1U << (burst - 1)) + run_lookups - 1) / run_lookups;
}

__device__ __forceinline__ std::uint32_t gray_code(std::uint32_t number) {
  return number ^ (number >> 1);
}

/// Hides where a value came from. The compiler would otherwise save a register by working it out
/// again for every run, which adds half as many instructions again.
template <class Word>
__device__ __forceinline__ Word kept(Word value) {
  if constexpr (sizeof(Word) == 4) asm volatile("mov.b32 %0, %0;" : "+r"(value));
  if constexpr (sizeof(Word) == 8) asm volatile("mov.b64 %0, %0;" : "+l"(value));
  return value;
}

/// A candidate, and how far its bursts have been looked up.
struct alignas(8) Scan {
  std::uint64_t column;  ///< The one at position `length`.
  std::uint32_t offset;
  int length;         ///< It reaches this far already.
  std::uint32_t run;  ///< The next of those that end on the column.
};

/// Whether a burst in one of the scan's next runs, up to `end_run`, has a forbidden syndrome.
template <class Word>
__device__ __forceinline__ bool meets_forbidden(const Scan& scan, std::uint32_t end_run,
                                                Word half_generator, int burst,
                                                const SharedBitmap& bitmap) {
  const auto before = [=](Word later) { return scalar::over_x(later, half_generator, Word{1}); };
  // The five columns before the burst's last stay in registers. An earlier one is needed only
  // between two runs, and column j back at one in 2^(j - 5) of those, so it is made again.
  Word columns[run_columns];
  std::uint32_t keys[run_columns];
  auto syndrome = static_cast<Word>(scan.column);
  Word fifth = syndrome;
  BURSTCODE_UNROLL
  for (int back = 0; back < run_columns; ++back) {
    fifth = before(fifth);
    // A short burst has fewer columns, and its run then repeats itself.
    columns[back] = kept<Word>(back < burst - 1 ? fifth : 0);
    keys[back] = kept(bitmap.key(columns[back]));
  }
  Word earlier = fifth;
  for (std::uint32_t gray = gray_code(2 * scan.run); gray != 0; gray >>= 1) {
    if ((gray & 1) != 0) syndrome ^= earlier;
    earlier = before(earlier);
  }

  // A count of runs that none has stands for a collision, which saves a register and a test.
  constexpr std::uint32_t met = 1U << 30;
  std::uint32_t run = scan.run;
  while (run < end_run) {
    // A hit may be the fold's doing, so it is confirmed on the whole syndrome.
    for (std::uint32_t hits = bitmap.look_up_run(bitmap.key(syndrome), keys); hits != 0;) {
      const int step = 31 - __clz(static_cast<int>(hits));
      hits ^= 1U << step;
      Word whole = syndrome;
      BURSTCODE_UNROLL
      for (int back = 0; back < run_columns; ++back) {
        if ((gray_code(step) & (1U << back)) != 0) whole ^= columns[back];
      }
      if (is_burst(whole, burst)) run = met;
    }
    earlier = before(columns[run_columns - 1]);
    for (std::uint32_t rest = ++run; (rest & 1) == 0; rest >>= 1) earlier = before(earlier);
    syndrome ^= columns[run_columns - 1] ^ earlier;
  }
  return run > met;
}

/// Starts or resumes the scan with an index. False if one of the paper's two pre-filters drops the
/// candidate. The scan's length is then its reach, or 0 if it is above its reversal.
__device__ __forceinline__ bool take_scan(const Slice& slice, const List<Scan>& resumed,
                                          std::uint32_t index, Scan& scan) {
  if (resumed.items != nullptr) {
    scan = resumed.items[index];
    return true;
  }
  const std::uint64_t generator = slice.generator(slice.begin + index);
  const bool wanted = slice.with_reversals || generator <= mirror(generator, slice.degree);
  scan = {.column = generator ^ (std::uint64_t{1} << slice.degree),
          .offset = slice.begin + index,
          .length = wanted ? slice.degree : 0,
          .run = 0};
  return wanted && !is_two_bursts(generator, slice.degree, slice.burst);
}

/// Looks up a turn's runs, or `allowance` of them, at one position. False once the scan has ended.
template <class Word>
__device__ __forceinline__ bool take_turn(const Slice& slice, const SharedBitmap& bitmap,
                                          Scan& scan, std::uint32_t& allowance) {
  const std::uint64_t generator = slice.generator(scan.offset);
  const std::uint32_t runs = runs_in_position(slice.burst);
  const std::uint32_t end_run = min(runs, scan.run + min(allowance, runs_in_turn));
  if (meets_forbidden(scan, end_run, kept(static_cast<Word>(generator >> 1)), slice.burst, bitmap))
    return false;
  allowance -= end_run - scan.run;
  scan.run = end_run < runs ? end_run : 0;
  if (scan.run > 0) return true;
  scan.column = scalar::times_x(static_cast<Word>(scan.column), static_cast<Word>(generator),
                                Word{1} << (slice.degree - 1));
  return ++scan.length < slice.last_length;
}

inline constexpr int gray_block_threads = 512;

/// Each candidate gets up to `most_runs`. A thread takes another as soon as its own has ended. The
/// second launch bound stops ptxas from spilling registers in order to fit a third block.
template <class Word>
__global__ void __launch_bounds__(gray_block_threads, 2)
    gray_round(AccountRef account, Slice slice, const std::uint32_t* forbidden,
               std::uint32_t most_runs, int watched_length, List<Scan> resumed, List<Scan> parked,
               List<Reached> reached) {
  const std::uint32_t count = resumed.items != nullptr ? resumed.size() : slice.count();
  if (blockIdx.x * blockDim.x >= count) return;
  const SharedBitmap bitmap(forbidden, slice.degree);

  WarpShare share(count);
  Recorder recorder(account, slice.count());
  Scan scan{};
  const auto drop = [&] {
    if (recorder.drop(true, scan.offset) || scan.length >= watched_length)
      recorder.hand_back({.offset = scan.offset, .place = scan.length});
  };
  std::uint32_t allowance = 0;
  for (bool held = false; any_lane(held) || !share.spent();) {
    while (any_lane(!held) && !share.spent()) {
      std::uint32_t index = 0;
      if (!share.take(!held, index)) continue;
      held = take_scan(slice, resumed, index, scan);
      if (!held) drop();
      allowance = most_runs;
    }
    const bool goes_on = held && take_turn<Word>(slice, bitmap, scan, allowance);
    const bool reaches = scan.length >= slice.first_length;
    recorder.pass(reached, held && !goes_on && reaches, Reached{scan.offset, scan.length});
    if (held && !goes_on && !reaches) drop();
    parked.add(goes_on && allowance == 0, scan);
    held = goes_on && allowance > 0;
  }
  recorder.close();
}

class GrayStage {
 public:
  /// A run, in the steps by which work is counted.
  static constexpr int run_steps = 8;

  StageId run(Submission& submission, const Slice& slice, const List<Reached>& reached) {
    if (slice.degree != degree_ || slice.burst != burst_)
      forbidden_.send(submission.stream, forbidden_bitmap(slice.degree, slice.burst));
    degree_ = slice.degree;
    burst_ = slice.burst;

    const StageId stage =
        open_reach_account(submission, "Gray scan", slice, digest_of_range(slice.begin, slice.end));
    const auto most_runs =
        static_cast<std::uint32_t>(std::max(submission.limits.thread_steps / run_steps, 1));
    const double rounds =
        1.0 * (slice.last_length - slice.degree) * runs_in_position(slice.burst) / most_runs;
    const auto launch = [&](const List<Scan>& resumed, const List<Scan>& parked) {
      submission.launch(stage,
                        slice.degree <= 32 ? gray_round<std::uint32_t> : gray_round<std::uint64_t>,
                        {.most_items = resumed.items != nullptr ? resumed.capacity : slice.count(),
                         .block_items = gray_block_threads,
                         .threads = gray_block_threads},
                        slice, forbidden_.on_device(), most_runs, watched_length(submission, slice),
                        resumed, parked, reached);
    };
    rounds_.run(submission, rounds,
                {.candidates = slice.count(), .steps_each = 1.0 * most_runs * run_steps},
                List<Scan>{}, launch);
    return stage;
  }

 private:
  int degree_ = 0;
  int burst_ = 0;
  Upload<std::uint32_t> forbidden_;
  Rounds rounds_;
};

}  // namespace burstcode::gpu
