// `export`: an encoder and a decoder as C or Verilog.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "burstcode/export.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "tools/codec/frames/wire.h"

namespace burstcode::commands {
namespace {

constexpr Option language_option = choice("--lang", "c|verilog", "The language");

Ending run_export(Call& call) {
  ExportOptions options;
  options.language = call.chosen(language_option) == "c" ? Language::c : Language::verilog;
  options.name = call.text("--name", options.name);
  options.test_bench = call.has("--testbench");
  options.vectors = call.number("--vectors", {1, max_export_vectors}, options.vectors);
  options.bus = call.number("--bus", {1, max_bus_bits});
  options.axi = call.number("--axi", {1, max_axi_bytes});
  refuse_early_can_fd(call, "POLY");
  const Model& model = options.model.emplace(read_named_model(call, "POLY", {}));
  if (has_mode_s_overlays(model)) {
    throw InputError(
        "most formats of Mode S have an address or an interrogator's code over their check bits, "
        "which the decoder would take for an error. Give that as `--xorout`; for formats 17 and 18 "
        "it is 0");
  }
  const Code code = read_code(call);
  const std::string source = export_source(code, options);
  if (options.axi != 0 && code.data_bits() % 8 != 0) {
    call.note(
        Severity::warning,
        fmt::format(
            "frames have whole bytes of data, so the longest has {} of the code's {} data bits",
            code.data_bits() / 8 * 8, code.data_bits()));
  }
  call.output() << source;
  return {};
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Write an encoder and a decoder as C or Verilog",
          .options =
              join({polynomial_options(),
                    block_options(),
                    {required(burst_option),
                     wrap_option,
                     required(language_option),
                     {"--name", "PREFIX", "The prefix of every identifier (default: burst)"},
                     {"--bus", "W", "Verilog that moves W bits a clock, in blocks of n bits"},
                     {"--axi", "BYTES", "Verilog on AXI4-Stream, for frames of any length up to n"},
                     flag("--testbench", "Add a self-checking test bench to the Verilog"),
                     {"--vectors", "N", "How many test vectors to include (default: 16)"}},
                    model_part_options()}),
          .examples = {"export RDS-A --n 26 --burst 5 --lang c --name rds",
                       "export 0x93 --n 27 --burst 3 --wrap 2 --lang verilog --testbench",
                       "export IEEE-802.3-74 --n 2112 --burst 11 --lang verilog --bus 66",
                       "export CRC-32/ISO-HDLC --n 1518B --burst 8 --lang verilog --axi 8"},
          .run = run_export};
}

}  // namespace burstcode::commands
