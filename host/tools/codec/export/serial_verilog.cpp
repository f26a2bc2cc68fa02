// The constants of the Verilog that moves a bit a clock.
#include <fmt/format.h>

#include "common/math/residue.h"
#include "common/system/embedded.h"
#include "tools/codec/export/sources.h"
#include "tools/codec/locator.h"

namespace burstcode {

std::string verilog_fields(const Code& code, const TestVector& vector, Polynomial offset) {
  return fmt::format("32'h{1:08X}, {0}'h{2:X}, {3}, {0}'h{4:X}, {5}", code.check_bits(),
                     vector.seed, vector.check_bits ^ offset, vector.error_start, vector.error,
                     static_cast<int>(vector.status));
}

void add_wrap_solver(const Code& code, const char* wire, Values& values) {
  std::string& tail = values["tail"];
  std::string& head = values["head"];
  for (int back = 0; const auto [column, mask] : tail_columns(code)) {
    tail +=
        fmt::format("  assign tail[{}] = ^({} & {}'h{:X});\n", back, wire, code.check_bits(), mask);
    head +=
        fmt::format("\n      ^ ({{R{{tail[{}]}}}} & {}'h{:X})", back++, code.check_bits(), column);
  }
}

std::string serial_verilog(Export job, bool test_bench) {
  const Code& code = job.code;
  Values& values = job.values;
  const int width = code.check_bits();
  const auto literal = [width](Polynomial value) { return fmt::format("{}'h{:X}", width, value); };
  values["taps"] = literal(code.generator ^ (Polynomial{1} << width));
  values["half"] = literal(code.generator >> 1);
  values["count_bits"] = std::to_string(degree(code.cell.length - 1) + 1);
  add_wrap_solver(code, "solving", values);
  std::string& comments = values["vector_comments"];
  std::string& calls = values["vector_calls"];
  for (const TestVector& vector : job.vectors) {
    const std::string fields = verilog_fields(code, vector, job.framing.offset);
    comments += "//   " + fields + "\n";
    calls += "    try_vector(" + fields + ");\n";
  }
  // The registers start from the values that, after a whole block, have added the model's offset to
  // the check bits.
  const Modulus<Polynomial> modulus(code.generator);
  const Polynomial offset = job.framing.offset;
  values["encoder_start"] =
      offset == 0 ? "0"
                  : literal(modulus.product(offset, modulus.power_of_inverse(code.data_bits())));
  values["decoder_start"] =
      offset == 0 ? "0"
                  : literal(modulus.product(offset, modulus.power_of_inverse(code.cell.length)));
  values["framing"] = job.framing.text;
  return filled(burstcode_verilog_template, values) +
         (test_bench ? filled(burstcode_bench_template, values) : "");
}

}  // namespace burstcode
