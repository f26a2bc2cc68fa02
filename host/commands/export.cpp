// `export`: an encoder and a decoder as C or Verilog.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "codec/frames/wire.h"
#include "commands/all.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "system/text.h"

namespace burstcode::commands {
namespace {

constexpr Option language_option = choice("--lang", "c|verilog", "The language");

/// For these names, the functions on whole words and the bit-serial modules have plain codewords,
/// which programs rely on.
bool keeps_plain_words(const Call& call) {
  const std::array<std::string_view, 12> names = {"rds",      "gsm",   "dab+",   "ieee802374",
                                                  "wd32",     "wd56",  "darc",   "crc16ccitt",
                                                  "crc16ibm", "crc32", "crc32c", "crc64ecma"};
  return !has_model_parts(call) &&
         std::ranges::count(names, simplified(call.text("POLY"), "+")) > 0;
}

/// Says which frames the source has, if the name of the polynomial leaves that in doubt.
void warn_of_frames(const Call& call, const ExportOptions& options, const Model& model) {
  if (!names_other_frames(call)) return;
  if (options.plain_words) {
    const bool bytes_differ = options.language == Language::c && options.model && !model.plain();
    call.note(Severity::warning,
              fmt::format(
                  "for this name, the encoder and decoder have plain codewords, not real frames{}. "
                  "`--init`, `--xorout`, `--reflect` or a model's full name changes that",
                  bytes_differ ? "; the byte interface has " + describe(model) : ""));
  } else if (is_loose_name(call)) {
    call.note(Severity::warning,
              "this name has several kinds of frame; it was taken as " + describe(model));
  }
}

Ending run_export(Call& call) {
  const std::string source = export_code(call);
  call.output() << source;
  return {};
}

}  // namespace

std::string export_code(const Call& call) {
  ExportOptions options;
  options.language = call.chosen(language_option) == "c" ? Language::c : Language::verilog;
  options.name = call.text("--name", options.name);
  options.test_bench = call.has("--testbench");
  options.vectors = call.number("--vectors", {1, max_export_vectors}, options.vectors);
  options.bus = call.number("--bus", {1, max_bus_bits});
  options.axi = call.number("--axi", {1, max_axi_bytes});
  const Code code = read_code(call);
  const Model model = read_model_of_polynomial(call);
  options.plain_words = options.bus == 0 && options.axi == 0 && keeps_plain_words(call);
  if (!options.plain_words || is_straight(model)) options.model = model;
  std::string source = export_source(code, options);
  warn_of_frames(call, options, model);
  if (has_mode_s_overlays(model)) {
    call.note(Severity::warning,
              "the decoder takes an address or an interrogator's code over the check bits for an "
              "error, so give it only formats 17 and 18");
  }
  if (options.axi != 0 && code.data_bits() % 8 != 0) {
    call.note(
        Severity::warning,
        fmt::format(
            "frames have whole bytes of data, so the longest has {} of the code's {} data bits",
            code.data_bits() / 8 * 8, code.data_bits()));
  }
  return source;
}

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
          .examples = {"export RDS --n 26 --burst 5 --lang c --name rds",
                       "export 0x93 --n 27 --burst 3 --wrap 2 --lang verilog --testbench",
                       "export IEEE-802.3-74 --n 2112 --burst 11 --lang verilog --bus 66",
                       "export CRC-32/ISO-HDLC --n 1518B --burst 8 --lang verilog --axi 8"},
          .run = run_export};
}

}  // namespace burstcode::commands
