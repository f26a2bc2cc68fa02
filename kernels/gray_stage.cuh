// The first stage of method gray: each thread builds the columns of H for one polynomial, and looks
// up every burst's syndrome, in Gray order, in a bitmap that its block keeps in shared memory.
#pragma once

#include <bit>
#include <vector>

#include "stage.cuh"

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

/// One launch's share of the bursts: some whole positions, or some of one position's patterns.
struct GrayRound {
  int length;  ///< Every listed candidate reaches it already.
  int positions;
  std::uint32_t first_pattern;
  std::uint32_t end_pattern;
};

/// Whether a burst of the round that ends on this column has a forbidden syndrome.
template <bool exact>
__device__ __forceinline__ bool meets_forbidden(std::uint64_t column, std::uint64_t generator,
                                                int burst, const GrayRound& round,
                                                const Bitmap& bitmap) {
  // An array of the earlier columns would not stay in registers. Column j back is needed at one
  // step in 2^j, so making it again costs two shifts on average.
  const auto before = [generator](std::uint64_t later) {
    return scalar::over_x(later, generator >> 1, std::uint64_t{1});
  };
  const std::uint64_t previous = before(column);
  std::uint64_t syndrome = column;
  std::uint64_t earlier = previous;
  for (std::uint32_t gray = round.first_pattern ^ (round.first_pattern >> 1); gray != 0;
       gray >>= 1) {
    if ((gray & 1) != 0) syndrome ^= earlier;
    earlier = before(earlier);
  }
  for (std::uint32_t pattern = round.first_pattern;;) {
    const std::uint32_t place =
        exact ? static_cast<std::uint32_t>(syndrome) : bitmap.fold(syndrome);
    if (((bitmap.words[place / 32] >> (place % 32)) & 1) != 0 &&
        (exact || is_burst(syndrome, burst)))
      return true;
    if (++pattern == round.end_pattern) return false;
    earlier = previous;
    for (std::uint32_t rest = pattern; (rest & 1) == 0; rest >>= 1) earlier = before(earlier);
    syndrome ^= earlier;
  }
}

static __global__ void start_gray(Slice slice, std::uint64_t* columns, Worklist list) {
  BURSTCODE_GRID_LOOP(offset, list.count) {
    list.items[offset] = offset;
    list.keep[offset] = slice.wants(offset);
    columns[offset] = slice.generator(offset) ^ (std::uint64_t{1} << slice.degree);
  }
}

inline constexpr int gray_block_threads = 512;

/// `columns` holds each candidate's column at position round.length.
template <bool exact>
__global__ void __launch_bounds__(gray_block_threads)
    gray_round(Slice slice, GrayRound round, Bitmap source, std::uint64_t* columns, Worklist list,
               KeyList reached) {
  std::uint32_t* words = shared_words();
  for (std::uint32_t word = threadIdx.x; word < source.word_count(); word += blockDim.x)
    words[word] = source.words[word];
  __syncthreads();
  const Bitmap bitmap{words, source.bits};
  const bool whole_positions = round.end_pattern >> (slice.burst - 1) != 0;
  BURSTCODE_GRID_LOOP(index, list.count) {
    const std::uint32_t offset = list.items[index];
    const std::uint64_t generator = slice.generator(offset);
    std::uint64_t column = columns[offset];
    int passed = 0;
    for (; passed < round.positions &&
           !meets_forbidden<exact>(column, generator, slice.burst, round, bitmap);
         ++passed) {
      column = scalar::times_x(column, generator, std::uint64_t{1} << (slice.degree - 1));
    }
    list.keep[index] = end_round(slice, offset, passed == round.positions,
                                 round.length + (whole_positions ? passed : 0), reached);
    if (whole_positions) columns[offset] = column;
  }
}

class GrayStage {
 public:
  explicit GrayStage(std::size_t shared_bytes)
      : most_bits_(static_cast<int>(std::bit_width(8 * shared_bytes)) - 1) {}

  void run(const Context& context, const Slice& slice, KeyList reached) {
    Queue& queue = context.queue;
    if (slice.degree != degree_ || slice.burst != burst_) prepare_bitmap(queue, slice);
    const auto kernel = bitmap_.bits == slice.degree ? gray_round<true> : gray_round<false>;
    // The same value every time, since the attribute is shared with the device's other queue.
    BURSTCODE_CHECK(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                         (1 << most_bits_) / 8));

    std::uint64_t* columns = columns_.reserve(slice.count);
    Worklist list = queue.new_worklist(slice.count);
    queue.launch(start_gray, {list.count}, slice, columns, list);
    queue.compact(list);
    const std::uint32_t patterns = 1U << (slice.burst - 1);
    for (GrayRound round{slice.degree, 1, 0, 0}; context.busy(list);) {
      const auto steps = static_cast<std::uint32_t>(context.launch_steps(list.count));
      round.end_pattern = std::min(patterns, round.first_pattern + steps);
      round.positions = round.first_pattern > 0
                            ? 1
                            : std::clamp(static_cast<int>(steps / patterns), 1,
                                         std::min(mean_lifetime(slice.degree, slice.burst) / 4,
                                                  slice.last_length - round.length));
      queue.launch(kernel,
                   {list.count, gray_block_threads, sizeof(std::uint32_t) * bitmap_.word_count()},
                   slice, round, bitmap_, columns, list, reached);
      queue.compact(list);
      round.first_pattern = round.end_pattern % patterns;
      if (round.first_pattern == 0) round.length += round.positions;
    }
  }

 private:
  void prepare_bitmap(Queue& queue, const Slice& slice) {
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
    queue.upload(words, words_.reserve(words.size()));
    bitmap_.words = words_.data();
    degree_ = slice.degree;
    burst_ = slice.burst;
  }

  int most_bits_;
  int degree_ = 0;
  int burst_ = 0;
  Bitmap bitmap_{};
  Buffer<std::uint32_t> words_;
  Buffer<std::uint64_t> columns_;
};

}  // namespace burstcode::gpu
