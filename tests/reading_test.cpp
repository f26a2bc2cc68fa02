// The readers of polynomials and of files.
#include <sstream>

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
                           "rds"}) {
    EXPECT_EQ(read_hex(text), "0x5B9") << text;
    EXPECT_EQ(read_polynomial(text).warning, "") << text;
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

TEST(Notation, WarnsWhenTheTopTermSeemsLeftOut) {
  EXPECT_EQ(read_hex("0x04C11DB7"), "0x4C11DB7");
  EXPECT_TRUE(contains(read_polynomial("0x04C11DB7").warning, "--width 32"));
  EXPECT_TRUE(contains(read_polynomial("0x1021").warning, "CRC-16-CCITT"));
  EXPECT_EQ(read_polynomial("0x04C11DB7", {26}).warning, "");
}

TEST(Notation, RefusesWhatIsAmbiguousOrWrong) {
  const std::vector<std::pair<std::string, std::vector<const char*>>> refusals = {
      {"2671", {"0x2671", "0o2671", "0d2671"}},
      {"1101", {"0x1101", "0b1101", "0b1011"}},
      {"1011b", {"0x1011b", "0b1011"}},
      {"0B11", {"0x0b11", "0b11"}},
      {"DAB", {"0xDAB", "DAB+"}},
      {"[1, 0, 1, 1]", {"0b1011", "0b1101"}},
      {"x^10+x^8+x^8+x^3+1", {"x^8 stands twice"}},
      {"[3, 3, 0]", {"x^3 stands twice"}},
      {"0x8408", {"no constant term", "--width 16 --notation reversed", "--notation koopman"}},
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
      {"CRC-33", {"CRC-32C"}},
      {"1.00E+43", {"spreadsheet"}},
      {"0x1", {"degree is 0"}},
      {"0x0", {"zero"}},
      {"", {"empty"}},
      {"\x1B[2J", {"\\x1B"}}};
  for (const auto& refusal : refusals) {
    const std::string message = error_of([&] { read_polynomial(refusal.first); });
    for (const char* part : refusal.second) EXPECT_TRUE(contains(message, part));
  }
  EXPECT_TRUE(contains(error_of([] { read_polynomial("0x5B9", {8}); }), "wider than --width 8"));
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
      Convention convention;
      if (name == "normal") convention = {width, Notation::normal};
      if (name == "reversed") convention = {width, Notation::reversed};
      if (name == "koopman") convention = {width, Notation::koopman};
      ASSERT_EQ(read_hex(text, convention), to_hex(generator)) << text;
    }
  }
}

std::vector<ClaimedCode> rows_of(const std::string& bytes) {
  std::istringstream input(bytes);
  return read_code_file(input);
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

TEST(CodeFile, ReadsTheSameHoweverItWasSaved) {
  const std::string clean =
      "burst,wrap,n,k,generator,cyclic\n3,2,27,20,0x93,false\n13,1,2112,2080,0x100002101,false\n";
  const std::vector<std::string> files = {
      clean,
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + utf16(clean, false),
      "\xFE\xFF" + utf16(clean, true),
      utf16(clean, false),
      std::string("#,b,l,n,k,generator,cyclic\n#1,3E+00,2,2.70E+01,2E+1,0x93,no\n") +
          "#2,13,1,2.112e+3,2080,0x100002101,no\n",
      std::string("sep=;\r\nBurst;WRAP;N;K;Generator;Cyclic\r\n3;2;27;20;0x93;FALSE\r\n") +
          "13;1;2.112;2080,0;0X100002101;no\r\n",
      std::string("My codes, na\xEFve\r\r b \t l \t n \tk\tgenerator_hex\tcyclic\r") +
          "3\t2\t27\t20\t93\tNo\r\t\t\r13\t1\t2 112\t2080.0\t'100002101\tn",
      std::string("note,b,l,n,k,generator,cyclic,\n") +
          "\"two\nlines, \"\"quoted\"\"\",3,2,27,20,\"[7,4,1,0]\",0,\n# aside\n" +
          ",13,,\"2,112\",2080,x^32+x^13+x^8+1,0,\n",
      R"({"note": [1, {"codes": 2}], "codes": [{"burst": 3, "wrap": 2, "n": 27, "k": 20, "generator": "0x93", "cyclic": false, "more": {"n": [5]}},
                    {"Burst": "13", "n": 2112.0, "k": 2080, "generator": 4294975745, "cyclic": false}]})",
      R"([{"b": 3, "l": 2, "guard": 25, "k": 20, "generator_hex": 93, "cyclic": "no"},
          {"b": 13, "guard": 2111, "k": 2080, "generator_hex": "100002101", "cyclic": 0}])"};
  for (const std::string& file : files) {
    SCOPED_TRACE(file);
    const std::vector<ClaimedCode> rows = rows_of(file);
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_EQ(rows[0].unreadable + rows[1].unreadable, "");
    EXPECT_EQ(rows[0].code, (Code{0x93, {27, 3, 2}}));
    EXPECT_EQ(rows[1].code, (Code{0x100002101, {2112, 13, 1}}));
    EXPECT_EQ(rows[1].data_bits, 2080);
    EXPECT_EQ(rows[0].cyclic, false);
  }
}

TEST(CodeFile, ReadsBackWhatIsWritten) {
  const Table written = table({2, 5}, {3, 40});
  for (const Format format : {Format::csv, Format::json}) {
    std::stringstream file;
    write_table(file, written, format);
    const std::vector<ClaimedCode> rows = read_code_file(file);
    ASSERT_EQ(rows.size(), written.rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row)
      ASSERT_EQ(rows[row].code, written.rows[row].code);
    const Verification verification = verify_rows(rows, true);
    EXPECT_TRUE(verification.complete && verification.failures.empty());
  }
}

TEST(CodeFile, NamesEachFailingRowAndWhy) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"3,25,2,27,19,93,no", "the degree is 7, but [27,19] needs 8"},
      {"3,24,2,27,20,93,no", "the guard is n - wrap = 25"},
      {"3,24,3,27,20,93,no", "wrap 3 fails"},
      {"4,26,1,27,20,93,no", "burst 4 fails"},
      {"3,25,2,27,20,93,yes", "marked cyclic"},
      {"3,4,3,7,1,7F,no", "is cyclic"},
      {"3,25,2,27,20,92,no", "no constant term"},
      {"3,23,4,27,20,93,no", "wrap must be"},
      {"3,26,1,27,18,20B,no", "not optimal"},
      {"3,25,2,27,20,1.00E+43,no", "spreadsheet"},
      {"3,25,2,27,20,\"1,00E+43\",no", "spreadsheet"},
      {"3,25,2,27,20,93.0,no", "spreadsheet"},
      {"3,25,2,27.5,20,93,no", "n must be a whole number"},
      {"3,25,2,1.000,20,93,no", "plain digits"},
      {"3,25,2,99999999999999999999,20,93,no", "n must be"},
      {"3,25,2,27,20,93,maybe", "cyclic must be"},
      {"3,25,2,27,20,93,no,extra", "more fields"},
      {"#VALUE!,25,2,27,20,93,no", "burst must be"},
      {"3,25,2,1.02E+03,20,93,no", "plain digits"},
      {"3,25", "no generator"}};
  std::string file = "b,guard,l,n,k,generator_hex,cyclic\n3,25,2,27,20,93,no\n";
  for (const auto& fault : faults) file += fault.first + "\n";
  const std::vector<ClaimedCode> rows = rows_of(file);
  const std::vector<RowFailure> failures = verify_rows(rows, true).failures;
  ASSERT_EQ(failures.size(), faults.size());
  for (std::size_t index = 0; index < faults.size(); ++index) {
    EXPECT_EQ(rows[failures[index].row].place, "line " + std::to_string(index + 3));
    EXPECT_TRUE(contains(failures[index].reason, faults[index].second));
  }
}

TEST(CodeFile, RefusesWhatIsNoTableOrPastALimit) {
  const std::string header = "burst,n,generator\n";
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"", "no codes"},
      {header, "no codes"},
      {"{}", "no codes"},
      {"a,b,c\n1,2,3\n", "no header"},
      {"burst,n,n,generator\n3,7,8,0x7F\n", "two columns named n"},
      {header + "3,7,\"0x7F\n", "line 2 has an unclosed quote"},
      {"// a note\n{\"codes\": [\n\"burst\": 3", "does not start as JSON"},
      {header + std::string(max_code_line_bytes + 1, '1'), "line 2 is longer"},
      {std::string(max_code_file_bytes + 1, '\n'), "32 MiB"},
      {std::string(100'000, '['), "object"},
      {"{\"a\":" + std::string(100'000, '['), "nests"},
      {R"({"codes": [{"burst": 3,)", "malformed"},
      {"PK\x03\x04", "workbook"},
      {"\xFF\xFEx", "damaged UTF-16"}};
  for (const auto& refusal : refusals)
    EXPECT_TRUE(contains(error_of([&] { rows_of(refusal.first); }), refusal.second));
}

}  // namespace
}  // namespace burstcode::test
