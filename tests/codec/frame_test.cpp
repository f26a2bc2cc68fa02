// Real frames, against the CRC catalogue, Boost's CRC and the definition.
#include <boost/crc.hpp>
#include <map>

#include "formats/read/frame_text.h"
#include "support/words.h"

namespace burstcode::test {
namespace {

Bytes hex(std::string_view text) {
  Bytes bytes;
  read_hex(text, bytes);
  return bytes;
}

Model model_of(const std::string& name, const ModelOptions& options = {}) {
  return read_model(name, options).model;
}

TEST(Frames, EveryModelOfTheCatalogueGivesItsCheckValue) {
  for (const auto& row : data_rows("crc/catalogue.csv")) {
    const Framer framer(model_of(row[0]));
    Frame frame = framer.frame(hex("313233343536373839"));
    const std::string digits = row[8].substr(2);
    Polynomial expected = 0;
    for (const std::uint8_t byte : hex(std::string(digits.size() % 2, '0') + digits))
      expected = (expected << 8) | byte;
    EXPECT_EQ(to_hex(frame.check), to_hex(expected)) << row[0];
    EXPECT_EQ(framer.repair(frame.bytes).status, WordStatus::clean) << row[0];
  }
}

TEST(Frames, LongOnesHaveBoostsCheckValues) {
  std::mt19937_64 random(20);
  for (const std::size_t size : {0, 63, 64, 200, 2047, 2048, 2049, 9001}) {
    const Bytes data = random_bytes(random, size);
    const auto expect = [&](const char* name, auto crc) {
      crc.process_bytes(data.data(), data.size());
      EXPECT_EQ(to_hex(Framer(model_of(name)).frame(data).check), to_hex(crc.checksum()))
          << name << size;
    };
    expect("CRC-32", boost::crc_32_type());
    expect("CRC-16/IBM-3740", boost::crc_ccitt_false_t());
    expect("CRC-24/BLE", boost::crc_basic<24>(0x65B, 0x555555, 0, true, true));
    expect("CRC-64/XZ", boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0UL, ~0UL, true, true>());
  }
}

/// Returns how many of the bursts were in doubt.
int expect_repairs_by_definition(const Model& model, std::int64_t length, int burst) {
  std::mt19937_64 random(21);
  const Framer framer(model);
  Bytes data = random_bytes(random, (length - model.width()) / 8);
  data.resize((length - model.width() + 7) / 8);
  const Bytes sent = framer.frame(data, length).bytes;
  const auto remainder = [&](const Pattern& places) {
    Bytes frame = hit(sent, model, places);
    return framer.repair(frame, {.length = length}).remainder;
  };
  const std::vector<Pattern> bursts = patterns_of({length, burst, 1});
  std::map<Polynomial, int> sharing;
  for (const Pattern& places : bursts) ++sharing[remainder(places)];
  int doubts = 0;
  for (const Pattern& places : bursts) {
    Bytes frame = hit(sent, model, places);
    const Repair repair = framer.repair(frame, {.burst = burst, .length = length});
    const bool in_doubt = sharing[repair.remainder] > 1;
    doubts += in_doubt ? 1 : 0;
    EXPECT_EQ(repair.in_doubt, in_doubt);
    EXPECT_EQ(repair.flipped, in_doubt ? Pattern{} : places);
    EXPECT_EQ(frame, in_doubt ? hit(sent, model, places) : sent);
  }
  for (int turn = 0; turn < 300; ++turn) {
    Bytes noise = random_bytes(random, sent.size());
    const Repair repair = framer.repair(noise, {.burst = burst, .length = length});
    if (!sharing.contains(repair.remainder)) {
      EXPECT_NE(repair.status, WordStatus::corrected);
    }
  }
  EXPECT_EQ(framer.doubt(length, burst).has_value(), doubts > 0);
  return doubts;
}

TEST(Frames, EveryBurstOnTheWireIsRepairedOrInDoubt) {
  EXPECT_EQ(expect_repairs_by_definition(model_of("DAB+"), 88, 5), 22);
  EXPECT_EQ(expect_repairs_by_definition(model_of("RDS-B"), 26, 5), 0);
  EXPECT_EQ(expect_repairs_by_definition(model_of("CRC-14/DARC"), 35, 2), 0);
  for (const char* name : {"CRC-12/UMTS", "CRC-16/MODBUS", "CRC-16/T10-DIF", "CRC-24/BLE"}) {
    for (int kind = 0; kind < 4; ++kind) {
      SCOPED_TRACE(name + std::to_string(kind));
      Model model = model_of(name);
      model.check_first = kind % 2 == 1;
      if (kind > 1 && model.width() % 8 == 0)
        model.check_order = model.reflect_in ? CheckOrder::big : CheckOrder::little;
      const std::int64_t length = 61 + kind;
      expect_repairs_by_definition(model, length,
                                   std::min(check(model.generator, length).burst, 5));
    }
  }
}

TEST(Frames, AnyPatternWithinAKnownRunIsRepaired) {
  std::mt19937_64 random(22);
  const Framer framer(model_of("CRC-32"));
  const Bytes sent = framer.frame(random_bytes(random, 40)).bytes;
  for (int width = 1; width <= 32; ++width) {
    const auto first = static_cast<std::int64_t>(random() % (352 - width));
    Bytes frame = hit(sent, framer.model(), random_burst(random, width, first, 352));
    const Repair repair = framer.repair(frame, {.within = {{first, first + width - 1}}});
    EXPECT_EQ(frame, sent);
    EXPECT_EQ(repair.spare_bits, 32 - width);
  }
  Bytes frame = hit(sent, framer.model(), {100});
  EXPECT_EQ(framer.repair(frame, {.within = {{0, 7}}}).status, WordStatus::uncorrectable);
  EXPECT_TRUE(contains(error_of([&] {
                         return framer.repair(frame, {.within = {{0, 32}}});
                       }),
                       "33 bits"));
}

TEST(Frames, ABurstThatCannotBePromisedIsRefusedAtEachLength) {
  const Framer framer(model_of("CRC-32"));
  Bytes frame(216);
  EXPECT_NO_THROW((void)framer.repair(frame, {.burst = 12}));
  frame.resize(217);
  const std::string message = error_of([&] { return framer.repair(frame, {.burst = 12}); });
  EXPECT_TRUE(contains(message, "have the same syndrome. The longest burst that it can is 11"));
  EXPECT_THROW((void)framer.repair(frame, {.burst = 1000}), InputError);
}

TEST(Frames, TheModelThatFitsIsNamed) {
  const Bytes modbus = hex("07 03 00 10 00 02 C5 A8");
  EXPECT_EQ(Framer(model_of("XMODEM")).clean_under(modbus),
            std::vector<std::string>{"CRC-16/MODBUS"});
  EXPECT_EQ(Framer(model_of("XMODEM")).giving_check(hex("07 03 00 10 00 02"), 0xA8C5),
            std::vector<std::string>{"CRC-16/MODBUS"});
  EXPECT_TRUE(contains(Framer(model_of("MODBUS")).clean_under(hex("070300100002A8C5")).at(0),
                       "check_order = big"));
  EXPECT_TRUE(contains(error_of([] { read_model("CCITT"); }), "CRC-16/IBM-3740"));
  EXPECT_TRUE(contains(error_of([] { read_model("RDS"); }), "RDS-C2"));
  EXPECT_TRUE(contains(error_of([] { read_model("CRC-8/LTE", {.init = 0x100}); }), "wider"));
}

TEST(Frames, AModelOfFixedLengthKnowsIt) {
  for (const auto& [name, length] : {std::pair{"POCSAG", 32}, {"DARC", 272}, {"RDS-C2", 26}}) {
    const Framer framer(model_of(name));
    Bytes data((length - framer.model().width() + 6) / 8);
    data[0] = 0xA7;
    Frame frame = framer.frame(data);
    EXPECT_EQ(frame.length, length);
    frame.bytes = hit(frame.bytes, framer.model(), {length - 1});
    EXPECT_EQ(framer.repair(frame.bytes, {.burst = 2}).flipped, Pattern{length - 1}) << name;
  }
  EXPECT_EQ(Framer(model_of("POCSAG")).frame(hex("7CD210")).bytes, hex("7CD215D8"));
  EXPECT_EQ(Framer(model_of("CRC-82/DARC")).frame(Bytes(23)).length, 266);
}

TEST(Frames, HexIsReadAsPeopleWriteIt) {
  for (const char* text : {"0A1b", "0a 1B", "0x0A1B", "0xA, 0x1b", "0x0a0x1b", "*0A1B;", "0a:1b",
                           "0a.1b", "{0A,1B}", "[0A][1B]", "{16}0a1b",
                           "[12] {16} 0a 1b : 00001010 00011011", "[00] { 9} 0a 1b", "\\x0a\\x1b"})
    EXPECT_EQ(hex(text), (Bytes{0x0A, 0x1B})) << text;
  for (const char* text :
       {"0A1", "A 1B", "0A1G", "0x", "0x123", "hello", "[00] 0a 1b", "{24} 0a 1b", "{8} 0a 1b"})
    EXPECT_THROW(hex(text), InputError) << text;
  Bytes bytes;
  EXPECT_EQ(read_hex("{12}0a1", bytes).bits, 12);
  EXPECT_EQ(bytes, (Bytes{0x0A, 0x10}));
  for (const char* text : {"0010: 0a1b", "[17 13 10]", "[-17, 13]", "17;13", "00000010: 0a1b 2c3d",
                           "0010  0a 1b 2c", "12:34:56 0a1b", "0b00001010"})
    EXPECT_THROW(hex(text), InputError) << text;
  for (const char* text : {"0a1b 2c3d 4e", "0a:1b:2c", "0a 1b 2c3d", "0b", "{12}"})
    EXPECT_NO_THROW(hex(text)) << text;
}

}  // namespace
}  // namespace burstcode::test
