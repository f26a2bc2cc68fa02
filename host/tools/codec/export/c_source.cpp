// The constants and the table of the C template.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "common/math/residue.h"
#include "common/system/embedded.h"
#include "tools/codec/export/sources.h"
#include "tools/codec/frames/wire.h"
#include "tools/codec/locator.h"

namespace burstcode {
namespace {

/// A register holds the check bits at the top of the fewest and smallest words, highest first.
void add_register(const Code& code, Polynomial init, Values& values) {
  const int word_bits =
      std::clamp(static_cast<int>(std::bit_ceil(static_cast<unsigned>(code.check_bits()))), 8, 64);
  const int words = (code.check_bits() + word_bits - 1) / word_bits;
  values["word_bits"] = std::to_string(word_bits);
  values["words"] = std::to_string(words);
  const Modulus<Polynomial> modulus(code.generator);
  const Polynomial shift = modulus.power_of_x(code.check_bits());
  const auto in_register = [&](Polynomial value) {
    value <<= words * word_bits - code.check_bits();
    return fmt::format("{{{}0x{:0{}X}u}}",
                       words > 1 ? fmt::format("0x{:016X}u, ", value >> 64) : "",
                       static_cast<std::uint64_t>(value), word_bits / 4);
  };
  values["init"] = in_register(init);
  std::string& table = values["table"];
  for (unsigned byte = 0; byte < 256; ++byte) {
    table += byte % (128 / (words * std::max(word_bits, 16))) == 0 ? "\n    " : " ";
    table += in_register(modulus.product(shift, byte)) + ",";
  }
}

/// Its bytes from the lowest up to the last that is not zero.
std::string byte_list(Uint128 bytes) {
  std::string text = fmt::format("{{0x{:02X}", bytes & 0xFF);
  while ((bytes >>= 8) != 0) text += fmt::format(", 0x{:02X}", bytes & 0xFF);
  return text + "}";
}

}  // namespace

std::string c_source(Export job, const Model& model) {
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
  values["offset"] = limbs(job.framing.offset);
  values["reflect"] = job.framing.reflect ? "1" : "0";
  values["framing"] = job.framing.text;
  values["final_xor"] = limbs(unreflected(model, model.xorout));
  std::string& frames = values["frames"];
  if (code.cell.wrap == 1 && code.data_bits() >= 8) {
    for (const FrameVector& frame :
         frame_vectors(code, model, static_cast<int>(job.vectors.size()))) {
      frames += fmt::format("    {{0x{:08X}u, {}, {}, {}, {}, {}, {}}},\n", frame.seed,
                            frame.data_bytes, byte_list(frame.check_bytes), frame.received_bytes,
                            frame.error_start, byte_list(frame.error), frame.status);
    }
  }
  add_register(code, model.init, values);
  return filled(burstcode_c_template, values);
}

}  // namespace burstcode
