// Decodes a stream a group of blocks at a time, and judges it by how it starts and ends.
#include <fmt/format.h>

#include <algorithm>

#include "burstcode/codec.h"
#include "tools/codec/bits.h"
#include "tools/codec/stream_format.h"

namespace burstcode {
namespace {

using OnError = std::function<void(std::uint64_t, const Decoding&)>;
using stream::Trailer;

class StreamDecoder {
 public:
  StreamDecoder(const Codec& codec, std::ostream& output, const OnError& on_error, int format)
      : codec_(codec),
        geometry_(codec.code()),
        output_(output),
        on_error_(on_error),
        format_was_given_(format != 0),
        // The trailer, and the most padding there can be: under one block, and seven short ones.
        holdback_((Trailer::bits_of(stream_format) + geometry_.data_bits + 56) / 8 + 1),
        held_(holdback_ + geometry_.group * geometry_.data_bits / 8) {
    report_.format = format;
  }

  StreamReport run(std::istream& input) {
    stream::Bytes words(geometry_.group * geometry_.length / 8);
    for (bool first = true;; first = false) {
      const std::size_t got = stream::read_some(input, words);
      const stream::Bytes raw(words.data(), words.data() + (first ? got : 0));
      decode_blocks(words, 8 * got / geometry_.length);
      if (first) read_start(raw);
      // Otherwise it may still be format 1, with another stream as its data.
      if (other_code_ && 2 * report_.uncorrectable > report_.blocks) return refuse_other_code();
      if (got < words.size()) return finish(8 * got % geometry_.length / 8);
      const std::size_t ready = held_bits_ / 8 - std::min(holdback_, held_bits_ / 8);
      write(ready);
      drop(ready);
    }
  }

 private:
  void decode_blocks(stream::Bytes& words, std::size_t blocks) {
    for (std::size_t block = 0; block < blocks; ++block, ++report_.blocks) {
      const Decoding decoding = codec_.decode(words, block);
      if (decoding.status != WordStatus::clean && on_error_) on_error_(report_.blocks, decoding);
      if (decoding.status == WordStatus::corrected) ++report_.corrected;
      if (decoding.status == WordStatus::uncorrectable) {
        ++report_.uncorrectable;
        clear_from_ = report_.blocks + 1;
      }
      copy_bits(held_.data(), held_bits_, words.data(), block * geometry_.length,
                geometry_.data_bits);
      held_bits_ += geometry_.data_bits;
    }
  }

  /// Settles the format, and drops the header.
  void read_start(const stream::Bytes& raw) {
    const stream::Header own = stream::header_of(codec_.code());
    if (report_.format != 1 && !std::equal(own.begin(), own.end(), held_.begin())) {
      other_code_ = stream::sniff_code(raw);
      if (other_code_ && stream::header_of(*other_code_) == own) other_code_.reset();
    }
    if (report_.format == 0) {
      const bool headed =
          !other_code_ && stream::resembles_header({held_.data(), held_bits_ / 8}, codec_.code());
      report_.format = headed ? 2 : 1;
    }
    if (report_.format == 2) drop(std::min(stream::header_bytes, held_bits_ / 8));
  }

  void write(std::size_t bytes) {
    checksum_.add({held_.data(), bytes});
    stream::write_all(output_, {held_.data(), bytes});
    written_ += bytes;
  }

  void drop(std::size_t bytes) {
    held_bits_ -= 8 * bytes;
    std::memmove(held_.data(), held_.data() + bytes, (held_bits_ + 7) / 8);
  }

  StreamReport conclude(StreamEnd end, std::string problem) {
    report_.end = end;
    report_.problem = std::move(problem);
    return report_;
  }

  StreamReport refuse_other_code() {
    return conclude(
        StreamEnd::foreign,
        fmt::format("the stream was made with another length or generator: {} `length = {}`",
                    to_hex(other_code_->generator), other_code_->cell.length));
  }

  StreamReport finish(std::size_t stray_bytes) {
    const Trailer trailer = Trailer::read(held_.data(), held_bits_);
    if (trailer.format != report_.format || geometry_.blocks_for(trailer) != report_.blocks) {
      if (other_code_) return refuse_other_code();
      write(held_bits_ / 8);
      return explain_end(trailer, stray_bytes);
    }
    write(trailer.data_bytes - written_);
    if (trailer.format > 1 && trailer.checksum != checksum_.value()) {
      return conclude(StreamEnd::corrupted,
                      "the data is not what was encoded: its checksum differs, so a block was lost "
                      "to damage, miscorrected or moved");
    }
    if (stray_bytes == 0) return report_;
    return conclude(StreamEnd::malformed,
                    fmt::format("{} bytes follow the stream's end", stray_bytes));
  }

  StreamReport explain_end(const Trailer& trailer, std::size_t stray_bytes) {
    // Format 1 does not name its code, and a wrong one looks like a stream that was cut short.
    const char* or_foreign =
        report_.format == 1 ? ", or was made with another length or generator" : "";
    const std::uint64_t trailer_blocks =
        (Trailer::bits_of(report_.format) - 1) / geometry_.data_bits + 1;
    if (stray_bytes > 0) {
      return conclude(StreamEnd::truncated,
                      fmt::format("the stream ends inside a block: it is truncated{}", or_foreign));
    }
    if (clear_from_ > 0 && clear_from_ + trailer_blocks > report_.blocks) {
      return conclude(
          StreamEnd::damaged,
          fmt::format("the stream has uncorrectable blocks where its length should be{}",
                      or_foreign));
    }
    if (trailer.format == 0) {
      return conclude(StreamEnd::truncated,
                      fmt::format("the stream has no trailer: it is truncated{}", or_foreign));
    }
    if (trailer.format > stream_format) {
      return conclude(
          StreamEnd::malformed,
          fmt::format("the stream has format {}, and this release reads formats 1 to {}",
                      trailer.format, stream_format));
    }
    if (trailer.format < report_.format) {
      return conclude(StreamEnd::malformed,
                      "the stream ends as format 1, but was read as format 2. It is damaged; or if "
                      "it is format 1 with another stream as its data, add `format = 1`");
    }
    const Uint128 blocks = geometry_.blocks_for(trailer);
    if (blocks == report_.blocks && format_was_given_) {
      return conclude(StreamEnd::malformed,
                      "the stream has format 2, but `format = 1` was given, so its header and "
                      "trailer were written as data");
    }
    if (blocks == report_.blocks) {
      return conclude(StreamEnd::malformed,
                      "the stream ends as format 2, but its header is lost, so header and trailer "
                      "were written too; `format = 2` reads it without them");
    }
    return conclude(
        blocks > report_.blocks ? StreamEnd::truncated : StreamEnd::malformed,
        fmt::format("the stream is truncated or spliced: it has {} blocks, and its trailer says {}",
                    report_.blocks, blocks));
  }

  const Codec& codec_;
  stream::Geometry geometry_;
  std::ostream& output_;
  const OnError& on_error_;
  bool format_was_given_;
  std::size_t holdback_;
  stream::Bytes held_;  ///< The last decoded message bits, which may be padding and trailer.
  std::size_t held_bits_ = 0;
  std::uint64_t written_ = 0;
  std::uint64_t clear_from_ = 0;  ///< No block from this one on is uncorrectable.
  stream::Checksum checksum_;
  std::optional<Code> other_code_;
  StreamReport report_;
};

}  // namespace

StreamReport decode_stream(const Codec& codec, std::istream& input, std::ostream& output,
                           const OnError& on_error, int format) {
  if (format != 0) stream::require_format(format);
  return StreamDecoder(codec, output, on_error, format).run(input);
}

}  // namespace burstcode
