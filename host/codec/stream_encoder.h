// Encoding for a caller whose input may be cut short by a stop.
#pragma once

#include <cstdint>
#include <functional>

#include "burstcode/codec.h"

namespace burstcode {

struct EncodedStream {
  std::uint64_t data_bytes = 0;
  bool whole = true;
};

/// As encode_stream, but it asks `was_stopped` when the input ends. If so it writes the whole
/// blocks that it has and no trailer, so that a decoder calls the stream truncated.
EncodedStream encode_until_stopped(const Codec& codec, std::istream& input, std::ostream& output,
                                   const std::function<bool()>& was_stopped);

}  // namespace burstcode
