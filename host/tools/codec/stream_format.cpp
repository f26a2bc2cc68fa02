// The header and the trailer, bit by bit.
#include "tools/codec/stream_format.h"

#include <fmt/format.h>

#include "burstcode/codec.h"
#include "burstcode/errors.h"
#include "tools/codec/bits.h"

namespace burstcode::stream {
namespace {

constexpr std::uint32_t magic = 0x424353;  // "BCS"
constexpr std::size_t mark_bits = 32;
constexpr std::size_t length_at = 32;
constexpr std::size_t generator_at = 64;
constexpr std::size_t seal_at = 192;

constexpr std::uint32_t mark_of(int format) {
  return (magic << 8) | format;
}

/// Collects a header from a raw stream, supposing that its blocks have this many message and check
/// bits. It gives nothing if the header names another length.
std::optional<Header> gather(std::span<const std::uint8_t> raw, std::size_t data_bits,
                             std::size_t check_bits) {
  const auto place = [&](std::size_t bit) { return bit + bit / data_bits * check_bits; };
  if (place(8 * header_bytes - 1) >= 8 * raw.size()) return std::nullopt;
  const bool in_one_block = data_bits == 8 * header_bytes;
  for (std::size_t bit = 0; bit < 32 && !in_one_block; ++bit) {
    const Uint128 expected = ((data_bits + check_bits) >> bit) & 1;
    if (read_bits(raw.data(), place(generator_at - 1 - bit), 1) != expected) return std::nullopt;
  }
  Header header{};
  for (std::size_t bit = 0; bit < 8 * header_bytes; ++bit)
    write_bits(header.data(), bit, 1, read_bits(raw.data(), place(bit), 1));
  return header;
}

std::optional<Code> code_in(const Header& header) {
  const Code code{read_bits(header.data(), generator_at, 128),
                  {static_cast<std::int64_t>(read_bits(header.data(), length_at, 32)), 1, 1}};
  return header_of(code) == header ? std::optional(code) : std::nullopt;
}

}  // namespace

Header header_of(const Code& code) {
  Header header{};
  write_bits(header.data(), 0, mark_bits, mark_of(2));
  write_bits(header.data(), length_at, 32, code.cell.length);
  write_bits(header.data(), generator_at, 128, code.generator);
  write_bits(header.data(), seal_at, 64, XXH3_64bits(header.data(), seal_at / 8));
  return header;
}

std::optional<Code> sniff_code(std::span<const std::uint8_t> raw) {
  // The message bits appear unchanged in each block, so the header can be found by trying each size
  // of message. Every size that holds the whole header gives the same bytes.
  for (std::size_t data_bits = 1; data_bits <= 8 * std::min(header_bytes, raw.size());
       ++data_bits) {
    const std::size_t plain = std::min(data_bits, mark_bits);
    if (read_bits(raw.data(), 0, plain) != mark_of(2) >> (mark_bits - plain)) break;
    for (std::size_t check_bits = 1; check_bits <= max_degree; ++check_bits) {
      const auto header = gather(raw, data_bits, check_bits);
      if (!header) continue;
      if (const auto code = code_in(*header)) return code;
    }
  }
  return std::nullopt;
}

bool resembles_header(std::span<const std::uint8_t> messages, const Code& code) {
  // Zero bytes are common in any data, so matches of those are not counted. Seven other bytes match
  // by chance in about one file of 10^12.
  constexpr int enough = 7;
  const Header header = header_of(code);
  int matches = 0;
  for (std::size_t at = 0; at < std::min(messages.size(), header_bytes); ++at)
    matches += header[at] != 0 && messages[at] == header[at] ? 1 : 0;
  return matches >= enough;
}

Trailer Trailer::read(const std::uint8_t* messages, std::size_t end_bit) {
  if (end_bit < bits_of(1) || read_bits(messages, end_bit - mark_bits, 24) != magic) return {};
  Trailer trailer{static_cast<int>(read_bits(messages, end_bit - 8, 8)),
                  static_cast<std::uint64_t>(read_bits(messages, end_bit - bits_of(1), 64))};
  if (trailer.format != 2) return trailer;
  if (end_bit < bits_of(2)) return {};
  trailer.checksum = static_cast<std::uint64_t>(read_bits(messages, end_bit - bits_of(2), 64));
  return trailer;
}

void Trailer::write(std::uint8_t* messages, std::size_t end_bit) const {
  write_bits(messages, end_bit - bits_of(2), 64, checksum);
  write_bits(messages, end_bit - bits_of(1), 64, data_bytes);
  write_bits(messages, end_bit - mark_bits, mark_bits, mark_of(format));
}

Geometry::Geometry(const Code& code)
    : length(code.cell.length),
      data_bits(code.data_bits()),
      group(8 * std::max<std::size_t>(1, (std::size_t{1} << 16) / length)) {}

Uint128 Geometry::blocks_for(const Trailer& trailer) const {
  const Uint128 bytes = Uint128{trailer.data_bytes} + (trailer.format == 1 ? 0 : header_bytes);
  Uint128 blocks = (8 * bytes + Trailer::bits_of(trailer.format) + data_bits - 1) / data_bits;
  while ((8 - blocks * length % 8) % 8 >= length) ++blocks;
  return blocks;
}

std::size_t read_some(std::istream& input, std::span<std::uint8_t> buffer) {
  input.read(reinterpret_cast<char*>(buffer.data()), std::ssize(buffer));
  if (input.bad()) throw RunError("the input could not be read");
  return input.gcount();
}

void write_all(std::ostream& output, std::span<const std::uint8_t> bytes) {
  if (!output.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)))
    throw RunError("the output could not be written");
}

void require_format(int format) {
  if (format < 1 || format > stream_format)
    throw InputError(fmt::format("`format` must be 1 or 2, not {}", format));
}

}  // namespace burstcode::stream
