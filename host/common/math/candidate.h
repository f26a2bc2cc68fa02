// The numbering of candidate generators, shared by the host and the device.
#pragma once

#include <cstdint>

#include "burstcode/polynomial.h"

#ifdef __CUDACC__
#define BURSTCODE_SHARED __host__ __device__ __forceinline__
#else
#define BURSTCODE_SHARED [[gnu::always_inline]] inline
#endif

// Arrays stay in registers only if every loop over them is unrolled.
#define BURSTCODE_PRAGMA(text) _Pragma(#text)
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define BURSTCODE_UNROLL _Pragma("unroll")
#define BURSTCODE_UNROLL_BY(turns) BURSTCODE_PRAGMA(unroll turns)
#elif defined(__CUDACC__)
#define BURSTCODE_UNROLL
#define BURSTCODE_UNROLL_BY(turns)
#else
#define BURSTCODE_UNROLL _Pragma("GCC unroll 32")
#define BURSTCODE_UNROLL_BY(turns) BURSTCODE_PRAGMA(GCC unroll turns)
#endif

// A GPU thread has no stack for arrays, where a CPU would rather keep its code small.
#ifdef __CUDA_ARCH__
#define BURSTCODE_UNROLL_ON_GPU BURSTCODE_UNROLL
#else
#define BURSTCODE_UNROLL_ON_GPU
#endif

namespace burstcode {

/// A cell without its burst, which the batch or pass that holds it gives.
struct Goal {
  int length;
  int wrap;

  bool operator==(const Goal&) const = default;
};

/// A candidate's index is its bits between the first and the last, which are both 1.
BURSTCODE_SHARED std::uint64_t candidate_at(std::uint64_t index, int degree) {
  return (std::uint64_t{1} << degree) | (index << 1) | 1;
}

/// Above this degree a generator needs more than one word.
inline constexpr int max_narrow_degree = 63;

/// As candidate_at, for any degree.
BURSTCODE_SHARED Polynomial wide_candidate_at(std::uint64_t index, int degree) {
  return (Polynomial{1} << degree) | (Polynomial{index} << 1) | 1;
}

/// How many candidates a degree has. Above degree 64 only the first 2^63 have an index, but no
/// search could get to the end of those.
BURSTCODE_SHARED std::uint64_t candidate_count(int degree) {
  return std::uint64_t{1} << (degree > 64 ? 63 : degree - 1);
}

BURSTCODE_SHARED std::uint64_t index_of(Polynomial generator, int degree) {
  return static_cast<std::uint64_t>(generator >> 1) & (candidate_count(degree) - 1);
}

/// The word must not be 0.
BURSTCODE_SHARED int lowest_one(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  return __ffsll(static_cast<long long>(bits)) - 1;
#else
  return __builtin_ctzll(bits);
#endif
}

BURSTCODE_SHARED int lowest_one(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return __builtin_ctz(bits);
#endif
}

/// Reverses the bits of each byte.
BURSTCODE_SHARED std::uint64_t mirror_bytes(std::uint64_t bits) {
  bits = ((bits & 0x0F0F0F0F0F0F0F0F) << 4) | ((bits >> 4) & 0x0F0F0F0F0F0F0F0F);
  bits = ((bits & 0x3333333333333333) << 2) | ((bits >> 2) & 0x3333333333333333);
  return ((bits & 0x5555555555555555) << 1) | ((bits >> 1) & 0x5555555555555555);
}

/// Bit i goes to bit degree - i.
BURSTCODE_SHARED std::uint64_t mirror(std::uint64_t bits, int degree) {
#ifdef __CUDA_ARCH__
  bits = __brevll(bits);
#else
  bits = mirror_bytes(__builtin_bswap64(bits));
#endif
  return bits >> (63 - degree);
}

BURSTCODE_SHARED Polynomial wide_mirror(Polynomial bits, int degree) {
  const Polynomial low = mirror(static_cast<std::uint64_t>(bits), 63);
  return ((low << 64) | mirror(static_cast<std::uint64_t>(bits >> 64), 63)) >> (127 - degree);
}

/// The paper's first pre-filter. A generator with only zeros in its middle is itself the sum of two
/// bursts, and so cannot correct them.
BURSTCODE_SHARED bool is_two_bursts(std::uint64_t generator, int degree, int burst) {
  return (generator & ((std::uint64_t{2} << (degree - burst)) - 1)) >> burst == 0;
}

/// Whether a syndrome is zero, or has all its ones within `burst` places.
template <class Word>
BURSTCODE_SHARED bool is_burst(Word syndrome, int burst) {
  return (syndrome >> burst) < (syndrome & (0 - syndrome)) || syndrome == 0;
}

/// No candidate below this index fills the goal; see "The first candidate" in docs/mathematics.md.
/// It is 0 above degree 63, where the bound may lie past the last index.
inline std::uint64_t least_index(int burst, int degree, Goal goal) {
  if (degree > max_narrow_degree) return 0;
  const int fatal_zeros = goal.length - burst - goal.wrap;
  std::uint64_t generator = 0;
  for (int top = degree; degree - top < goal.wrap && top > fatal_zeros; top -= fatal_zeros)
    generator |= std::uint64_t{1} << (top - fatal_zeros);
  return generator >> 1;
}

}  // namespace burstcode
