// Four sums are kept side by side, because within one sum each multiplication must wait for the one
// before.
#include "tools/codec/folding.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "burstcode/errors.h"

namespace burstcode {
namespace {

std::array<std::uint64_t, 2> powers(int exponent, Polynomial generator) {
  return {static_cast<std::uint64_t>(power_of_x(exponent, generator)),
          static_cast<std::uint64_t>(power_of_x(exponent + 64, generator))};
}

#ifdef __x86_64__
#define BURSTCODE_CARRYLESS [[gnu::target("pclmul,ssse3")]]

bool has_instruction() {
  return __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("ssse3");
}

BURSTCODE_CARRYLESS __m128i load(const void* from) {
  return _mm_loadu_si128(static_cast<const __m128i*>(from));
}

BURSTCODE_CARRYLESS __m128i backwards(__m128i bytes) {
  return _mm_shuffle_epi8(bytes,
                          _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

BURSTCODE_CARRYLESS __m128i carry_onto(__m128i later, __m128i earlier, __m128i distance) {
  return later ^ _mm_clmulepi64_si128(earlier, distance, 0x00) ^
         _mm_clmulepi64_si128(earlier, distance, 0x11);
}

BURSTCODE_CARRYLESS Folding::Chunk fold_chunks(std::uint64_t lead, const std::uint8_t* bytes,
                                               std::size_t chunks, __m128i by_one,
                                               __m128i by_four) {
  constexpr std::size_t ways = Folding::least_chunks;
  __m128i sums[ways];
  for (__m128i& sum : sums) {
    sum = backwards(load(bytes));
    bytes += Folding::chunk_bytes;
  }
  sums[0] ^= _mm_set_epi64x(static_cast<std::int64_t>(lead), 0);
  for (chunks -= ways; chunks >= ways; chunks -= ways) {
#pragma GCC unroll 4
    for (__m128i& sum : sums) {
      sum = carry_onto(backwards(load(bytes)), sum, by_four);
      bytes += Folding::chunk_bytes;
    }
  }
  __m128i total = sums[0];
  for (std::size_t way = 1; way < ways; ++way) total = carry_onto(sums[way], total, by_one);
  for (; chunks > 0; --chunks, bytes += Folding::chunk_bytes)
    total = carry_onto(backwards(load(bytes)), total, by_one);
  Folding::Chunk result;
  _mm_storeu_si128(reinterpret_cast<__m128i*>(result.data()), backwards(total));
  return result;
}
#else
bool has_instruction() {
  return false;
}
#endif

}  // namespace

Folding::Folding(Polynomial generator)
    : usable_(degree(generator) <= 64 && has_instruction()),
      by_one_(powers(128, generator)),
      by_four_(powers(512, generator)) {}

Folding::Chunk Folding::fold([[maybe_unused]] std::uint64_t lead,
                             [[maybe_unused]] const std::uint8_t* bytes,
                             [[maybe_unused]] std::size_t chunks) const {
#ifdef __x86_64__
  return fold_chunks(lead, bytes, chunks, load(by_one_.data()), load(by_four_.data()));
#else
  throw RunError("this processor has no carry-less multiplication");
#endif
}

}  // namespace burstcode
