// Single words.
#include <algorithm>
#include <boost/crc.hpp>
#include <map>

#include "support/words.h"

namespace burstcode::test {
namespace {

Bytes random_word(const Codec& codec, std::mt19937_64& random) {
  Bytes word(codec.word_bytes());
  codec.encode(random_bytes(random, codec.message_bytes()), word);
  return word;
}

Bytes with_errors(Bytes word, const Pattern& pattern, std::int64_t length) {
  for (const std::int64_t exponent : pattern) flip(word, length - 1 - exponent);
  return word;
}

TEST(Codec, CorrectsEveryPatternAndRefusesEveryOtherSyndrome) {
  std::mt19937_64 random(9);
  for (const Row& row : table({1, 5}, {2, 27}).rows) {
    const Code& code = row.code;
    const Codec codec(code);
    const Bytes sent = random_word(codec, random);
    std::map<Polynomial, Pattern> corrections;
    for (const Pattern& pattern : patterns_of(code.cell)) {
      corrections[syndrome_of(pattern, code.generator)] = pattern;
      Bytes word = with_errors(sent, pattern, code.cell.length);
      ASSERT_EQ(codec.decode(word).exponents, pattern) << testing::PrintToString(code);
      ASSERT_EQ(word, sent);
    }
    for (Polynomial syndrome = 0; syndrome >> code.check_bits() == 0; ++syndrome) {
      if (corrections.contains(syndrome)) continue;
      Bytes received = sent;
      for (int bit = 0; bit <= degree(syndrome); ++bit) {
        if (((syndrome >> bit) & 1) != 0) flip(received, code.cell.length - 1 - bit);
      }
      Bytes word = received;
      ASSERT_EQ(codec.decode(word).status,
                syndrome == 0 ? WordStatus::clean : WordStatus::uncorrectable);
      ASSERT_EQ(word, received);
    }
  }
}

TEST(Codec, CorrectsSampledBurstsOfCodesInUse) {
  std::mt19937_64 random(10);
  for (const Code& code : codes_in_use()) {
    const Codec codec(code);
    const auto [length, burst, wrap] = code.cell;
    for (int turn = 0; turn < 300; ++turn) {
      const bool wraps = turn % 3 == 0;
      const int width = 1 + static_cast<int>(random() % (wraps ? wrap : burst));
      const auto start = static_cast<std::int64_t>(wraps ? length - 1 - random() % width
                                                         : random() % (length - width + 1));
      const Pattern pattern = random_burst(random, width, start, length);
      const Bytes sent = random_word(codec, random);
      Bytes word = with_errors(sent, pattern, length);
      ASSERT_EQ(codec.decode(word).exponents, pattern) << testing::PrintToString(code);
      ASSERT_EQ(word, sent);

      // Noise is refused, unless it is one correctable burst away from a codeword.
      const Bytes noise = random_bytes(random, codec.word_bytes());
      word = noise;
      const Decoding decoding = codec.decode(word);
      ASSERT_EQ(with_errors(word, decoding.exponents, length), noise);
      ASSERT_EQ(decoding.status == WordStatus::corrected,
                is_correctable(decoding.exponents, code.cell));
      ASSERT_EQ(codec.decode(word).status == WordStatus::clean,
                decoding.status != WordStatus::uncorrectable);
    }
  }
}

template <std::size_t width>
void expect_boosts_check_bits(std::uint64_t taps) {
  std::mt19937_64 random(width);
  for (const int data_bits : {1, 7, 16, 127, 128, 129, 301, 511, 519, 1031, 1999}) {
    const int length = data_bits + static_cast<int>(width);
    if (width < 32 && length > 341) continue;  // The period of the narrow generator.
    const Codec codec({(Polynomial{1} << width) | taps, {length, 1, 1}});
    constexpr int blocks = 9;
    const Bytes messages = random_bytes(random, (blocks * data_bits + 7) / 8);
    Bytes words((blocks * length + 7) / 8, 0xFF);
    codec.encode(messages, words, blocks);
    for (int block = 0; block < blocks; ++block) {
      boost::crc_basic<width> crc(static_cast<typename boost::crc_basic<width>::value_type>(taps));
      for (int bit = 0; bit < length; ++bit) {
        const bool expected = bit < data_bits ? bit_at(messages, block * data_bits + bit)
                                              : ((crc.checksum() >> (length - 1 - bit)) & 1) != 0;
        if (bit < data_bits) crc.process_bit(expected);
        ASSERT_EQ(bit_at(words, block * length + bit), expected) << width << ' ' << data_bits;
      }
    }
  }
}

TEST(Codec, CheckBitsEqualBoostCrc) {
  expect_boosts_check_bits<10>(0x1B9);
  expect_boosts_check_bits<32>(0x04C11DB7);
  expect_boosts_check_bits<40>(0x04820009);
  expect_boosts_check_bits<64>(0x42F0E1EBA9EA3693);
}

TEST(Codec, MakesMultiplesOfTheGeneratorAtEveryDegree) {
  std::mt19937_64 random(11);
  for (int degree = 9; degree <= max_degree; ++degree) {
    const Code code{random_generator(random, degree), {degree + 140, 1, 1}};
    if (!holds(code)) continue;
    const Bytes word = random_word(Codec(code), random);
    Pattern terms;
    for (int exponent = 0; exponent < code.cell.length; ++exponent) {
      if (bit_at(word, code.cell.length - 1 - exponent)) terms.push_back(exponent);
    }
    ASSERT_TRUE(!terms.empty() && syndrome_of(terms, code.generator) == 0) << degree;
  }
}

TEST(Codec, RefusesWhatItCannotDo) {
  EXPECT_TRUE(contains(error_of([] {
                         Codec({0x1782F, {88, 6, 1}});
                       }),
                       "x^{0, 1, 2, 3, 5} and at x^{11, 12, 13, 14, 16}"));
  Bytes short_word(3);
  EXPECT_TRUE(contains(error_of([&] {
                         return Codec({0x5B9, {26, 5, 1}}).decode(short_word);
                       }),
                       "too short"));
}

}  // namespace
}  // namespace burstcode::test
