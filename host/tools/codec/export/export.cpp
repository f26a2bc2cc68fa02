// Checks a request for source, and fills in what all the templates share.
#include "burstcode/export.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/frame.h"
#include "burstcode/machine.h"
#include "common/system/limits.h"
#include "common/system/text.h"
#include "tools/codec/export/sources.h"
#include "tools/codec/frames/wire.h"
#include "tools/codec/frames/wire_scan.h"

namespace burstcode {
namespace {

constexpr std::size_t max_name_length = 40;

void validate(const ExportOptions& options) {
  const std::string& name = options.name;
  const std::string plain = simplified(name, "_");
  if (name.empty() || name.size() > max_name_length || plain.size() != name.size() ||
      plain.front() < 'a') {
    throw InputError(
        fmt::format("`name` must be an identifier: a letter, and up to {} more letters, digits or "
                    "underscores; not {}",
                    max_name_length - 1, quoted_text(name)));
  }
  require_range("`vectors`", options.vectors, 1, max_export_vectors);
}

Values common_values(const Code& code, const Risks& risks, const std::string& name) {
  const Scattered& pairs = risks.scattered.front();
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
          {"distance",
           fmt::format("{}{}", risks.distance.exact ? "" : "at least ", risks.distance.weight)},
          {"two_bit_errors", fmt::format("{} of the {}", pairs.miscorrected, pairs.patterns)},
          {"garbled", fmt::format("{:.2e}", miscorrection_of(risks.cell, code.check_bits()))},
          {"and_wrap", code.cell.wrap == 1
                           ? ""
                           : fmt::format(", or one of up to {} bits round its end; so in a stream, "
                                         "bursts that are {} or more clean bits apart",
                                         code.cell.wrap, code.cell.guard())}};
}

/// For `bus` and `axi`.
void validate_width(const Code& code, const ExportOptions& options, const std::string& name,
                    int width, int most) {
  constexpr std::int64_t max_bench_bits = std::int64_t{1} << 26;
  if (options.language != Language::verilog)
    throw InputError(name + " is for `language = verilog`");
  require_range(name, width, 1, most);
  if (options.test_bench && code.cell.length * options.vectors > max_bench_bits)
    throw InputError(fmt::format("`vectors` must be at most {} for a bench of such blocks",
                                 max_bench_bits / code.cell.length));
}

void validate_model(const Code& code, const Model& model) {
  validate(model);
  if (model.generator != code.generator)
    throw InputError("the model and the code have different generators");
}

/// The model for frames of any number of whole bytes of data, without a protocol's own lengths.
Model model_for_any_length(const Code& code, const ExportOptions& options) {
  Model model;
  model.generator = code.generator;
  model = options.model.value_or(model);
  model.mode_s = false;
  model.length = 0;
  return model;
}

/// The model of the frames on an AXI bus.
Model axi_model(const Code& code, const ExportOptions& options) {
  validate_width(code, options, "`axi`", options.axi, max_axi_bytes);
  if (options.bus != 0) throw InputError("give only one of `bus` and `axi`");
  if (code.cell.wrap > 1) {
    throw InputError(
        "`axi` cannot keep a wrap: a code that has one at its full length need not in a shorter "
        "frame. `bus` takes blocks of one length");
  }
  if (code.data_bits() < 8)
    throw InputError(
        fmt::format("`axi` needs room for a byte of data, and this code has {} bits; `bus` takes "
                    "blocks of one length",
                    code.data_bits()));
  Model model = model_for_any_length(code, options);
  const Model given = options.model.value_or(model);
  validate_model(code, given);
  if (given.check_first)
    throw InputError("`axi` needs the check bits last; `repair()` takes these frames");
  if (own_length(given) != 0 && Wire{given, given.length}.data_bits() % 8 != 0)
    throw InputError(
        fmt::format("`axi` needs whole bytes of data, and this protocol has {} bits; `bus` takes "
                    "blocks of one length",
                    Wire{given, given.length}.data_bits()));
  // What holds for the longest frame holds for all, since the check bits stay at the end.
  const Wire longest{model, code.data_bits() / 8 * 8 + code.check_bits()};
  ScanProgress unwatched;
  if (!is_straight(model) && collision_on_wire(longest, code.cell.burst, unwatched)) {
    throw InputError(
        fmt::format("as these check bits are sent, two bursts of up to {} bits have one syndrome; "
                    "`check()` gives the longest burst that is safe",
                    code.cell.burst));
  }
  return model;
}

Framing framing_of(const Code& code, const std::optional<Model>& model) {
  if (!model) return {};
  validate_model(code, *model);
  if (!is_straight(*model)) {
    throw InputError(
        "exported source needs the check bits last and in the order of the data, or some bursts "
        "may be in doubt; `repair()` takes these frames, and so does `axi` if they come "
        "last");
  }
  if (model->plain()) return {};
  return {check_offset(*model, code.data_bits()), model->reflect_in,
          "frames of " + describe(*model)};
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
  if (options.axi != 0) {
    const Model model = axi_model(code, options);
    const Cell longest{code.data_bits() / 8 * 8 + code.check_bits(), code.cell.burst, 1};
    return axi_verilog(code, model, options,
                       common_values(code, risks_on_wire(model, longest), options.name));
  }
  if (options.bus != 0) validate_width(code, options, "`bus`", options.bus, max_bus_bits);
  const Framing framing = framing_of(code, options.model);
  Export job{code, test_vectors(codec, options.vectors), framing,
             common_values(code, risks_of(code), options.name)};
  if (options.language == Language::c)
    return c_source(std::move(job), model_for_any_length(code, options));
  if (options.bus == 0) return serial_verilog(std::move(job), options.test_bench);
  for (const TestVector& vector : worst_vectors(codec, options.vectors))
    job.vectors.push_back(vector);
  return bus_verilog(std::move(job), options.bus, options.test_bench);
}

}  // namespace burstcode
