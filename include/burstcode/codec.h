// Encoding and decoding, of single words and of streams. docs/codec.md gives the formats.
// Bits are packed from the top of each byte down: the message first, the highest power first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <istream>
#include <memory>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "burstcode/code.h"

namespace burstcode {

/// Only a Framer gives `unconfirmed`: no check bit was left to confirm the frame, or its repair.
enum class WordStatus { clean, corrected, uncorrectable, unconfirmed };

struct Decoding {
  WordStatus status = WordStatus::clean;
  std::vector<std::int64_t> exponents;  ///< Those that were flipped, ascending. 0 is the last bit.
};

/// Immutable, so threads may share one. Its tables take at most 64 KiB.
class Codec {
 public:
  /// Throws InputError, with the collision that shows it, if the generator does not fill the cell.
  explicit Codec(const Code& code);

  [[nodiscard]] const Code& code() const;
  [[nodiscard]] std::size_t message_bytes() const;
  [[nodiscard]] std::size_t word_bytes() const;

  /// Encodes `blocks` messages that lie end to end, bit against bit, into words that lie likewise.
  /// Spare bits in the last byte of `words` become zero. Throws InputError if a span is too short.
  void encode(std::span<const std::uint8_t> messages, std::span<std::uint8_t> words,
              std::size_t blocks = 1) const;

  /// Corrects the word with that index in place. An uncorrectable one is left as it is.
  [[nodiscard]] Decoding decode(std::span<std::uint8_t> words, std::size_t index = 0) const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

/// The format that is written. Format 1 is only read: it has no checksum, and does not name its
/// code.
inline constexpr int stream_format = 2;

/// Both stream functions use constant memory, and throw RunError if reading or writing fails.
void encode_stream(const Codec& codec, std::istream& input, std::ostream& output);

enum class StreamEnd {
  whole,
  damaged,    ///< The length is in an uncorrectable block, so padding was written too.
  truncated,  ///< Everything up to the last whole block was written.
  malformed,  ///< Extra bytes, or a newer format.
  corrupted,  ///< The data was written, but does not have its checksum.
  foreign,    ///< It was made with another code. Anything that was written means nothing.
};

struct StreamReport {
  std::uint64_t blocks = 0;
  std::uint64_t corrected = 0;
  std::uint64_t uncorrectable = 0;  ///< Their message bits are written as they came.
  StreamEnd end = StreamEnd::whole;
  std::string problem;  ///< A sentence, unless the end is whole.
  int format = 0;       ///< What it was read as. In format 1, a whole stream may have wrong data.
};

/// `on_error` hears of every block that is not clean, with its number from 0. Format 0 means
/// whichever the stream has.
StreamReport decode_stream(const Codec& codec, std::istream& input, std::ostream& output,
                           const std::function<void(std::uint64_t, const Decoding&)>& on_error = {},
                           int format = 0);

}  // namespace burstcode
