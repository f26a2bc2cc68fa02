// Streams in both formats, whole and damaged.
#include <sstream>

#include "support/words.h"

namespace burstcode::test {
namespace {

/// Only earlier releases write it, so this follows docs/codec.md.
std::string in_format_one(const Codec& codec, std::string messages) {
  const auto length = static_cast<std::size_t>(codec.code().cell.length);
  const auto data_bits = static_cast<std::size_t>(codec.code().data_bits());
  const Uint128 trailer = Uint128{messages.size()} << 32 | 0x42435301;
  std::size_t blocks = (8 * messages.size() + 96 + data_bits - 1) / data_bits;
  while ((8 - blocks * length % 8) % 8 >= length) ++blocks;
  messages.resize((blocks * data_bits + 7) / 8);
  for (int bit = 0; bit < 96; ++bit) {
    if (((trailer >> bit) & 1) != 0) flip(messages, std::int64_t(blocks * data_bits) - 1 - bit);
  }
  Bytes words((blocks * length + 7) / 8);
  codec.encode(Bytes(messages.begin(), messages.end()), words, blocks);
  return {words.begin(), words.end()};
}

std::string encoded(const Codec& codec, const std::string& data, int format = stream_format) {
  if (format == 1) return in_format_one(codec, data);
  std::istringstream input(data);
  std::ostringstream output;
  encode_stream(codec, input, output);
  return output.str();
}

std::pair<std::string, StreamReport> decoded(const Codec& codec, const std::string& stream,
                                             int format = 0) {
  std::istringstream input(stream);
  std::ostringstream output;
  StreamReport report = decode_stream(codec, input, output, {}, format);
  return {output.str(), std::move(report)};
}

TEST(Stream, ComesBackAtEveryLength) {
  std::mt19937_64 random(12);
  std::vector<Code> codes = codes_in_use();
  codes.insert(
      codes.end(),
      {{0x7, {3, 1, 1}}, {0x1F, {5, 2, 2}}, {0xB, {7, 1, 1}}, {0x104C11DB7, {100'001, 2, 1}}});
  for (const Code& code : codes) {
    const Codec codec(code);
    const auto group = static_cast<std::size_t>(
        std::max<std::int64_t>(1, 65'536 / code.cell.length) * code.data_bits());
    std::vector<std::size_t> sizes = {group - 13, group - 12, group - 1,  group,      group + 1,
                                      2 * group,  group - 32, group - 33, group - 52, group - 53};
    for (std::size_t size = 0; size < 40; ++size) sizes.push_back(size);
    for (const std::size_t size : sizes) {
      const auto data = random_bytes<std::string>(random, size);
      const auto [back, report] =
          decoded(codec, encoded(codec, data, 1 + static_cast<int>(random() % 2)));
      ASSERT_TRUE(back == data && report.end == StreamEnd::whole)
          << testing::PrintToString(code) << ", " << size << " bytes";
      ASSERT_EQ(report.corrected + report.uncorrectable, 0U);
    }
  }
}

/// Bursts of the full length, `guard` clean bits apart, over the whole stream.
std::string with_bursts(std::string stream, const Cell& cell, std::int64_t guard,
                        std::int64_t first, std::mt19937_64& random) {
  const std::int64_t bits = 8 * std::ssize(stream);
  for (std::int64_t start = first; start + cell.burst <= bits; start += cell.burst + guard) {
    for (const std::int64_t bit : random_burst(random, cell.burst, start, bits)) flip(stream, bit);
  }
  return stream;
}

TEST(Stream, SurvivesBurstsOneGuardApartAtEveryAlignment) {
  std::mt19937_64 random(13);
  const auto data = random_bytes<std::string>(random, 3);
  for (const Row& row : lookup({5, 10}, {17, 100}).rows) {
    if (!row.best) continue;
    const Codec codec(row.code);
    const Cell& cell = row.code.cell;
    const std::string stream = encoded(codec, data);
    for (std::int64_t first = 0; first < cell.length; ++first) {
      const auto [back, report] =
          decoded(codec, with_bursts(stream, cell, cell.guard(), first, random));
      ASSERT_TRUE(back == data && report.uncorrectable == 0)
          << testing::PrintToString(row.code) << " from " << first;
      ASSERT_GT(report.corrected, 0U);
    }
  }
}

TEST(Stream, CanFailWithOneBitLessOfGuard) {
  std::mt19937_64 random(14);
  const Code code{0x93, {27, 3, 2}};
  const auto data = random_bytes<std::string>(random, 200);
  const std::string stream = encoded(Codec(code), data);
  EXPECT_EQ(decoded(Codec(code), with_bursts(stream, code.cell, 25, 25, random)).first, data);
  EXPECT_NE(decoded(Codec(code), with_bursts(stream, code.cell, 24, 25, random)).first, data);
}

TEST(Stream, NamesEveryTruncation) {
  std::mt19937_64 random(15);
  for (const Code& code : {Code{0x5B9, {26, 5, 1}}, {0x1782F, {88, 5, 1}}, {0x7, {3, 1, 1}}}) {
    const Codec codec(code);
    const auto data = random_bytes<std::string>(random, 50);
    const std::string second = encoded(codec, data);
    for (std::size_t size = 0; size < second.size(); ++size)
      ASSERT_EQ(decoded(codec, second.substr(0, size)).second.end, StreamEnd::truncated) << size;
    const std::string stream = encoded(codec, data, 1);
    for (std::size_t size = 0; size < stream.size(); ++size) {
      const auto [back, report] = decoded(codec, stream.substr(0, size));
      ASSERT_EQ(report.end, StreamEnd::truncated) << size;
      ASSERT_TRUE(contains(report.problem, "truncated"));
      ASSERT_EQ(std::ssize(back),
                static_cast<std::int64_t>(8 * size) / code.cell.length * code.data_bits() / 8);
      ASSERT_EQ(back.substr(0, data.size()), data.substr(0, back.size()));
    }
  }
}

TEST(Stream, TellsOtherDamageApart) {
  const Codec codec({0x104C11DB7, {232, 4, 1}});
  const std::string data(100, 'd');
  const std::string stream = encoded(codec, data);
  EXPECT_EQ(decoded(codec, stream.substr(29)).second.end, StreamEnd::truncated);
  EXPECT_EQ(decoded(codec, stream + "\n").second.end, StreamEnd::malformed);
  EXPECT_EQ(decoded(codec, stream + "\n").first, data);

  std::string damaged = stream;
  damaged.replace(0, 4, "XXXX").replace(29 + 10, 2, "XX");
  EXPECT_EQ(decoded(codec, damaged).first, std::string(data).replace(3, 2, "XX"));
  EXPECT_EQ(decoded(codec, damaged).second.uncorrectable, 2U);
  damaged = stream;
  damaged.replace(stream.size() - 8, 2, "XX");
  EXPECT_EQ(decoded(codec, damaged).second.end, StreamEnd::damaged);
  EXPECT_TRUE(decoded(codec, damaged).first.starts_with(data));

  Bytes newer(25);
  std::copy_n("BCS\x03", 4, newer.end() - 4);
  Bytes word(29);
  codec.encode(newer, word);
  EXPECT_TRUE(contains(decoded(codec, {word.begin(), word.end()}).second.problem, "format 3"));
}

TEST(Stream, FormatOneStillDecodes) {
  const auto [back, report] = decoded(
      Codec({0x93, {27, 3, 2}}), read_file(BURSTCODE_SOURCE_DIR "/tests/fixtures/version1.stream"));
  EXPECT_EQ(back, "A stream in format 1.\n");
  EXPECT_EQ(report.end, StreamEnd::whole);
}

TEST(Stream, OfFormatOneIsMadeHereAsItWasReleased) {
  EXPECT_EQ(encoded(Codec({0x93, {27, 3, 2}}), "A stream in format 1.\n", 1),
            read_file(BURSTCODE_SOURCE_DIR "/tests/fixtures/version1.stream"));
}

TEST(Stream, FormatTwoStillDecodes) {
  const auto [back, report] = decoded(
      Codec({0x93, {27, 3, 2}}), read_file(BURSTCODE_SOURCE_DIR "/tests/fixtures/version2.stream"));
  EXPECT_EQ(back, "A stream in format 2.\n");
  EXPECT_EQ(report.end, StreamEnd::whole);
  EXPECT_EQ(report.format, 2);
}

TEST(Stream, NamesTheCodeThatMadeIt) {
  std::mt19937_64 random(16);
  std::vector<Code> codes = codes_in_use();
  codes.insert(codes.end(), {{0x7, {3, 1, 1}}, {0x104C11DB7, {8256, 8, 1}}});
  for (const Code& maker : codes) {
    const std::string stream = encoded(Codec(maker), random_bytes<std::string>(random, 700));
    for (const Code& reader : codes) {
      if (reader == maker) continue;
      const auto [back, report] = decoded(Codec(reader), stream);
      ASSERT_EQ(report.end, StreamEnd::foreign) << testing::PrintToString(reader);
      ASSERT_TRUE(contains(report.problem, to_hex(maker.generator) +
                                               " `length = " + std::to_string(maker.cell.length)));
      ASSERT_EQ(back, "");
    }
  }
}

TEST(Stream, IsNeverWholeWithWrongData) {
  std::mt19937_64 random(17);
  // The first is perfect, so it takes all damage for a single error.
  for (const Code& code :
       {Code{0xB, {7, 1, 1}}, {0x11021, {64, 3, 1}}, {0x104C11DB7, {512, 8, 1}}}) {
    const Codec codec(code);
    const auto data = random_bytes<std::string>(random, 300);
    const std::string stream = encoded(codec, data);
    const std::size_t piece = code.cell.length % 8 == 0 ? code.cell.length / 8 : code.cell.length;
    int caught_by_checksum = 0;
    for (int turn = 0; turn < 400; ++turn) {
      std::string hit = stream;
      const auto some_piece = [&] { return hit.data() + random() % (hit.size() / piece) * piece; };
      char* first = some_piece();
      if (turn % 3 == 0) std::fill_n(first, piece, 0);
      if (turn % 3 == 1) std::generate_n(first, piece, [&] { return static_cast<char>(random()); });
      if (char* second = some_piece(); turn % 3 == 2 && second != first)
        std::swap_ranges(first, first + piece, second);
      const auto [back, report] = decoded(codec, hit);
      ASSERT_TRUE(back == data || report.end != StreamEnd::whole) << turn;
      caught_by_checksum += report.end == StreamEnd::corrupted && report.uncorrectable == 0 ? 1 : 0;
    }
    EXPECT_GT(caught_by_checksum, 50);
  }
}

TEST(Stream, OfFormatTwoNeverPassesAsFormatOne) {
  const Codec codec({0x104C11DB7, {288, 4, 1}});
  const auto with_last_block = [&](std::string stream, const Bytes& message) {
    Bytes word(36);
    codec.encode(message, word);
    return stream.replace(stream.size() - 36, 36, std::string(word.begin(), word.end()));
  };
  // A trailer of format 1 that is right for three blocks, as if data that held one were cut there.
  Bytes trailer(32);
  std::copy_n(
      "\x50"
      "BCS\x01",
      5, trailer.end() - 5);
  const std::string data(40, 'd');
  EXPECT_EQ(decoded(codec, with_last_block(encoded(codec, data + data, 1), trailer)).second.end,
            StreamEnd::whole);
  const std::string stream = encoded(codec, data);
  EXPECT_EQ(decoded(codec, with_last_block(stream, trailer)).second.end, StreamEnd::malformed);

  const std::string headless = std::string(36, '\0') + stream.substr(36);
  EXPECT_TRUE(contains(decoded(codec, headless).second.problem, "header is lost"));
  EXPECT_EQ(decoded(codec, headless, 2).first, data);
}

TEST(Stream, OfFormatOneMayHoldAnotherStream) {
  const Codec outer({0x104C11DB7, {512, 8, 1}});
  const std::string inner = encoded(Codec({0x5B9, {26, 5, 1}}), "inner");
  EXPECT_EQ(decoded(outer, encoded(outer, inner, 1)).first, inner);
  const std::string alike = encoded(outer, "inner");
  EXPECT_TRUE(contains(decoded(outer, encoded(outer, alike, 1)).second.problem, "format = 1"));
  EXPECT_EQ(decoded(outer, encoded(outer, alike, 1), 1).first, alike);
}

}  // namespace
}  // namespace burstcode::test
