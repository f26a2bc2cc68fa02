// Test vectors for exported source. Their answers come from the library's codec.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/codec.h"
#include "burstcode/model.h"

namespace burstcode {

/// Moves xorshift32 on, and returns its new state. The exported benches have the same generator.
inline std::uint32_t xorshift(std::uint32_t& state) {
  state ^= state << 13;
  state ^= state >> 17;
  return state ^= state << 5;
}

/// The message is the top bit of each state of xorshift32 (13, 17, 5) after the seed, so that a
/// vector is one line whatever the block's length.
struct TestVector {
  std::uint32_t seed = 0;
  Polynomial check_bits = 0;
  std::int64_t error_start = 0;  ///< The error is this pattern times x^error_start, round the end.
  Polynomial error = 0;
  WordStatus status =
      WordStatus::clean;  ///< If it is corrected, the word comes back as it was sent.
};

/// Clean words, bursts inside the block and round its end, and uncorrectable words. One code always
/// gets the same vectors.
std::vector<TestVector> test_vectors(const Codec& codec, int count);

/// Each has a burst of the full length, at places from the block's start to its end.
std::vector<TestVector> worst_vectors(const Codec& codec, int count);

/// The data is the top byte of each state of xorshift32 after the seed. The numbers that stand for
/// many bytes have the first of them lowest.
struct FrameVector {
  static constexpr int misshapen = 3;

  std::uint32_t seed = 0;
  std::int64_t data_bytes = 0;
  Uint128 check_bytes = 0;
  std::int64_t received_bytes = 0;  ///< Fewer than were sent, for a frame that is too short.
  std::int64_t error_start = 0;     ///< In bytes.
  Uint128 error = 0;
  int status = 0;  ///< A WordStatus, or `misshapen`.
};

/// Frames of many lengths: clean, with bursts at both ends and inside, uncorrectable, too long and
/// too short. One code always gets the same vectors.
std::vector<FrameVector> frame_vectors(const Code& code, const Model& model, int count);

}  // namespace burstcode
