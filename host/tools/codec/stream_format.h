// What a stream has besides its data. docs/codec.md gives both formats.
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>
#include <atomic>

#include <array>
#include <cstddef>
#include <cstdint>
#include <istream>
#include <optional>
#include <ostream>
#include <span>
#include <vector>

#include "burstcode/codec.h"

namespace burstcode::stream {

using Bytes = std::vector<std::uint8_t>;

inline constexpr std::size_t header_bytes = 32;
using Header = std::array<std::uint8_t, header_bytes>;

/// The header for a code. It names the generator and the length, but not the burst or the wrap.
Header header_of(const Code& code);

/// The code whose header the raw stream starts with, whatever blocks it is cut into.
std::optional<Code> sniff_code(std::span<const std::uint8_t> raw);

/// Whether decoded messages start with the code's header, or with what damage leaves of it.
bool resembles_header(std::span<const std::uint8_t> messages, const Code& code);

struct Trailer {
  int format = 0;
  std::uint64_t data_bytes = 0;
  std::uint64_t checksum = 0;  ///< Not in format 1.

  static constexpr std::size_t bits_of(int format) { return format == 1 ? 96 : 160; }

  /// Both take the bit at which the trailer ends. If there is no trailer, `read` gives format 0.
  static Trailer read(const std::uint8_t* messages, std::size_t end_bit);
  void write(std::uint8_t* messages, std::size_t end_bit) const;
};

class Checksum {
 public:
  Checksum() { XXH3_64bits_reset(&state_); }
  void add(std::span<const std::uint8_t> data) {
    XXH3_64bits_update(&state_, data.data(), data.size());
  }
  [[nodiscard]] std::uint64_t value() const { return XXH3_64bits_digest(&state_); }

 private:
  XXH3_state_t state_{};
};

struct Geometry {
  explicit Geometry(const Code& code);

  /// How many blocks a stream with this trailer has. If blocks are shorter than a byte, the encoder
  /// adds more until the last byte has no room for another.
  [[nodiscard]] Uint128 blocks_for(const Trailer& trailer) const;

  std::size_t length;
  std::size_t data_bits;
  std::size_t group;  ///< Blocks at a time. A multiple of 8, so that groups are whole bytes.
};

/// Both throw RunError.
std::size_t read_some(std::istream& input, std::span<std::uint8_t> buffer);
void write_all(std::ostream& output, std::span<const std::uint8_t> bytes);

/// Throws InputError for one that this release does not have.
void require_format(int format);

}  // namespace burstcode::stream

namespace burstcode {

struct EncodedStream {
  std::uint64_t data_bytes = 0;
  bool whole = true;
};

/// As encode_stream. If `stop` is raised when the input ends, it writes the whole blocks that it
/// has and no trailer, so that a decoder calls the stream truncated.
EncodedStream encode_until_stopped(const Codec& codec, std::istream& input, std::ostream& output,
                                   const std::atomic<bool>* stop);

}  // namespace burstcode
