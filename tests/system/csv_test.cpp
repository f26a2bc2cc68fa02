// The expected fields are those that libcsv 3.0.3 gives.
#include "common/system/csv.h"

#include "common/system/text.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

std::string records_of(std::string_view text, char separator = ',') {
  std::string records;
  RecordReader reader(separator);
  for (int number = 0; const std::string_view line : split(text, '\n')) {
    if (!reader.add_line(++number, line) || line.empty()) continue;
    records += std::to_string(reader.first_line);
    for (const std::string& field : reader.fields) records += "<" + field + ">";
  }
  reader.finish();
  return records;
}

TEST(Csv, ReadsQuotedFields) {
  EXPECT_EQ(records_of("a,\"b,c\" , \"\",\"\"\"\",\n\n d "), "1<a><b,c><><\"><>3<d>");
  EXPECT_EQ(records_of("\"a\n\nb\",c\nd"), "1<a\n\nb><c>4<d>");
  EXPECT_EQ(records_of("\t \"a\"\t\t\"b\"", '\t'), "1<><a><><b>");
}

TEST(Csv, KeepsStrayQuotes) {
  EXPECT_EQ(records_of("3.5\" disk,a\"\"b"), "1<3.5\" disk><a\"\"b>");
  EXPECT_EQ(records_of("\"the \"best\" code\",x"), "1<the \"best\" code><x>");
  EXPECT_EQ(records_of("\"a\" \",b"), "1<a\"><b>");
  EXPECT_EQ(records_of("\"a\"b,c\nd\",e"), "1<a\"b,c\nd><e>");
}

TEST(Csv, NamesTheLineOfAnUnclosedQuote) {
  EXPECT_EQ(error_of([] { records_of("a\n\"b\"\"\nc"); }), "line 2 has an unclosed quote");
}

}  // namespace
}  // namespace burstcode::test
