// Test vectors for hardware that takes frames of any length. Their answers come from Framer.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/model.h"

namespace burstcode {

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
