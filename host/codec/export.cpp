// Fills the templates under templates/ with one code's constants.
#include "burstcode/export.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "codec/locator.h"
#include "codec/test_vectors.h"
#include "core/embed.h"
#include "core/text.h"

BURSTCODE_EMBED(burstcode_c_template, "codec.c.in");
BURSTCODE_EMBED(burstcode_verilog_template, "codec.v.in");
BURSTCODE_EMBED(burstcode_bench_template, "bench.v.in");

namespace burstcode {
namespace {

using Values = std::map<std::string, std::string, std::less<>>;

constexpr std::size_t max_name_length = 40;

/// Replaces each «KEY». The marks are outside ASCII, since Verilog has a use for every other sign.
std::string filled(std::string_view text, const Values& values) {
  constexpr std::string_view open = "«";
  constexpr std::string_view close = "»";
  std::string result;
  for (std::size_t start = 0; (start = text.find(open)) != std::string_view::npos;) {
    result += text.substr(0, start);
    text.remove_prefix(start + open.size());
    const std::size_t end = text.find(close);
    result += values.at(std::string(text.substr(0, end)));
    text.remove_prefix(end + close.size());
  }
  return result += text;
}

void validate(const ExportOptions& options) {
  const std::string& name = options.name;
  const std::string plain = simplified(name, "_");
  if (name.empty() || name.size() > max_name_length || plain.size() != name.size() ||
      plain.front() < 'a') {
    throw InputError(
        fmt::format("--name must be an identifier: a letter, and up to {} more letters, digits or "
                    "underscores; not {}",
                    max_name_length - 1, quoted_text(name)));
  }
  if (options.vectors < 1 || options.vectors > max_export_vectors) {
    throw InputError(
        fmt::format("--vectors must be from 1 to {}, not {}", max_export_vectors, options.vectors));
  }
}

Values common_values(const Code& code, const std::string& name) {
  std::string upper = name;
  std::transform(name.begin(), name.end(), upper.begin(), [](char letter) {
    return letter >= 'a' ? static_cast<char>(letter - 'a' + 'A') : letter;
  });
  return {{"name", name},
          {"NAME", upper},
          {"version", version()},
          {"generator", to_hex(code.generator)},
          {"n", std::to_string(code.cell.length)},
          {"k", std::to_string(code.data_bits())},
          {"r", std::to_string(code.check_bits())},
          {"burst", std::to_string(code.cell.burst)},
          {"wrap", std::to_string(code.cell.wrap)},
          {"guard", std::to_string(code.cell.guard())}};
}

std::string c_source(const Code& code, const std::vector<TestVector>& vectors, Values values) {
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
  for (const TestVector& vector : vectors) {
    lines +=
        fmt::format("    {{0x{:08X}u, {}, {}, {}, {}}},\n", vector.seed, limbs(vector.check_bits),
                    vector.error_start, limbs(vector.error), static_cast<int>(vector.status));
  }
  return filled(burstcode_c_template, values);
}

std::string verilog_source(const Code& code, const std::vector<TestVector>& vectors,
                           bool test_bench, Values values) {
  const int width = code.check_bits();
  const auto literal = [width](Polynomial value) { return fmt::format("{}'h{:X}", width, value); };
  values["taps"] = literal(code.generator ^ (Polynomial{1} << width));
  values["half"] = literal(code.generator >> 1);
  values["count_bits"] = std::to_string(degree(code.cell.length - 1) + 1);
  std::string& tail = values["tail"];
  std::string& head = values["head"];
  int back = 0;
  for (const auto [column, mask] : tail_columns(code)) {
    tail += fmt::format("  assign tail[{}] = ^(solving & {});\n", back, literal(mask));
    head += fmt::format("\n      ^ ({{R{{tail[{}]}}}} & {})", back++, literal(column));
  }
  std::string& comments = values["vector_comments"];
  std::string& calls = values["vector_calls"];
  for (const TestVector& vector : vectors) {
    const std::string fields =
        fmt::format("32'h{:08X}, {}, {}, {}, {}", vector.seed, literal(vector.check_bits),
                    vector.error_start, literal(vector.error), static_cast<int>(vector.status));
    comments += "//   " + fields + "\n";
    calls += "    try_vector(" + fields + ");\n";
  }
  return filled(burstcode_verilog_template, values) +
         (test_bench ? filled(burstcode_bench_template, values) : "");
}

}  // namespace

std::string export_source(const Code& code, const ExportOptions& options) {
  validate(options);
  const std::vector<TestVector> vectors = test_vectors(Codec(code), options.vectors);
  const Values values = common_values(code, options.name);
  return options.language == Language::c
             ? c_source(code, vectors, values)
             : verilog_source(code, vectors, options.test_bench, values);
}

}  // namespace burstcode
