// Checks a request for source, and fills in what all the templates share.
#include "burstcode/export.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "codec/export/sources.h"
#include "codec/frames/wire.h"
#include "codec/frames/wire_scan.h"
#include "math/residue.h"
#include "system/argument_names.h"
#include "system/text.h"

namespace burstcode {
namespace {

constexpr std::size_t max_name_length = 40;

void validate(const ExportOptions& options) {
  const std::string& name = options.name;
  const std::string plain = simplified(name, "_");
  if (name.empty() || name.size() > max_name_length || plain.size() != name.size() ||
      plain.front() < 'a') {
    throw InputError(
        fmt::format("{} must be an identifier: a letter, and up to {} more letters, digits or "
                    "underscores; not {}",
                    argument("--name"), max_name_length - 1, quoted_text(name)));
  }
  if (options.vectors < 1 || options.vectors > max_export_vectors) {
    throw InputError(fmt::format("{} must be from 1 to {}, not {}", argument("--vectors"),
                                 max_export_vectors, options.vectors));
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

/// For `bus` and `axi`.
void validate_width(const Code& code, const ExportOptions& options, const char* name, int width,
                    int most) {
  constexpr std::int64_t max_bench_bits = std::int64_t{1} << 26;
  if (options.language != Language::verilog)
    throw InputError(argument(name) + " is for " + setting("--lang", "verilog"));
  if (width < 1 || width > most)
    throw InputError(fmt::format("{} must be from 1 to {}, not {}", argument(name), most, width));
  if (options.test_bench && code.cell.length * options.vectors > max_bench_bits)
    throw InputError(fmt::format("{} must be at most {} for a bench of such blocks",
                                 argument("--vectors"), max_bench_bits / code.cell.length));
}

void validate_model(const Code& code, const Model& model) {
  validate(model);
  if (model.generator != code.generator)
    throw InputError("the model and the code have different generators");
}

/// The model of the frames on an AXI bus. They are whole bytes of data, of any number.
Model axi_model(const Code& code, const ExportOptions& options) {
  validate_width(code, options, "--axi", options.axi, max_axi_bytes);
  const std::string axi = argument("--axi");
  const std::string fixed = argument("--bus") + " takes blocks of one length";
  if (options.bus != 0)
    throw InputError(fmt::format("give only one of {} and {}", argument("--bus"), axi));
  if (code.cell.wrap > 1) {
    throw InputError(
        fmt::format("{} cannot keep a wrap: a code that has one at its full length need not in a "
                    "shorter frame. {}",
                    axi, fixed));
  }
  if (code.data_bits() < 8)
    throw InputError(fmt::format("{} needs room for a byte of data, and this code has {} bits; {}",
                                 axi, code.data_bits(), fixed));
  Model model;
  model.generator = code.generator;
  model = options.model.value_or(model);
  validate_model(code, model);
  if (model.check_first)
    throw InputError(fmt::format("{} needs the check bits last; {} takes these frames", axi,
                                 command_name("repair")));
  if (own_length(model) != 0 && Wire{model, model.length}.data_bits() % 8 != 0)
    throw InputError(fmt::format("{} needs whole bytes of data, and this protocol has {} bits; {}",
                                 axi, Wire{model, model.length}.data_bits(), fixed));
  model.mode_s = false;
  model.length = 0;
  // What holds for the longest frame holds for all, since the check bits stay at the end.
  const Wire longest{model, code.data_bits() / 8 * 8 + code.check_bits()};
  ScanProgress unwatched;
  if (!is_straight(model) && collision_on_wire(longest, code.cell.burst, unwatched)) {
    throw InputError(
        fmt::format("as these check bits are sent, two bursts of up to {} bits have one syndrome; "
                    "{} gives the longest burst that is safe",
                    code.cell.burst, command_name("check")));
  }
  return model;
}

Framing framing_of(const Code& code, const std::optional<Model>& model) {
  if (!model) return {};
  validate_model(code, *model);
  if (!is_straight(*model)) {
    throw InputError(
        "exported source needs the check bits last and in the order of the data, or some bursts "
        "may be in doubt; " +
        command_name("repair") + " takes these frames, and so does " + argument("--axi") +
        " if they come last");
  }
  if (model->plain()) return {};
  const Modulus<Polynomial> modulus(code.generator);
  return {modulus.product(model->init, modulus.power_of_x(code.data_bits())) ^
              unreflected(*model, model->xorout),
          model->reflect_in, "frames of " + describe(*model)};
}

}  // namespace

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

std::string export_source(const Code& code, const ExportOptions& options) {
  validate(options);
  const Codec codec(code);
  if (options.axi != 0)
    return axi_verilog(code, axi_model(code, options), options, common_values(code, options.name));
  if (options.bus != 0) validate_width(code, options, "--bus", options.bus, max_bus_bits);
  const Framing framing = framing_of(code, options.model);
  Export job{code, test_vectors(codec, options.vectors), options.plain_words ? Framing{} : framing,
             framing, common_values(code, options.name)};
  if (options.language == Language::c) return c_source(std::move(job));
  if (options.bus == 0) return serial_verilog(std::move(job), options.test_bench);
  for (const TestVector& vector : worst_vectors(codec, options.vectors))
    job.vectors.push_back(vector);
  return bus_verilog(std::move(job), options.bus, options.test_bench);
}

}  // namespace burstcode
