// The readers of polynomials and of numbers.
#include <sstream>

#include "formats/read/quantity.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

std::string read_hex(const std::string& text, const Convention& convention = {}) {
  return to_hex(read_polynomial(text, convention).generator);
}

TEST(Notation, ReadsEverySpellingOfOnePolynomial) {
  for (const char* text : {"0x5B9",
                           "0X5b9",
                           "5B9",
                           "5B9h",
                           " 0x05B9ULL ",
                           "$5B9",
                           "11'h5B9",
                           "0o2671",
                           "0d1465",
                           "0b101_1011_1001",
                           "0b101 1011 1001",
                           "\u00A00x5B9\r\n",
                           "x^10+x^8+x^7+x^5+x^4+x^3+1",
                           "1 + X^3 + X^4 + X^5 + X^7 + X^8 + X^10",
                           "g(x) = x**10 + x**8 + x**7 + x**5 + x**4 + x**3 + x**0",
                           "x10 + x8 + x7 + x5 + x4 + x3 + 1",
                           "x¹⁰ + x⁸ + x⁷ + x⁵ + x⁴ + x³ + 1",
                           "D^{10}+D^8+D^7+D^5+D^4+D^3+1",
                           "$x^{10} ⊕ x^3(x^5+x^4+x^2+x+1) − 1$",
                           "[10, 8, 7, 5, 4, 3, 0]",
                           "[0 3 4 5 7 8 10]",
                           "10,8,7,5,4,3,0",
                           "0x5B9.",
                           "0x5B9;",
                           "x 10 + x 8 + x 7 + x 5 + x 4 + x 3 + 1.",
                           "𝑔(𝑥) = 𝑥^10 + 𝑥8 + 𝑥 7 + 𝑥⁵ + 𝑥^4 + 𝑥^3 + 1",
                           "x\"5B9\"",
                           "11X\"5B9\"",
                           "x5B9",
                           "16#5B9#",
                           "b\"101_1011_1001\"",
                           "RDS-A",
                           "g(x) = 0x5B9",
                           "rds"}) {
    EXPECT_EQ(read_hex(text), "0x5B9") << text;
  }
}

TEST(Notation, ReadsProductsNamesAndShortForms) {
  EXPECT_EQ(read_hex("(x^23 + 1)(x^17 + x^3 + 1)"), "0x10004820009");
  EXPECT_EQ(read_hex("(x^11+1)*(x^5+x^3+x^2+x+1)"), "0x1782F");
  EXPECT_EQ(read_hex("(x+1)^2"), "0x5");
  EXPECT_EQ(read_hex("x+1"), "0x3");
  EXPECT_EQ(read_hex("0x(1)1021"), "0x11021");
  EXPECT_EQ(read_hex("crc32"), "0x104C11DB7");
  EXPECT_EQ(read_hex("[1, 0, 1]"), "0x5");
  EXPECT_EQ(read_hex("0x1B9", {10}), "0x5B9");
  EXPECT_EQ(read_hex("0x5B9", {10}), "0x5B9");
  EXPECT_EQ(read_hex("0x276", {10, Notation::reversed}), "0x5B9");
  EXPECT_EQ(read_hex("0x2DC", {{}, Notation::koopman}), "0x5B9");
  for (const KnownCode& code : known_codes())
    EXPECT_EQ(read_hex(std::string(code.name)), to_hex(code.generator));
}

TEST(Notation, KnowsEveryNameAndEveryShortFormOfTheCrcCatalogue) {
  const auto rows = data_rows("crc/catalogue.csv");
  ASSERT_EQ(rows.size(), 113U);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0]);
    const int width = std::stoi(row[2]);
    const Reading whole = read_polynomial(row[3], {width});
    std::istringstream names(row[0] + " " + row[1]);
    for (std::string name; names >> name;)
      EXPECT_EQ(read_hex(name), to_hex(whole.generator)) << name;
    EXPECT_EQ(read_hex(to_hex(whole.generator)), to_hex(whole.generator));
    EXPECT_TRUE(contains(error_of([&] { read_polynomial(row[3]); }), "width = " + row[2]));
  }
  EXPECT_EQ(read_hex("mode-s") + read_hex("POCSAG"), "0x1FFF4090x769");
}

TEST(Notation, RefusesOtherNotationsByName) {
  for (const auto& [text, part] : {std::pair{"0x4C11DB7", "write CRC-32 or 0x104C11DB7"},
                                   {"0x1021", "CRC-16-CCITT"},
                                   {"0xA00805", "IEEE-802.3-74"},
                                   {"0x1B9", "RDS"},
                                   {"0xfff409", "MODE-S"},
                                   {"0x864CFB", "CRC-24/LTE-A"},
                                   {"0xA001", "CRC-16-IBM in reversed"},
                                   {"0x82608EDB", "CRC-32 in Koopman's"},
                                   {"0xad0424f3", "notation = koopman`  (0x15A0849E7)"}}) {
    EXPECT_TRUE(contains(error_of([typed = text] { read_polynomial(typed); }), part));
  }
  EXPECT_TRUE(contains(error_of([] { read_polynomial("0xA001", {16}); }), "notation = reversed"));
  EXPECT_EQ(read_hex("0xA001", {16, Notation::normal}), "0x1A001");
  EXPECT_EQ(read_hex("0x04C11DB7", {26}), "0x4C11DB7");
}

TEST(Notation, ReadsLengthsAndRanges) {
  constexpr Range any{1, max_length};
  for (const char* text :
       {"32768", "4KiB", "4 KiB", "4096B", "2^15", "2**15", "2^12 bytes", "32Kibit"})
    EXPECT_EQ(read_length("--n", text, any), 32'768) << text;
  EXPECT_EQ(read_length("--n", "2^8-1", any), 255);
  EXPECT_EQ(read_length("--data-bytes", "4KiB", any, 8),
            read_length("--data-bytes", "4096", any, 8));
  for (const char* text : {"4k", "4K", "4KB", "4kb", "1M"})
    EXPECT_TRUE(contains(error_of([&] { read_length("--n", text, any); }), "ambiguous"));
  for (const char* text : {"2^99", "99^99999999999", "-4", "", "B", "4b"})
    EXPECT_THROW(read_length("--n", text, any), InputError) << text;
  for (const char* text :
       {"8589934592", "8,589,934,592 bits", "1GiB", "8 Gibit", "2^30 bytes", "0.125*2^36"})
    EXPECT_EQ(read_big_length("--trace-bits", text, INT64_MAX), 8'589'934'592) << text;
  EXPECT_TRUE(contains(error_of([] { read_big_length("--trace-bits", "10Gb", INT64_MAX); }),
                       "10GiB or 10Gibit"));
  for (const char* text : {"5..10", "5-10", "5:10", "5–10"}) {
    const Range range = read_range("--burst", text, any);
    EXPECT_EQ(std::pair(range.first, range.last), std::pair(5L, 10L)) << text;
  }
}

TEST(Notation, RefusesWhatIsAmbiguousOrWrong) {
  const std::vector<std::pair<std::string, std::vector<const char*>>> refusals = {
      {"2671", {"0x2671", "0o2671", "0d2671"}},
      {"g(x) = 1000000000000000000033", {"0o1000000000000000000033"}},
      {"1101", {"0x1101", "0b1101", "0b1011"}},
      {"1011b", {"0x1011b", "0b1011"}},
      {"0B11", {"0x0b11", "0b11"}},
      {"DAB", {"0xDAB", "DAB+"}},
      {"[1, 0, 1, 1]", {"0b1011", "0b1101"}},
      {"x^10+x^8+x^8+x^3+1", {"x^8 stands twice"}},
      {"[3, 3, 0]", {"x^3 stands twice"}},
      {"0x8408", {"no constant term", "width = 16, notation = reversed", "notation = koopman"}},
      {"x^10+y^3+1", {"two variables", "'x^10+y^3+1'\n        ^"}},
      {"x^3 x + 1", {"expected +"}},
      {"x^3 + 2x + 1", {"expected 1"}},
      {"z^-1 + 1", {"exponent of 0 or more"}},
      {"x^128 + 1", {"limit of 127"}},
      {"(x^64+1)(x^64+1)", {"limit of 127"}},
      {"0x1" + std::string(31, '0') + "1", {"limit of 127"}},
      {"[99999999999, 0]", {"limit of 127"}},
      {std::string(100, '(') + "x+1" + std::string(100, ')'), {"nest"}},
      {std::string(5000, '1'), {"4096"}},
      {"CRC-33", {"did you mean CRC-32?"}},
      {"MODBSU", {"did you mean MODBUS?"}},
      {"0b1021", {"digits other than 0 and 1", "0x1021"}},
      {"0xEDB88320", {"CRC-32 in reversed notation"}},
      {"1.00E+43", {"spreadsheet"}},
      {"0x1", {"degree is 0"}},
      {"0x0", {"zero"}},
      {"", {"empty"}},
      {"\x1B[2J", {"\\x1B"}}};
  for (const auto& refusal : refusals) {
    const std::string message = error_of([&] { read_polynomial(refusal.first); });
    for (const char* part : refusal.second) EXPECT_TRUE(contains(message, part));
  }
  EXPECT_TRUE(contains(error_of([] { read_polynomial("0x5B9", {8}); }), "wider than `width = 8`"));
  EXPECT_TRUE(contains(error_of([] {
                         read_polynomial("0x76", {10, Notation::reversed});
                       }),
                       "narrower"));
  EXPECT_TRUE(contains(error_of([] {
                         read_polynomial("x+1", {{}, Notation::koopman});
                       }),
                       "one number"));
}

TEST(Notation, EveryNotationReadsBack) {
  std::mt19937_64 random(8);
  for (int turn = 0; turn < 1000; ++turn) {
    const int width = 1 + turn % max_degree;
    const Polynomial generator = random_generator(random, width);
    for (const auto& [name, text] : notations(generator)) {
      Convention convention{width};
      if (name == "normal") convention = {width, Notation::normal};
      if (name == "reversed") convention = {width, Notation::reversed};
      if (name == "koopman") convention = {width, Notation::koopman};
      ASSERT_EQ(read_hex(text, convention), to_hex(generator)) << text;
    }
  }
}

}  // namespace
}  // namespace burstcode::test
