// Stream format 1: the messages are the data, zero bits, and a trailer that ends the last block.
#include <fmt/format.h>

#include <algorithm>

#include "burstcode/codec.h"
#include "burstcode/errors.h"
#include "codec/bits.h"

namespace burstcode {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// The trailer is the data's length in bytes (64 bits), "BCS", and the version (8 bits).
constexpr std::size_t trailer_bits = 96;
constexpr std::uint32_t trailer_magic = 0x424353;
constexpr std::uint32_t format_version = 1;

struct Geometry {
  explicit Geometry(const Code& code)
      : length(code.cell.length),
        data_bits(code.data_bits()),
        group(8 * std::max<std::size_t>(1, (std::size_t{1} << 16) / length)) {}

  /// Blocks shorter than a byte are added until the last byte has no room for another.
  [[nodiscard]] Uint128 blocks_for(Uint128 data_bytes) const {
    Uint128 blocks = (8 * data_bytes + trailer_bits + data_bits - 1) / data_bits;
    while ((8 - blocks * length % 8) % 8 >= length) ++blocks;
    return blocks;
  }

  std::size_t length;
  std::size_t data_bits;
  std::size_t group;  ///< Blocks at a time. A multiple of 8, so that groups are whole bytes.
};

std::size_t read_some(std::istream& input, Bytes& buffer) {
  input.read(reinterpret_cast<char*>(buffer.data()), std::ssize(buffer));
  if (input.bad()) throw RunError("the input could not be read");
  return input.gcount();
}

void write_all(std::ostream& output, const Bytes& buffer, std::size_t count) {
  if (!output.write(reinterpret_cast<const char*>(buffer.data()),
                    static_cast<std::streamsize>(count))) {
    throw RunError("the output could not be written");
  }
}

/// The last decoded message bits, which are held back since they may be padding and trailer.
struct Held {
  Bytes bytes;
  std::size_t bits = 0;
  std::uint64_t written = 0;  ///< Bytes that have gone out before these.
};

/// Fills in how the stream ended, and returns how many of the held bytes are data.
std::size_t judge_end(const Geometry& geometry, const Held& held, std::size_t stray_bits,
                      bool end_uncorrectable, StreamReport& report) {
  const Uint128 trailer =
      held.bits < trailer_bits
          ? 0
          : read_bits(held.bytes.data(), held.bits - trailer_bits, trailer_bits);
  const auto data_bytes = static_cast<std::uint64_t>(trailer >> 32);
  const bool marked = ((trailer >> 8) & 0xFFFFFF) == trailer_magic;
  const bool current = (trailer & 0xFF) == format_version;
  const auto conclude = [&report](StreamEnd end, std::string problem) {
    report.end = end;
    report.problem = std::move(problem);
  };
  if (marked && current && geometry.blocks_for(data_bytes) == report.blocks) {
    if (stray_bits >= 8)
      conclude(StreamEnd::malformed,
               fmt::format("{} bytes follow the stream's end", stray_bits / 8));
    return data_bytes - held.written;
  }
  if (stray_bits >= 8) {
    conclude(StreamEnd::truncated, "the stream is truncated: it ends inside a block");
  } else if (end_uncorrectable) {
    conclude(StreamEnd::damaged,
             "the stream's last blocks are uncorrectable, so its length is unknown");
  } else if (marked && !current) {
    conclude(StreamEnd::malformed,
             fmt::format("the stream has format {}, and this release reads format {}",
                         static_cast<int>(trailer & 0xFF), format_version));
  } else if (marked) {
    conclude(
        geometry.blocks_for(data_bytes) > report.blocks ? StreamEnd::truncated
                                                        : StreamEnd::malformed,
        fmt::format("the stream is truncated or spliced: it has {} blocks, and its trailer says {}",
                    report.blocks, geometry.blocks_for(data_bytes)));
  } else {
    conclude(StreamEnd::truncated, "the stream is truncated: it has no trailer");
  }
  return held.bits / 8;
}

}  // namespace

void encode_stream(const Codec& codec, std::istream& input, std::ostream& output) {
  const Geometry geometry(codec.code());
  Bytes messages(geometry.group * geometry.data_bits / 8);
  Bytes words(geometry.group * geometry.length / 8);
  std::uint64_t data_bytes = 0;
  std::uint64_t blocks_written = 0;
  std::size_t got = 0;
  while ((got = read_some(input, messages)) == messages.size()) {
    codec.encode(messages, words, geometry.group);
    write_all(output, words, words.size());
    data_bytes += got;
    blocks_written += geometry.group;
  }
  data_bytes += got;
  const auto blocks = static_cast<std::size_t>(geometry.blocks_for(data_bytes) - blocks_written);
  messages.resize(got);
  messages.resize((blocks * geometry.data_bits + 7) / 8);
  words.resize((blocks * geometry.length + 7) / 8);
  write_bits(messages.data(), blocks * geometry.data_bits - trailer_bits, trailer_bits,
             (Uint128{data_bytes} << 32) | (trailer_magic << 8) | format_version);
  codec.encode(messages, words, blocks);
  write_all(output, words, words.size());
}

StreamReport decode_stream(const Codec& codec, std::istream& input, std::ostream& output,
                           const std::function<void(std::uint64_t, const Decoding&)>& on_error) {
  const Geometry geometry(codec.code());
  // The trailer, and the most padding there can be: under one block, and seven more short ones.
  const std::size_t holdback = (trailer_bits + geometry.data_bits + 56) / 8 + 1;
  const std::uint64_t trailer_blocks = (trailer_bits + geometry.data_bits - 1) / geometry.data_bits;
  Bytes words(geometry.group * geometry.length / 8);
  Held held{Bytes(holdback + geometry.group * geometry.data_bits / 8)};
  StreamReport report;
  std::uint64_t clear_from = 0;  // No block from this one on is uncorrectable.
  for (;;) {
    const std::size_t got = read_some(input, words);
    for (std::size_t block = 0; block < 8 * got / geometry.length; ++block, ++report.blocks) {
      const Decoding decoding = codec.decode(words, block);
      if (decoding.status != WordStatus::clean && on_error) on_error(report.blocks, decoding);
      if (decoding.status == WordStatus::corrected) ++report.corrected;
      if (decoding.status == WordStatus::uncorrectable) {
        ++report.uncorrectable;
        clear_from = report.blocks + 1;
      }
      copy_bits(held.bytes.data(), held.bits, words.data(), block * geometry.length,
                geometry.data_bits);
      held.bits += geometry.data_bits;
    }
    if (got < words.size()) {
      const bool end_uncorrectable = clear_from > 0 && clear_from + trailer_blocks > report.blocks;
      write_all(output, held.bytes,
                judge_end(geometry, held, 8 * got % geometry.length, end_uncorrectable, report));
      return report;
    }
    const std::size_t ready = held.bits / 8 - std::min(holdback, held.bits / 8);
    write_all(output, held.bytes, ready);
    held.written += ready;
    held.bits -= 8 * ready;
    std::memmove(held.bytes.data(), held.bytes.data() + ready, held.bits / 8);
  }
}

}  // namespace burstcode
