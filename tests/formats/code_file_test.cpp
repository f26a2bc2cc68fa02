// The reader of files of codes, and the checks of their rows.
#include <sstream>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

std::vector<ClaimedCode> rows_of(const std::string& bytes) {
  std::istringstream input(bytes);
  return read_codes(input).rows;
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
    const std::vector<ClaimedCode> rows = read_codes(file).rows;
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
      {"3,25,2,1\xA0"
       "024,20,93,no",
       "not in UTF-8"},
      {"#N/A", "no generator"},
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
      {"\xFF\xFE" + utf16(header, false), "not UTF-8"},
      {"\xFE\xFF" + utf16(header, true), "not UTF-8"},
      {utf16(header, false), "not UTF-8"}};
  for (const auto& refusal : refusals)
    EXPECT_TRUE(contains(error_of([&] { rows_of(refusal.first); }), refusal.second));
}

TEST(CodeFile, ReadsTheHeadingsThatPeopleUse) {
  const Code crc{0x104C11DB7, {4128, 11, 2}};
  for (const char* file :
       {"n,b,generator,ℓ\n4128,11,0x104C11DB7,2", "N,Burst length,g,wrap\n4128,11,CRC-32,2",
        "n,b,poly,width,l\n4128,11,0x04C11DB7,32,2",
        "n,b,g(x),notation,𝑙\n4128,11,0xEDB88320,Reversed,2",
        "k,b,polynomial,check bits,l\n4096,11,0x04C11DB7,32,2",
        "n,b,generator (octal),l,R\n4128,11,40460216667,2,0.99",
        "\"[n,k]\",b,hex,l\n\"[4128, 4096]\",11,104C11DB7,2"}) {
    const ClaimedCode row = rows_of(file).at(0);
    EXPECT_EQ(row.unreadable, "") << file;
    EXPECT_EQ(row.code, crc) << file;
  }
  for (const char* file : {"n,b,generator,ℓ\n27,3,0x93,3", "n,b,generator,check bits\n27,3,0x93,6"})
    EXPECT_EQ(verify_rows(rows_of(file)).failures.size(), 1U) << file;
}

TEST(CodeFile, SaysWhatItIgnoredOrDoubts) {
  std::istringstream input("n,b,generator,poly,AA,\n99,3,0x04C11DB7,1,2,\n");
  const CodeFile file = read_codes(input);
  EXPECT_EQ(file.ignored_columns, (std::set<std::string>{"AA", "poly"}));
  EXPECT_TRUE(contains(file.rows.at(0).unreadable, "width = 32"));
  EXPECT_EQ(rows_of("n,k,b,generator\n15,9,3,0x4F").at(0).unreadable, "");
}

TEST(CodeFile, ReadsTheBestCodesOfAMarkdownTableAndItsMark) {
  Table written = table({2, 4}, {3, 30});
  for (const bool complete : {true, false}) {
    written.complete = complete;
    for (const Format format : {Format::json, Format::markdown}) {
      std::stringstream text;
      write_table(text, written, format);
      const CodeFile file = read_codes(text);
      EXPECT_EQ(file.partial, !complete);
      auto read = file.rows.begin();
      for (const Row& row : written.rows) {
        if (!row.best && format == Format::markdown) continue;
        ASSERT_NE(read, file.rows.end());
        ASSERT_EQ(read++->code, row.code);
      }
      EXPECT_EQ(read, file.rows.end());
    }
  }
}

}  // namespace
}  // namespace burstcode::test
