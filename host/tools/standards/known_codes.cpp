// The named generators, and the notations that datasheets print them in.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "burstcode/model.h"
#include "burstcode/notation.h"

namespace burstcode {
namespace {

constexpr Polynomial wide(std::uint64_t high, std::uint64_t low) {
  return (Polynomial{high} << 64) | low;
}

constexpr std::array<KnownCode, 14> named_codes = {{
    {"RDS", 0x5B9, "Radio Data System blocks"},
    {"GSM", 0x10004820009, "the GSM control channels"},
    {"DAB+", 0x1782F, "the DAB+ superframe header"},
    {"IEEE-802.3-74", 0x100A00805, "Ethernet FEC, IEEE 802.3 clause 74"},
    {"WD-32", 0x1140A0445, "Western Digital disk controllers, 32 bits"},
    {"WD-56", 0x1140A0445000101, "Western Digital disk controllers, 56 bits"},
    {"DARC", wide(0x4308C, 0x0111011401440411), "the Data Radio Channel"},
    {"CRC-16-CCITT", 0x11021, "X.25 and HDLC"},
    {"CRC-16-IBM", 0x18005, "USB and Modbus"},
    {"CRC-32", 0x104C11DB7, "Ethernet frames and zlib"},
    {"CRC-32C", 0x11EDC6F41, "iSCSI and ext4"},
    {"CRC-64-ECMA", wide(1, 0x42F0E1EBA9EA3693), "ECMA-182 and xz"},
    {"MODE-S", 0x1FFF409, "Mode S and ADS-B"},
    {"POCSAG", 0x769, "POCSAG pagers"},
}};

std::vector<KnownCode> list_codes() {
  std::vector<KnownCode> codes(named_codes.begin(), named_codes.end());
  for (const KnownModel& known : known_models()) {
    if (std::ranges::count(codes, known.model.generator, &KnownCode::generator) == 0)
      codes.push_back({known.name, known.model.generator, "in the CRC catalogue"});
  }
  return codes;
}

}  // namespace

std::span<const KnownCode> known_codes() {
  static const std::vector<KnownCode> codes = list_codes();
  return codes;
}

const KnownCode* find_known_code(Polynomial generator) {
  const auto found = std::ranges::find(known_codes(), generator, &KnownCode::generator);
  return found == known_codes().end() ? nullptr : &*found;
}

std::vector<std::pair<std::string, std::string>> notations(Polynomial generator) {
  const int width = degree(generator);
  const auto padded = [width](Polynomial value) {
    return fmt::format("0x{:0{}X}", value, (width + 3) / 4);
  };
  std::vector<int> exponents;
  for (int exponent = width; exponent >= 0; --exponent) {
    if (((generator >> exponent) & 1) != 0) exponents.push_back(exponent);
  }
  return {{"whole", to_hex(generator)},
          {"normal", padded(width < 0 ? 0 : generator ^ (Polynomial{1} << width))},
          {"reversed", padded(reflected(generator, width))},
          {"koopman", padded(generator >> 1)},
          {"octal", fmt::format("0o{:o}", generator)},
          {"binary", fmt::format("0b{:b}", generator)},
          {"decimal", fmt::format("0d{}", generator)},
          {"exponents", fmt::format("[{}]", fmt::join(exponents, ", "))},
          {"terms", to_terms(generator)}};
}

}  // namespace burstcode
