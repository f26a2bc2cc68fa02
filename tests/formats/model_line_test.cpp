// A whole model on one line.
#include "support/oracles.h"

namespace burstcode::test {
namespace {

const std::string modbus = "width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0000";

TEST(ModelLine, EveryCatalogueModelComesBackFromItsLine) {
  int tried = 0;
  for (const KnownModel& known : known_models()) {
    if (!known.name.starts_with("CRC-")) continue;
    const std::string line = model_line(known.model);
    EXPECT_EQ(model_line(read_model(line).model), line);
    EXPECT_TRUE(read_polynomial(line).generator == known.model.generator) << line;
    ++tried;
  }
  EXPECT_GT(tried, 100);
  EXPECT_EQ(model_line(read_model("CRC-16/MODBUS").model), modbus + " check=0x4b37");
}

TEST(ModelLine, IsReadAsPeoplePasteIt) {
  for (const std::string& text : {
           modbus,
           modbus + " check=0x4b37  residue=0x0000  name=\"CRC-16/MODBUS\"\r\n",
           modbus + " name=(none)",
           modbus + " name=\"my poly=3 link\".",
           std::string(" Width = 16, Poly = 0X18005, Init = 0xFFFF,\nRefIn = True, RefOut = TRUE, "
                       "XorOut = 0."),
           std::string("xorout=0x0\u00A0refout=true\trefin=true init=0xffff poly=0x8005 width=16"),
       })
    EXPECT_EQ(read_model(text).model, read_model("CRC-16/MODBUS").model) << text;
  EXPECT_TRUE(read_model(modbus, {.init = 0}).model == read_model("CRC-16/ARC").model);
}

TEST(ModelLine, AFaultyOneIsRefusedWithItsCause) {
  const auto changed = [](const std::string& part, const std::string& other) {
    return std::string(modbus).replace(modbus.find(part), part.size(), other);
  };
  const std::pair<std::string, const char*> refusals[] = {
      {"width=16", "no poly="},
      {changed(" xorout=0x0000", ""), "no xorout="},
      {changed("width=16 ", ""), "no width="},
      {modbus + " check=0x4b38", "other parts give 0x4b37"},
      {modbus + " init=0x0", "init= twice"},
      {modbus + " order=big", "no key"},
      {modbus + " 7", "no key"},
      {modbus + " name=\"open", "no key"},
      {changed("0x8005", "8005"), "start with 0x"},
      {changed("0x8005", "0xa002"), "no constant term"},
      {changed("0xffff", "0x1ffff"), "wider"},
      {changed("refin=true", "refin=1"), "true or false"},
      {changed("16", "128"), "width="}};
  for (const auto& [text, cause] : refusals)
    EXPECT_TRUE(contains(error_of([&line = text] { read_model(line); }), cause)) << text;
  EXPECT_THROW(read_polynomial(modbus, {.width = 17}), InputError);
  EXPECT_THROW(read_polynomial(modbus, {.notation = Notation::reversed}), InputError);
}

}  // namespace
}  // namespace burstcode::test
