// The bits of reflected bytes are reversed in a small buffer, so that one divider serves every
// model.
#include "tools/codec/frames/checker.h"

#include <array>
#include <cstring>

#include "common/math/candidate.h"

namespace burstcode {
namespace {

constexpr std::size_t buffer_words = 256;
using Buffer = std::array<std::uint64_t, buffer_words>;

const std::uint8_t* mirrored(const std::uint8_t* bytes, std::size_t count, Buffer& buffer) {
  const std::size_t words = (count + 7) / 8;
  buffer[words - 1] = 0;
  std::memcpy(buffer.data(), bytes, count);
  for (std::size_t word = 0; word < words; ++word) buffer[word] = mirror_bytes(buffer[word]);
  return reinterpret_cast<const std::uint8_t*>(buffer.data());
}

Polynomial received(const Wire& wire, const std::uint8_t* frame) {
  const Model& model = wire.model;
  const std::int64_t start = wire.check_start();
  if (swaps_check_bytes(model)) {
    Polynomial value = 0;
    for (std::int64_t place = start; place < start + model.width(); ++place)
      value |= Polynomial{(frame[place / 8] & wire.mask(place)) != 0} << wire.check_bit(place);
    return value;
  }
  if (!model.reflect_in) return read_bits(frame, start, model.width());
  Buffer buffer;
  const std::uint8_t* bytes =
      mirrored(frame + start / 8, (start % 8 + model.width() + 7) / 8, buffer);
  return reflected(read_bits(bytes, start % 8, model.width()), model.width());
}

}  // namespace

bool fails_parity(const std::uint8_t* frame, const Wire& wire) {
  bool odd = false;
  for (std::int64_t place = 0; wire.has_parity() && place < wire.length; ++place)
    odd ^= (frame[place / 8] & wire.mask(place)) != 0;
  return odd;
}

Polynomial Checker::compute(const std::uint8_t* bytes, std::size_t place, std::size_t count) const {
  Polynomial rest = model_.init;
  if (!model_.reflect_in) rest = divider_.check_bits(bytes, place, count, rest);
  Buffer buffer;
  for (std::size_t taken = 0; model_.reflect_in && count > 0; place += taken, count -= taken) {
    const std::size_t skipped = place % 8;
    taken = std::min(count, 8 * sizeof buffer - skipped);
    rest = divider_.check_bits(mirrored(bytes + place / 8, (skipped + taken + 7) / 8, buffer),
                               skipped, taken, rest);
  }
  return unreflected(model_, rest) ^ model_.xorout;
}

Polynomial Checker::remainder(const std::uint8_t* frame, const Wire& wire) const {
  return compute(frame, wire.data_start(), wire.data_bits()) ^ received(wire, frame);
}

}  // namespace burstcode
