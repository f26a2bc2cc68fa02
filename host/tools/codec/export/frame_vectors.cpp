// Chooses the lengths and the errors that faulty hardware is most likely to get wrong.

#include <algorithm>
#include <random>

#include "burstcode/frame.h"
#include "tools/codec/export/test_vectors.h"
#include "tools/codec/frames/columns.h"

namespace burstcode {
namespace {

/// Sets the vector's error to that at these places, which lie within 16 bytes.
void set_error(const Wire& wire, const Places& places, FrameVector& vector) {
  if (places.empty()) return;
  vector.error_start = std::ranges::min(places) / 8;
  for (const std::int64_t place : places)
    vector.error |= Uint128{wire.mask(place)} << (8 * (place / 8 - vector.error_start));
}

Places error_for(const Wire& wire, int burst, int kind, std::mt19937_64& random) {
  const auto burst_at = [&](std::int64_t first, int width) {
    Places places;
    for (int bit = 0; bit < width; ++bit) {
      if (bit == 0 || bit == width - 1 || random() % 2 == 0) places.push_back(first + bit);
    }
    return places;
  };
  const auto anywhere = [&](int width) {
    return burst_at(static_cast<std::int64_t>(random() % (wire.length - width + 1)), width);
  };
  if (kind == 0) return {};
  if (kind == 1) return burst_at(0, burst);
  if (kind == 2) return burst_at(wire.length - burst, burst);
  if (kind == 3) return anywhere(std::min(wire.model.width(), 120));
  if (kind > 4) return anywhere(1 + static_cast<int>(random() % burst));
  // This has the syndrome of a burst that starts just before the frame.
  const Polynomial generator = wire.model.generator;
  const Polynomial syndrome =
      power_of_x(wire.length - 1, generator) ^ power_of_x(wire.length, generator);
  Places places;
  for (int term = 0; term < wire.model.width(); ++term) {
    if (((syndrome >> term) & 1) != 0) places.push_back(wire.place(term));
  }
  return places;
}

}  // namespace

std::vector<FrameVector> frame_vectors(const Code& code, const Model& model, int count) {
  constexpr int kinds = 8;
  const Framer framer(model);
  const std::int64_t most = code.data_bits() / 8;
  std::mt19937_64 random(1518);
  std::vector<FrameVector> vectors;
  for (int turn = 0; std::ssize(vectors) < count; ++turn) {
    const int kind = turn % kinds;
    FrameVector vector{.seed = static_cast<std::uint32_t>(random()) | 1};
    const std::int64_t longest = turn % 3 == 0 ? std::min<std::int64_t>(most, 4) : most;
    vector.data_bytes = turn % 3 == 1 ? most : 1 + static_cast<std::int64_t>(random() % longest);
    if (kind == 6) vector.data_bytes = turn / kinds % 2 == 0 ? most + 1 : 3 * most;
    std::vector<std::uint8_t> data(vector.data_bytes);
    std::uint32_t state = vector.seed;
    for (std::uint8_t& byte : data) byte = static_cast<std::uint8_t>(xorshift(state) >> 24);
    const Wire wire{model, 8 * vector.data_bytes + model.width()};
    if (wire.length > max_length) continue;
    const Frame sent = framer.frame(data, wire.length);
    for (std::size_t byte = sent.bytes.size(); byte-- > data.size();)
      vector.check_bytes = (vector.check_bytes << 8) | sent.bytes[byte];
    vector.received_bytes = std::ssize(sent.bytes);
    if (kind == 7 && model.width() > 8) vector.received_bytes -= vector.data_bytes + 1;

    const Places places = error_for(wire, code.cell.burst, kind, random);
    set_error(wire, places, vector);
    if (vector.data_bytes > most || vector.received_bytes < std::ssize(sent.bytes)) {
      vector.status = FrameVector::misshapen;
      vectors.push_back(vector);
      continue;
    }
    std::vector<std::uint8_t> frame = sent.bytes;
    for (const std::int64_t place : places) frame[place / 8] ^= wire.mask(place);
    const WordStatus status =
        framer.repair(frame, {.burst = code.cell.burst, .length = wire.length, .if_unique = true})
            .status;
    // An exported decoder keeps to its code's promise, even if that uses every syndrome.
    vector.status =
        static_cast<int>(status == WordStatus::unconfirmed ? WordStatus::corrected : status);
    // A vector has no way to describe the wrong frame that comes of a miscorrection.
    if (status == WordStatus::uncorrectable || frame == sent.bytes) vectors.push_back(vector);
  }
  return vectors;
}

}  // namespace burstcode
