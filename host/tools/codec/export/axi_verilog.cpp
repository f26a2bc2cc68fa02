// Verilog for frames of any length on AXI4-Stream: the values that fill its templates.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "common/system/embedded.h"
#include "tools/codec/export/networks.h"
#include "tools/codec/export/sources.h"
#include "tools/codec/export/test_vectors.h"
#include "tools/codec/frames/columns.h"

namespace burstcode {
namespace {

/// The clocks from a frame's last beat going in to its first coming out.
constexpr int decoder_latency = 9;

class AxiSource {
 public:
  AxiSource(const Code& code, const Model& model, int lanes)
      : code_(code),
        model_(model),
        lanes_(lanes),
        bus_(8 * lanes),
        width_(code.check_bits()),
        check_bytes_((width_ + 7) / 8),
        spare_bits_(8 * check_bytes_ - width_),
        ending_bytes_(check_bytes_ + (code.cell.burst + 6) / 8),
        most_bytes_(code.data_bits() / 8 + check_bytes_),
        lane_bits_(degree(lanes) + 1),
        size_bits_(degree(std::max<std::int64_t>(most_bytes_, ending_bytes_) + lanes + width_) + 2),
        networks_(code, bus_) {}

  void add_values(Values& values) const {
    values.insert(
        {{"model", describe(model_)},
         {"bus", std::to_string(bus_)},
         {"lanes", std::to_string(lanes_)},
         {"lane_bits", std::to_string(lane_bits_)},
         {"size_bits", std::to_string(size_bits_)},
         {"depth_bits", std::to_string(degree(most_bytes_ / lanes_ + decoder_latency) + 1)},
         {"latency", std::to_string(decoder_latency)},
         {"check_bytes", std::to_string(check_bytes_)},
         {"ending_bytes", std::to_string(ending_bytes_)},
         {"most_bytes", std::to_string(most_bytes_)},
         {"most_data", std::to_string(most_bytes_ - check_bytes_)},
         {"first_bit", model_.reflect_in ? "lowest" : "highest"},
         {"pin", model_.reflect_in ? "at" : "at^7"}});
    add_encoder(values);
    add_syndrome(values);
    values.insert({{"turn", networks_.sum("turned", {networks_.shifted("turning", bus_)})},
                   {"low", networks_.sequence()},
                   {"trapped", traps()},
                   {"pattern", networks_.pattern()}});
    add_ending(values);
  }

 private:
  [[nodiscard]] std::string constant(Polynomial value) const {
    return fmt::format("{}'h{:X}", width_, value);
  }

  /// The power of x that each check bit stands for, in the order of sending.
  [[nodiscard]] int exponent_of_check_bit(int index) const {
    return static_cast<int>(Wire{model_, width_}.exponent(index));
  }

  void add_encoder(Values& values) const {
    const Polynomial xorout = unreflected(model_, model_.xorout);
    Uint128 sent_xorout = 0;
    for (int bit = 0; bit < width_; ++bit)
      sent_xorout |= ((xorout >> exponent_of_check_bit(bit)) & 1) << bit;
    const auto check_bit = [this](int bit) {
      return bit < width_ ? fmt::format("check[{}]", exponent_of_check_bit(bit)) : "1'b0";
    };
    const int dividend = bus_ + width_;
    values.insert(
        {{"init", constant(model_.init)},
         {"sent_xorout", fmt::format("{}'h{:X}", 8 * check_bytes_, sent_xorout)},
         {"divide_message",
          networks_.sum("divided", {networks_.as_sent("dividend", dividend, dividend, 0)})},
         {"check_as_sent", assignments("check_as_sent", 8 * check_bytes_, check_bit)}});
  }

  /// The decoder divides all of a frame's bytes, as if every bit were in its place. So its
  /// remainder is the syndrome times x for each spare bit, plus what it has misread of the check
  /// bytes.
  void add_syndrome(Values& values) const {
    const Modulus<Polynomial> modulus(code_.generator);
    const Polynomial past_spare_bits = networks_.power(spare_bits_);
    LinearMap misread = networks_.as_sent("check_bytes", 8 * check_bytes_, 8 * check_bytes_, 0);
    for (int bit = 0; bit < width_; ++bit)
      misread.images[bit] ^= networks_.power(exponent_of_check_bit(bit) + spare_bits_);
    values.insert(
        {{"start", constant(modulus.product(model_.init, networks_.power(-width_)))},
         {"first_turn", constant(networks_.power(width_ - bus_))},
         {"xorout", constant(modulus.product(unreflected(model_, model_.xorout), past_spare_bits))},
         {"divide_frame", networks_.sum("divided", {networks_.shifted("rest", bus_),
                                                    networks_.as_sent("beat", bus_, bus_, 0)})},
         {"turn_back", networks_.sum("turned_back", {networks_.shifted("turn", -bus_)})},
         {"misread", networks_.sum("misread", {misread})},
         {"raise", by_bytes("raised", "ended_unused", 8)},
         {"align", networks_.sum("aligned", {networks_.shifted("product", 0, 2 * width_ - 1)})}});
  }

  /// Multiplies `name`_0 by x^(step * count), with a network for each bit of the count.
  [[nodiscard]] std::string by_bytes(const char* name, const char* count, int step) const {
    std::string text;
    for (int bit = 0; bit < lane_bits_; ++bit) {
      const std::string from = fmt::format("{}_{}", name, bit);
      text += fmt::format("  wire [R-1:0] {}_moved;\n", from) +
              networks_.sum(from + "_moved",
                            {networks_.shifted(from, std::int64_t{step} * (1 << bit))}) +
              fmt::format("  wire [R-1:0] {0}_{1} = {2}[{3}] ? {4}_moved : {4};\n", name, bit + 1,
                          count, bit, from);
    }
    return text;
  }

  /// No burst may start so late that it would run past the codeword, or past the data if the check
  /// bits are out of order.
  [[nodiscard]] std::string traps() const {
    const int barred = is_straight(model_) ? spare_bits_ : 8 * check_bytes_;
    return assignments("trapped", bus_, [&](int bit) {
      return fmt::format("low[{}+:ZEROS] == 0 && left >= {}'d{}", bit, size_bits_,
                         (bit + code_.cell.burst + barred + 7) / 8);
    });
  }

  void add_ending(Values& values) const {
    if (is_straight(model_)) {
      values.insert({{"ending", ""}, {"ending_flips", "  wire [W-1:0] ending_flips = 0;\n"}});
      return;
    }
    // The windows are those of a frame that is just long enough for them all.
    const int burst = code_.cell.burst;
    const Wire wire{model_, 8 * ending_bytes_ - spare_bits_};
    std::vector<std::string> solved;
    std::string& windows = values["windows"];
    for (std::int64_t first = wire.check_start() - burst + 1; first + burst <= wire.length;
         ++first) {
      Solver solver;
      solver.add(wire, {first, first + burst - 1});
      LinearMap misfit{"end_syndrome", {}};
      LinearMap pattern{"end_syndrome", {}};
      for (int term = 0; term < width_; ++term) {
        const Solver::Sum row = solver.reduced({networks_.power(term - spare_bits_), 0});
        misfit.images.push_back(row.bits);
        pattern.images.push_back(row.members);
      }
      windows += fmt::format("  wire [R-1:0] misfit_{0};\n  wire [BURST-1:0] burst_{0};\n", first) +
                 networks_.sum(fmt::format("misfit_{}", first), {misfit}) +
                 sum_of(fmt::format("burst_{}", first), burst, {pattern});
      solved.push_back(
          fmt::format("({{{{8 * ENDING_BYTES - BURST{{1'b0}}}}, burst_{0} & {{BURST{{misfit_{0} == "
                      "0}}}}}} << {0})",
                      first));
    }
    values.insert(
        {{"lower", by_bytes("lowered", "syndrome_unused", -8)},
         {"solved", fmt::format("{}", fmt::join(solved, "\n      | "))},
         {"ending_flips",
          "  localparam [SIZE_BITS-1:0] NEAR_END = LANES + ENDING_BYTES;\n"
          "  wire [W+8*ENDING_BYTES-1:0] placed = {ending, {W{1'b0}}} >> {NEAR_END - left, 3'b0};\n"
          "  wire [W-1:0] ending_flips = placed[W-1:0] & {W{left <= NEAR_END}};\n"
          "  assign starts_frame = moves && starts;\n"}});
    values["ending"] = filled(burstcode_axi_ending_template, values);
  }

  const Code& code_;
  const Model& model_;
  int lanes_;
  int bus_;
  int width_;
  int check_bytes_;
  int spare_bits_;    ///< They pad the check bits to whole bytes.
  int ending_bytes_;  ///< The last bytes of a frame, in which a burst may cover a check bit.
  std::int64_t most_bytes_;
  int lane_bits_;
  int size_bits_;
  Networks networks_;
};

}  // namespace

std::string axi_verilog(const Code& code, const Model& model, const ExportOptions& options,
                        Values values) {
  AxiSource(code, model, options.axi).add_values(values);
  std::string source = filled(burstcode_axi_template, values);
  if (!options.test_bench) return source;
  const int check_bytes = (code.check_bits() + 7) / 8;
  std::int64_t bytes = 0;
  for (const FrameVector& vector : frame_vectors(code, model, options.vectors)) {
    bytes += vector.data_bytes + check_bytes;
    values["vector_calls"] +=
        fmt::format("    add_frame(32'h{:X}, {}, {}'h{:X}, {}, {}, 128'h{:X}, {});\n", vector.seed,
                    vector.data_bytes, 8 * check_bytes, vector.check_bytes, vector.received_bytes,
                    vector.error_start, vector.error, vector.status);
  }
  values["bench_bytes"] = std::to_string(bytes);
  return source + filled(burstcode_axi_bench_template, values);
}

}  // namespace burstcode
