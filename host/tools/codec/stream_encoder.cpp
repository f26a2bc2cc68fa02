// The messages of a stream are a header, the data, zero bits, and a trailer that ends the last
// block.
#include <algorithm>

#include "tools/codec/stream_format.h"

namespace burstcode {

EncodedStream encode_until_stopped(const Codec& codec, std::istream& input, std::ostream& output,
                                   const std::atomic<bool>* stop) {
  const stream::Geometry geometry(codec.code());
  stream::Bytes messages(geometry.group * geometry.data_bits / 8);
  stream::Bytes words(geometry.group * geometry.length / 8);
  stream::Trailer trailer{stream_format};
  stream::Checksum checksum;
  std::ranges::copy(stream::header_of(codec.code()), messages.begin());
  std::size_t filled = stream::header_bytes;
  std::uint64_t blocks_written = 0;
  for (;; filled = 0, blocks_written += geometry.group) {
    const std::size_t got = stream::read_some(input, std::span(messages).subspan(filled));
    checksum.add({messages.data() + filled, got});
    trailer.data_bytes += got;
    filled += got;
    if (filled < messages.size()) break;
    codec.encode(messages, words, geometry.group);
    stream::write_all(output, words);
  }
  if (stop != nullptr && *stop) {
    const std::size_t blocks = trailer.data_bytes == 0 ? 0 : 8 * filled / geometry.data_bits;
    codec.encode(messages, words, blocks);
    // If blocks are shorter than a byte, the zeros that fill the last would read as more of them.
    const std::size_t bytes = (blocks * geometry.length + (geometry.length < 8 ? 0 : 7)) / 8;
    stream::write_all(output, {words.data(), bytes});
    return {.data_bytes = trailer.data_bytes, .whole = false};
  }
  trailer.checksum = checksum.value();
  const auto blocks = static_cast<std::size_t>(geometry.blocks_for(trailer) - blocks_written);
  messages.resize(filled);
  messages.resize((blocks * geometry.data_bits + 7) / 8);
  words.resize((blocks * geometry.length + 7) / 8);
  trailer.write(messages.data(), blocks * geometry.data_bits);
  codec.encode(messages, words, blocks);
  stream::write_all(output, words);
  return {.data_bytes = trailer.data_bytes};
}

void encode_stream(const Codec& codec, std::istream& input, std::ostream& output) {
  encode_until_stopped(codec, input, output, nullptr);
}

}  // namespace burstcode
