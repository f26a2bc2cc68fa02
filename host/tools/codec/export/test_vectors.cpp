// Chooses the errors that a faulty decoder is most likely to get wrong.
#include "tools/codec/export/test_vectors.h"

#include <random>

#include "tools/codec/bits.h"

namespace burstcode {
namespace {

using Bytes = std::vector<std::uint8_t>;

Bytes encoded(const Codec& codec, std::uint32_t state) {
  Bytes message(codec.message_bytes());
  for (std::int64_t bit = 0; bit < codec.code().data_bits(); ++bit) {
    if (xorshift(state) >> 31 != 0) flip_bit(message.data(), bit);
  }
  Bytes word(codec.word_bytes());
  codec.encode(message, word);
  return word;
}

Polynomial random_burst(std::mt19937_64& random, int width) {
  const Polynomial high = random();
  const Polynomial top = Polynomial{1} << (width - 1);
  return (((high << 64) | random()) & (top - 1)) | top | 1;
}

void choose_error(const Code& code, int turn, std::mt19937_64& random, TestVector& vector) {
  const Cell& cell = code.cell;
  const auto below = [&random](std::int64_t limit) { return static_cast<int>(random() % limit); };
  const auto place = [&](int width, std::int64_t start) {
    vector.error = random_burst(random, width);
    vector.error_start = start;
  };
  const int wrap = std::max(cell.wrap, 2);
  switch (turn % 8) {
    case 1:
      return place(cell.burst, turn % 16 == 1 ? 0 : cell.length - cell.burst);
    case 2:
      return place(wrap, cell.length - 1 - below(wrap - 1));
    case 3:
      return place(cell.wrap + 1, cell.length - 1 - below(cell.wrap));
    case 4:
      // The syndrome of a burst that would run into the positions that shortening took away.
      vector.error =
          power_of_x(cell.length - 1, code.generator) ^ power_of_x(cell.length, code.generator);
      return;
    case 5:
      return place(code.check_bits(), below(code.data_bits()));
    default:
      if (turn > 0) place(1 + below(cell.burst), below(cell.length - cell.burst + 1));
  }
}

}  // namespace

std::vector<TestVector> test_vectors(const Codec& codec, int count) {
  const Code& code = codec.code();
  const std::int64_t length = code.cell.length;
  std::mt19937_64 random(1101'5411);
  std::vector<TestVector> vectors;
  for (int turn = 0; std::ssize(vectors) < count; ++turn) {
    TestVector vector;
    vector.seed = static_cast<std::uint32_t>(random()) | 1;
    const Bytes sent = encoded(codec, vector.seed);
    vector.check_bits = read_bits(sent.data(), code.data_bits(), code.check_bits());
    choose_error(code, turn, random, vector);
    Bytes word = sent;
    for (int bit = 0; bit <= degree(vector.error); ++bit) {
      if (((vector.error >> bit) & 1) != 0)
        flip_bit(word.data(), length - 1 - (vector.error_start + bit) % length);
    }
    vector.status = codec.decode(word).status;
    // An error that the decoder miscorrects is left out, since a vector has no way to describe the
    // wrong word that results.
    if (vector.status == WordStatus::uncorrectable || word == sent) vectors.push_back(vector);
  }
  return vectors;
}

std::vector<TestVector> worst_vectors(const Codec& codec, int count) {
  const Code& code = codec.code();
  std::mt19937_64 random(74);
  std::vector<TestVector> vectors(count);
  for (std::int64_t turn = 0; TestVector & vector : vectors) {
    vector.seed = static_cast<std::uint32_t>(random()) | 1;
    vector.check_bits =
        read_bits(encoded(codec, vector.seed).data(), code.data_bits(), code.check_bits());
    vector.error_start = (code.cell.length - code.cell.burst) * turn++ / std::max(count - 1, 1);
    vector.error = random_burst(random, code.cell.burst);
    vector.status = WordStatus::corrected;
  }
  return vectors;
}

}  // namespace burstcode
