// The codec for single words.
#include "burstcode/codec.h"

#include <fmt/format.h>

#include "burstcode/errors.h"
#include "burstcode/verifier.h"
#include "tools/codec/divider.h"
#include "tools/codec/locator.h"

namespace burstcode {
namespace {

void require_room(std::size_t bytes, Uint128 blocks, std::size_t bits_each) {
  if (blocks * bits_each <= Uint128{bytes} * 8) return;
  throw InputError(fmt::format("a buffer of {} bytes is too short for {} blocks of {} bits", bytes,
                               blocks, bits_each));
}

}  // namespace

struct Codec::Tables {
  explicit Tables(const Code& held)
      : code(held),
        length(held.cell.length),
        data_bits(held.data_bits()),
        tail(tail_columns(held)),
        divider(held.generator) {}

  [[nodiscard]] Polynomial check_bits(const std::uint8_t* bytes, std::size_t at) const {
    return divider.check_bits(bytes, at, data_bits);
  }

  Code code;
  std::size_t length;
  std::size_t data_bits;
  std::vector<TailColumn> tail;
  Divider divider;
};

Codec::Codec(const Code& code) {
  if (const auto collision = find_collision(code)) {
    throw InputError(fmt::format(
        "{} cannot correct burst {} with wrap {} in a block of {} bits: {}", to_hex(code.generator),
        code.cell.burst, code.cell.wrap, code.cell.length, describe(*collision)));
  }
  tables_ = std::make_shared<const Tables>(code);
}

const Code& Codec::code() const {
  return tables_->code;
}

std::size_t Codec::message_bytes() const {
  return (tables_->data_bits + 7) / 8;
}

std::size_t Codec::word_bytes() const {
  return (tables_->length + 7) / 8;
}

void Codec::encode(std::span<const std::uint8_t> messages, std::span<std::uint8_t> words,
                   std::size_t blocks) const {
  const std::size_t length = tables_->length;
  const std::size_t data_bits = tables_->data_bits;
  require_room(messages.size(), blocks, data_bits);
  require_room(words.size(), blocks, length);
  for (std::size_t block = 0; block < blocks; ++block) {
    copy_bits(words.data(), block * length, messages.data(), block * data_bits, data_bits);
    write_bits(words.data(), block * length + data_bits, length - data_bits,
               tables_->check_bits(messages.data(), block * data_bits));
  }
  write_bits(words.data(), blocks * length, (8 - blocks * length % 8) % 8, 0);
}

Decoding Codec::decode(std::span<std::uint8_t> words, std::size_t index) const {
  const std::size_t length = tables_->length;
  const std::size_t data_bits = tables_->data_bits;
  require_room(words.size(), Uint128{index} + 1, length);
  const std::size_t start = index * length;
  const Polynomial syndrome = tables_->check_bits(words.data(), start) ^
                              read_bits(words.data(), start + data_bits, length - data_bits);
  if (syndrome == 0) return {};
  Decoding result{WordStatus::corrected, locate(tables_->code, tables_->tail, syndrome)};
  if (result.exponents.empty()) result.status = WordStatus::uncorrectable;
  for (const std::int64_t exponent : result.exponents)
    flip_bit(words.data(), start + length - 1 - exponent);
  return result;
}

}  // namespace burstcode
