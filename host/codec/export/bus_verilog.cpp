// The XOR networks of the Verilog that moves a bus of bits a clock. docs/mathematics.md derives
// them.
#include <fmt/format.h>

#include <functional>

#include "codec/export/sources.h"
#include "codec/locator.h"
#include "math/residue.h"
#include "system/embedded.h"

namespace burstcode {
namespace {

/// A linear map from a wire to residues, as the image of each of the wire's bits.
struct Map {
  const char* wire;
  std::vector<Polynomial> images;

  /// The bit of the result that is the parity of the residue's terms in `terms`.
  [[nodiscard]] std::string parity(Polynomial terms) const {
    Uint128 mask = 0;
    for (std::size_t bit = 0; bit < images.size(); ++bit)
      mask |= Uint128{odd_parity(images[bit] & terms)} << bit;
    return fmt::format("(^({} & {}'h{:X}))", wire, images.size(), mask);
  }
};

class Networks {
 public:
  Networks(const Code& code, int bus)
      : code_(code), modulus_(code.generator), width_(code.check_bits()), bus_(bus) {}

  /// A register of check bits, times x^exponent.
  [[nodiscard]] Map shifted(const char* wire, std::int64_t exponent) const {
    Map map{wire, {power(exponent)}};
    while (std::ssize(map.images) < width_)
      map.images.push_back(modulus_.times_x(map.images.back()));
    return map;
  }

  /// The first `used` bits of a beat, with the last of them at x^exponent.
  [[nodiscard]] Map beat(int used, std::int64_t exponent) const {
    Map map{"beat", std::vector<Polynomial>(bus_)};
    for (int bit = 0; bit < used; ++bit) map.images[bit] = power(exponent + used - 1 - bit);
    return map;
  }

  [[nodiscard]] std::string sum(const char* result, const std::vector<Map>& maps) const {
    return assignments(result, width_, [&](int bit) {
      std::string text;
      for (const Map& map : maps)
        text += (text.empty() ? "" : " ^ ") + map.parity(Polynomial{1} << bit);
      return text;
    });
  }

  /// The constant terms of the syndrome as it is multiplied by x, once for each place. A run of
  /// zeros among them shows where the burst is.
  [[nodiscard]] std::string sequence() const {
    const int zeros = width_ - code_.cell.burst;
    return assignments("low", bus_ + zeros - 1,
                       [&](int bit) { return shifted("turning", bit - (zeros - 1)).parity(1); });
  }

  /// No burst may start so late that it would run past the block.
  [[nodiscard]] std::string traps(int count_bits) const {
    return assignments("trapped", bus_, [&](int bit) {
      const int later_beats = (bit + code_.cell.burst - 1) / bus_;
      if (later_beats >= code_.cell.length / bus_) return std::string("1'b0");
      return fmt::format(
          "low[{}+:ZEROS] == 0{}", bit,
          later_beats == 0 ? "" : fmt::format(" && held_left >= {}'d{}", count_bits, later_beats));
    });
  }

  /// The burst's bit at each place, if it was trapped at most BURST - 1 places before.
  [[nodiscard]] std::string pattern() const {
    return assignments("pattern", bus_, [&](int bit) {
      Map map{"turning", std::vector<Polynomial>(width_)};
      for (int back = 0; back < code_.cell.burst; ++back) {
        if (((code_.generator >> (width_ - back)) & 1) == 0) continue;
        const Map term = shifted("turning", bit - back);
        for (int from = 0; from < width_; ++from) map.images[from] ^= term.images[from];
      }
      return map.parity(Polynomial{1} << (width_ - 1));
    });
  }

 private:
  static std::string assignments(const char* result, int bits,
                                 const std::function<std::string(int)>& value) {
    std::string text;
    for (int bit = 0; bit < bits; ++bit)
      text += fmt::format("  assign {}[{}] = {};\n", result, bit, value(bit));
    return text;
  }

  [[nodiscard]] Polynomial power(std::int64_t exponent) const {
    return exponent < 0 ? modulus_.power_of_inverse(-exponent) : modulus_.power_of_x(exponent);
  }

  Code code_;
  Modulus<Polynomial> modulus_;
  int width_;
  int bus_;
};

}  // namespace

std::string bus_verilog(Export job, int bus, bool test_bench) {
  const Code& code = job.code;
  Values& values = job.values;
  const int width = code.check_bits();
  const std::int64_t beats = code.cell.length / bus;
  const auto last_bits = static_cast<int>((code.data_bits() - 1) % bus + 1);
  const int count_bits = degree(beats) + 1;
  const auto count = [&](std::int64_t value) { return fmt::format("{}'d{}", count_bits, value); };
  const Networks networks(code, bus);
  values.insert(
      {{"bus", std::to_string(bus)},
       {"beats", std::to_string(beats)},
       {"latency", std::to_string(beats + 2)},
       {"count_bits", std::to_string(count_bits)},
       {"depth_bits", std::to_string(degree(beats + 1) + 1)},
       {"first_left", count(beats - 1)},
       {"check_beats", count(width / bus)},
       {"last_bits", std::to_string(last_bits)},
       {"offset", fmt::format("{}'h{:X}", width, job.stream.offset)},
       {"framing", job.stream.text},
       {"first_pin", job.stream.reflect ? "0" : std::to_string(bus - 1)},
       {"pin", job.stream.reflect ? "at" : "W-1-at"},
       {"divide", networks.sum("divided", {networks.shifted("rest", bus), networks.beat(bus, 0)})},
       {"check", networks.sum("check", {networks.shifted("rest", last_bits + width),
                                        networks.beat(last_bits, width)})},
       {"align", networks.sum("aligned", {networks.shifted("syndrome", width - code.cell.length)})},
       {"turn", networks.sum("turned", {networks.shifted("turning", bus)})},
       {"low", networks.sequence()},
       {"trapped", networks.traps(count_bits)},
       {"pattern", networks.pattern()},
       {"blocks", std::to_string(job.vectors.size())}});
  std::string& tail = values["tail"];
  std::string& head = values["head"];
  for (int back = 0; const auto [column, mask] : tail_columns(code)) {
    tail += fmt::format("  assign tail[{}] = ^(syndrome & {}'h{:X});\n", back, width, mask);
    head += fmt::format("\n      ^ ({{R{{tail[{}]}}}} & {}'h{:X})", back++, width, column);
  }
  for (const TestVector& vector : job.vectors)
    values["vector_calls"] +=
        "    add_block(" + verilog_fields(code, vector, job.stream.offset) + ");\n";
  return filled(burstcode_bus_template, values) +
         (test_bench ? filled(burstcode_bus_bench_template, values) : "");
}

}  // namespace burstcode
