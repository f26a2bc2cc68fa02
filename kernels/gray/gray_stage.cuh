// The first stage of method gray: each thread builds the columns of H for one polynomial, and looks
// up every burst's syndrome, in Gray order, in a bitmap that its block keeps in shared memory.
#pragma once

#include <bit>
#include <vector>

#include "runtime/reach_account.cuh"
#include "runtime/rounds.cuh"
#include "runtime/slice.cuh"
#include "searcher/lattice/math/scalar_lanes.h"

namespace burstcode::gpu {

/// The syndromes that are bursts themselves, by `fold`. Exact if `bits` is the degree.
struct Bitmap {
  const std::uint32_t* words;
  int bits;

  [[nodiscard]] BURSTCODE_SHARED std::uint32_t word_count() const {
    return ((1U << bits) + 31) / 32;
  }

  [[nodiscard]] BURSTCODE_SHARED std::uint32_t fold(std::uint64_t syndrome) const {
    std::uint64_t folded = syndrome;
    while ((syndrome >>= bits) != 0) folded ^= syndrome;
    return static_cast<std::uint32_t>(folded) & ((1U << bits) - 1);
  }
};

/// A candidate, and how far its bursts have been looked up.
struct alignas(8) Scan {
  std::uint64_t column;  ///< The one at position `length`.
  std::uint32_t offset;
  int length;             ///< It reaches this far already.
  std::uint32_t pattern;  ///< The next of those that end on the column.
};

/// Whether one of the scan's next patterns, up to `end_pattern`, has a forbidden syndrome.
template <bool exact>
__device__ __forceinline__ bool meets_forbidden(const Scan& scan, std::uint32_t end_pattern,
                                                std::uint64_t generator, int burst,
                                                const Bitmap& bitmap) {
  // An array of the earlier columns would not stay in registers. Column j back is needed at one
  // step in 2^j, so making it again costs two shifts on average.
  const auto before = [generator](std::uint64_t later) {
    return scalar::over_x(later, generator >> 1, std::uint64_t{1});
  };
  const std::uint64_t previous = before(scan.column);
  std::uint64_t syndrome = scan.column;
  std::uint64_t earlier = previous;
  for (std::uint32_t gray = scan.pattern ^ (scan.pattern >> 1); gray != 0; gray >>= 1) {
    if ((gray & 1) != 0) syndrome ^= earlier;
    earlier = before(earlier);
  }
  for (std::uint32_t pattern = scan.pattern;;) {
    const std::uint32_t place =
        exact ? static_cast<std::uint32_t>(syndrome) : bitmap.fold(syndrome);
    if (((bitmap.words[place / 32] >> (place % 32)) & 1) != 0 &&
        (exact || is_burst(syndrome, burst)))
      return true;
    if (++pattern == end_pattern) return false;
    earlier = previous;
    for (std::uint32_t rest = pattern; (rest & 1) == 0; rest >>= 1) earlier = before(earlier);
    syndrome ^= earlier;
  }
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
          .pattern = 0};
  return wanted && !is_two_bursts(generator, slice.degree, slice.burst);
}

/// Looks up the rest of a position's patterns, or `allowance` of them. False once the scan has
/// ended.
template <bool exact>
__device__ __forceinline__ bool scan_position(const Slice& slice, const Bitmap& bitmap, Scan& scan,
                                              std::uint32_t& allowance) {
  const std::uint64_t generator = slice.generator(scan.offset);
  const std::uint32_t patterns = 1U << (slice.burst - 1);
  const std::uint32_t end_pattern = min(patterns, scan.pattern + allowance);
  if (meets_forbidden<exact>(scan, end_pattern, generator, slice.burst, bitmap)) return false;
  allowance -= end_pattern - scan.pattern;
  scan.pattern = end_pattern % patterns;
  if (scan.pattern > 0) return true;
  scan.column = scalar::times_x(scan.column, generator, std::uint64_t{1} << (slice.degree - 1));
  return ++scan.length < slice.last_length;
}

inline constexpr int gray_block_threads = 512;

/// Each candidate gets up to `lookups`. A thread takes another as soon as its own has ended. The
/// second launch bound stops ptxas from spilling registers in order to fit a third block.
template <bool exact>
__global__ void __launch_bounds__(gray_block_threads, 2)
    gray_round(AccountRef account, Slice slice, Bitmap source, std::uint32_t lookups,
               int watched_length, List<Scan> resumed, List<Scan> parked, List<Reached> reached) {
  extern __shared__ std::uint32_t words[];
  const std::uint32_t count = resumed.items != nullptr ? resumed.size() : slice.count();
  if (blockIdx.x * blockDim.x >= count) return;
  for (std::uint32_t word = threadIdx.x; word < source.word_count(); word += blockDim.x)
    words[word] = source.words[word];
  __syncthreads();
  const Bitmap bitmap{words, source.bits};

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
      allowance = lookups;
    }
    const bool goes_on = held && scan_position<exact>(slice, bitmap, scan, allowance);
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
  explicit GrayStage(std::size_t shared_bytes)
      : most_bits_(static_cast<int>(std::bit_width(8 * shared_bytes)) - 1) {}

  StageId run(Submission& submission, const Slice& slice, const List<Reached>& reached) {
    if (slice.degree != degree_ || slice.burst != burst_) prepare_bitmap(submission.stream, slice);
    const auto kernel = bitmap_.bits == slice.degree ? gray_round<true> : gray_round<false>;
    // The same value every time, since the attribute is shared with the device's other stream.
    BURSTCODE_CHECK(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                         (1 << most_bits_) / 8));

    const StageId stage =
        open_reach_account(submission, "Gray scan", slice, digest_of_range(slice.begin, slice.end));
    const int lookups = submission.limits.thread_steps;
    const double rounds = std::ldexp(slice.last_length - slice.degree, slice.burst - 1) / lookups;
    const auto launch = [&](const List<Scan>& resumed, const List<Scan>& parked) {
      submission.launch(stage, kernel,
                        {.most_items = resumed.items != nullptr ? resumed.capacity : slice.count(),
                         .block_items = gray_block_threads,
                         .threads = gray_block_threads,
                         .shared_bytes = sizeof(std::uint32_t) * bitmap_.word_count()},
                        slice, bitmap_, static_cast<std::uint32_t>(lookups),
                        watched_length(submission, slice), resumed, parked, reached);
    };
    rounds_.run(submission, rounds, {.candidates = slice.count(), .steps_each = 1.0 * lookups},
                List<Scan>{}, launch);
    return stage;
  }

 private:
  void prepare_bitmap(Stream& stream, const Slice& slice) {
    bitmap_.bits = std::min(slice.degree, most_bits_);
    // Bursts as wide as the bitmap's index fill it.
    const bool full = slice.burst >= bitmap_.bits;
    std::vector<std::uint32_t> words(bitmap_.word_count(), full ? ~0U : 0U);
    words[0] |= 1;
    for (std::uint64_t pattern = 1; !full && pattern >> slice.burst == 0; pattern += 2) {
      for (std::uint64_t burst = pattern; burst >> slice.degree == 0; burst <<= 1) {
        const std::uint32_t place = bitmap_.fold(burst);
        words[place / 32] |= 1U << (place % 32);
      }
    }
    words_.send(stream, words);
    bitmap_.words = words_.on_device();
    degree_ = slice.degree;
    burst_ = slice.burst;
  }

  int most_bits_;
  int degree_ = 0;
  int burst_ = 0;
  Bitmap bitmap_{};
  Upload<std::uint32_t> words_;
  Rounds rounds_;
};

}  // namespace burstcode::gpu
