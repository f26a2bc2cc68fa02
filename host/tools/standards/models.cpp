// The models of data/crc/catalogue.csv, which the build compiles in, and those that it lacks.
#include "burstcode/model.h"
#include "common/system/csv.h"
#include "common/system/embedded.h"
#include "common/system/text.h"

namespace burstcode {
namespace {

Polynomial from_hex(std::string_view text) {
  Polynomial value = 0;
  for (const char digit : text.substr(2))
    value = (value << 4) | static_cast<unsigned>(digit <= '9' ? digit - '0' : digit - 'a' + 10);
  return value;
}

KnownModel from_row(const Fields& row) {
  KnownModel known{row.at(0), {}, {}};
  for (const std::string_view alias : split(row.at(1), ' ')) {
    if (!alias.empty()) known.aliases.emplace_back(alias);
  }
  Model& model = known.model;
  model.generator = (Polynomial{1} << std::stoi(row.at(2))) | from_hex(row.at(3));
  model.init = from_hex(row.at(4));
  model.reflect_in = row.at(5) == "true";
  model.reflect_out = row.at(6) == "true";
  model.xorout = from_hex(row.at(7));
  if (known.name == "CRC-16/IBM-SDLC") known.aliases.emplace_back("AIS");
  return known;
}

std::vector<KnownModel> list_models() {
  std::vector<KnownModel> models;
  read_csv(burstcode_crc_catalogue, [&models](std::size_t line, const Fields& row) {
    if (line > 1) models.push_back(from_row(row));
    return true;
  });
  const auto add = [&](const char* name, Polynomial generator, Polynomial init,
                       Polynomial xorout) -> Model& {
    Model& model = models.emplace_back(KnownModel{name, {}, {}}).model;
    model.generator = generator;
    model.init = init;
    model.xorout = xorout;
    return model;
  };
  // An RDS block's offset word is its final XOR.
  add("RDS-A", 0x5B9, 0, 0x0FC).length = 26;
  add("RDS-B", 0x5B9, 0, 0x198).length = 26;
  add("RDS-C", 0x5B9, 0, 0x168).length = 26;
  add("RDS-C2", 0x5B9, 0, 0x350).length = 26;
  add("RDS-D", 0x5B9, 0, 0x1B4).length = 26;
  // GSM sends each octet from its lowest bit, and the catalogue's CRC-40/GSM takes it from the top.
  Model& gsm = add("GSM", 0x10004820009, 0, 0xFFFFFFFFFF);
  gsm.reflect_in = gsm.reflect_out = true;
  add("MODE-S", 0x1FFF409, 0, 0).mode_s = true;
  add("WD-32", 0x1140A0445, 0xFFFFFFFF, 0);
  add("WD-56", 0x1140A0445000101, 0xFFFFFFFFFFFFFF, 0);
  Model& dab = add("DAB+", 0x1782F, 0, 0);
  dab.check_first = true;
  dab.length = 88;
  add("IEEE-802.3-74", 0x100A00805, 0, 0).length = 2112;
  // The catalogue's CRC-82/DARC takes whole bytes of data, and a real block has 190 bits.
  Model& darc = add("DARC", (Polynomial{0x4308C} << 64) | 0x0111011401440411, 0, 0);
  darc.reflect_in = darc.reflect_out = true;
  darc.length = 272;
  Model& pocsag = add("POCSAG", 0x769, 0, 0);
  pocsag.length = 32;
  pocsag.parity_bit = true;
  // ISO 11898-1 starts these registers with their top bit set, and the CRC catalogue does not.
  add("CAN-FD-17", 0x3685B, 0x10000, 0);
  add("CAN-FD-21", 0x302899, 0x100000, 0);
  // DMR inverts the check bits, and then lays a mask for the kind of block over them.
  add("DMR-CSBK", 0x11021, 0, 0xFFFF ^ 0xA5A5).length = 96;
  add("DMR-DATA-HEADER", 0x11021, 0, 0xFFFF ^ 0xCCCC).length = 96;
  add("DMR-PI-HEADER", 0x11021, 0, 0xFFFF ^ 0x6969).length = 96;
  return models;
}

}  // namespace

std::span<const KnownModel> known_models() {
  static const std::vector<KnownModel> models = list_models();
  return models;
}

}  // namespace burstcode
