// Verilog that moves a bus of bits a clock, in blocks of one length: the values that fill its
// templates.
#include <fmt/format.h>

#include "common/system/embedded.h"
#include "tools/codec/export/networks.h"
#include "tools/codec/export/sources.h"

namespace burstcode {

std::string bus_verilog(Export job, int bus, bool test_bench) {
  const Code& code = job.code;
  Values& values = job.values;
  const int width = code.check_bits();
  const std::int64_t beats = (code.cell.length - 1) / bus + 1;
  const auto spare_bits = static_cast<int>(beats * bus - code.cell.length);
  const auto last_bits = static_cast<int>((code.data_bits() - 1) % bus + 1);
  const int count_bits = degree(beats) + 1;
  const auto count = [&](std::int64_t value) { return fmt::format("{}'d{}", count_bits, value); };
  const Networks networks(code, bus);
  // No burst may start so late that it would run past the block.
  const auto trap = [&](int bit) {
    const int later_beats = (bit + code.cell.burst - 1 + spare_bits) / bus;
    if (later_beats >= beats) return std::string("1'b0");
    return fmt::format("low[{}+:ZEROS] == 0{}", bit,
                       later_beats == 0 ? "" : " && held_left >= " + count(later_beats));
  };
  const auto divide = [&](const char* result, int used, int exponent) {
    return networks.sum(result, {networks.shifted("rest", used + exponent),
                                 networks.as_sent("beat", bus, used, exponent)});
  };
  values.insert(
      {{"bus", std::to_string(bus)},
       {"beats", std::to_string(beats)},
       {"latency", std::to_string(beats + 2)},
       {"count_bits", std::to_string(count_bits)},
       {"depth_bits", std::to_string(degree(beats + 1) + 1)},
       {"first_left", count(beats - 1)},
       {"check_beats", count(beats - 1 - (code.data_bits() - 1) / bus)},
       {"last_bits", std::to_string(last_bits)},
       {"offset", fmt::format("{}'h{:X}", width, job.framing.offset)},
       {"framing", job.framing.text},
       {"first_pin", job.framing.reflect ? "0" : std::to_string(bus - 1)},
       {"pin", job.framing.reflect ? "at" : "W-1-at"},
       {"spare_bits", std::to_string(spare_bits)},
       {"divide", divide("divided", bus, 0)},
       {"close",
        spare_bits == 0 ? "  assign closed = divided;\n" : divide("closed", bus - spare_bits, 0)},
       {"check", divide("check", last_bits, width)},
       {"align", networks.sum("aligned", {networks.shifted("syndrome", width - code.cell.length)})},
       {"turn", networks.sum("turned", {networks.shifted("turning", bus)})},
       {"low", networks.sequence()},
       {"trapped", assignments("trapped", bus, trap)},
       {"pattern", networks.pattern()},
       {"blocks", std::to_string(job.vectors.size())}});
  add_wrap_solver(code, "syndrome", values);
  for (const TestVector& vector : job.vectors)
    values["vector_calls"] +=
        "    add_block(" + verilog_fields(code, vector, job.framing.offset) + ");\n";
  return filled(burstcode_bus_template, values) +
         (test_bench ? filled(burstcode_bus_bench_template, values) : "");
}

}  // namespace burstcode
