// The constants and the table of the C template.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "codec/export/sources.h"
#include "math/locator.h"
#include "math/residue.h"
#include "system/embedded.h"

namespace burstcode {
namespace {

/// A register holds the check bits at the top of the fewest and smallest words, highest first.
void add_table(const Code& code, Values& values) {
  const int word_bits =
      std::clamp(static_cast<int>(std::bit_ceil(static_cast<unsigned>(code.check_bits()))), 8, 64);
  const int words = (code.check_bits() + word_bits - 1) / word_bits;
  values["word_bits"] = std::to_string(word_bits);
  values["words"] = std::to_string(words);
  const Modulus<Polynomial> modulus(code.generator);
  const Polynomial shift = modulus.power_of_x(code.check_bits());
  std::string& table = values["table"];
  for (unsigned byte = 0; byte < 256; ++byte) {
    const Polynomial entry = modulus.product(shift, byte)
                             << (words * word_bits - code.check_bits());
    const std::string high = words > 1 ? fmt::format("0x{:016X}u, ", entry >> 64) : "";
    table += fmt::format("{}{{{}0x{:0{}X}u}},",
                         byte % (128 / (words * std::max(word_bits, 16))) == 0 ? "\n    " : " ",
                         high, static_cast<std::uint64_t>(entry), word_bits / 4);
  }
}

}  // namespace

std::string c_source(Export job) {
  const Code& code = job.code;
  Values& values = job.values;
  const auto limbs = [&code](Polynomial value) {
    std::vector<std::uint32_t> parts;
    for (int shift = 0; shift <= code.check_bits(); shift += 32)
      parts.push_back(static_cast<std::uint32_t>(value >> shift));
    return fmt::format("{{{{0x{:08X}u}}}}", fmt::join(parts, "u, 0x"));
  };
  values["generator_limbs"] = limbs(code.generator);
  std::string& tail = values["tail"];
  for (const auto [column, mask] : tail_columns(code))
    tail += fmt::format("    {{{}, {}}},\n", limbs(column), limbs(mask));
  std::string& lines = values["vectors"];
  for (const TestVector& vector : job.vectors) {
    lines +=
        fmt::format("    {{0x{:08X}u, {}, {}, {}, {}}},\n", vector.seed, limbs(vector.check_bits),
                    vector.error_start, limbs(vector.error), static_cast<int>(vector.status));
  }
  for (const auto& [name, framing] :
       {std::pair{std::string("word"), job.words}, {"byte", job.stream}}) {
    values[name + "_offset"] = limbs(framing.offset);
    values[name + "_reflect"] = framing.reflect ? "1" : "0";
    values[name + "_framing"] = framing.text;
  }
  add_table(code, values);
  return filled(burstcode_c_template, values);
}

}  // namespace burstcode
