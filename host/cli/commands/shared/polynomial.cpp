// Passes the text to the readers of polynomials and models, with the sizes that bear on it.
#include "cli/commands/shared/polynomial.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "cli/commands/shared/sizes.h"
#include "common/system/text.h"
#include "formats/read/model_line.h"
#include "formats/read/quantity.h"

namespace burstcode::commands {
namespace {

constexpr Option notation_option =
    choice("--notation", "normal|reversed|koopman", "How a number is to be read (default: normal)");
constexpr Option check_order_option = choice(
    "--check-order", "big|little", "The order of the check bytes (default: little if reflected)");

Options with_convention(const Option& positional) {
  return {required(positional),
          {"--width", "W", "The degree; the top term may then be left out"},
          {"--check-bits", "R", "The same as --width"},
          notation_option};
}

NumberUse with_sizes(const Call& call, NumberUse use) {
  use.degree = read_sizes(call).check_bits;
  return use;
}

void require_degree(const Call& call, const std::string& name, int check_bits) {
  const int given = read_sizes(call).check_bits.value_or(check_bits);
  if (given == check_bits) return;
  const bool curable = given > check_bits && !call.has("--width") && !call.has("--notation") &&
                       !is_name_or_model_line(call.text(name));
  throw InputError(fmt::format(
      "`--n` less `--k` is {}, but the polynomial has degree {}{}", given, check_bits,
      curable ? fmt::format("; if its top term was left out, add `--width = {}`", given) : ""));
}

/// The registers' values are judged here, since only here is it known how they were typed.
ModelReading read_model_in(const Call& call, const std::string& text, const NumberUse& use) {
  const ModelOptions options = read_model_parts(call);
  const int width = degree(read_polynomial(text, options.convention, use).generator);
  for (const char* option : {"--init", "--xorout", "--check"}) {
    try {
      refuse_if_also_hexadecimal(call.text(option), width);
    } catch (const InputError& error) {
      throw InputError(fmt::format("cannot read {} {}: {}", marked(option),
                                   quoted_text(call.text(option)), error.what()));
    }
  }
  return read_model(text, options, use);
}

}  // namespace

Options polynomial_options() {
  return with_convention(
      {"POLY", "POLY",
       "The generator: 0x5B9, 'x^3+x+1', '[3,1,0]', a name such as CRC-32, or a model line"});
}

Options named_model_options() {
  return with_convention(
      {"MODEL", "MODEL", "A name such as CRC-16/MODBUS or RDS-A, a model line, or a polynomial"});
}

Options model_part_options() {
  return {{"--init", "VALUE", "The initial value, as the CRC catalogues give it"},
          {"--xorout", "VALUE", "The final XOR or offset word, likewise"},
          reflect_option,
          no_reflect_option,
          check_order_option,
          flag("--check-first", "The check bits come before the data")};
}

Convention read_convention(const Call& call) {
  Convention convention;
  if (call.has("--check-bits"))
    convention.width = static_cast<int>(call.bits("--check-bits", {1, max_degree}));
  if (call.has("--width")) {
    const int width = call.number("--width", {1, max_degree});
    if (convention.width.value_or(width) != width) {
      throw InputError("`--width` and `--check-bits` are both the degree, and differ");
    }
    convention.width = width;
  }
  const std::string notation = call.chosen(notation_option);
  if (notation == "normal") convention.notation = Notation::normal;
  if (notation == "reversed") convention.notation = Notation::reversed;
  if (notation == "koopman") convention.notation = Notation::koopman;
  return convention;
}

Polynomial read_generator(const Call& call, NumberUse use) {
  const Reading reading =
      read_polynomial(call.text("POLY"), read_convention(call), with_sizes(call, use));
  call.note(Severity::info, fmt::format("read as {}: {} = {}", reading.form,
                                        to_hex(reading.generator), to_terms(reading.generator)));
  require_degree(call, "POLY", degree(reading.generator));
  return reading.generator;
}

Code read_code(const Call& call, int least_burst, const NumberUse& use) {
  Code code{read_generator(call, use), {}};
  const Sizes given = read_sizes(call);
  if (!given.length && !given.data_bits) {
    throw InputError("give the length with `--n`, `--k` or `--data-bytes`");
  }
  code.cell.length = given.length.value_or(given.data_bits.value_or(0) + code.check_bits());
  if (code.data_bits() < 1) {
    throw InputError(fmt::format("`--n` must be more than the degree, {}", code.check_bits()));
  }
  if (call.has("--wrap") && !call.has("--burst")) throw InputError("`--wrap` needs `--burst`");
  code.cell.burst = call.number("--burst", {least_burst, max_length}, 1);
  code.cell.wrap = call.number("--wrap", {1, std::max(code.cell.burst, 1)}, 1);
  return code;
}

ModelOptions read_model_parts(const Call& call) {
  ModelOptions options;
  options.convention = read_convention(call);
  if (call.has("--init")) options.init = read_value("`--init`", call.text("--init"));
  if (call.has("--xorout")) options.xorout = read_value("`--xorout`", call.text("--xorout"));
  call.allow_only_one_of({"--reflect", "--no-reflect"});
  if (call.has("--reflect") || call.has("--no-reflect")) options.reflect = call.has("--reflect");
  if (call.has("--check-order")) {
    options.check_order =
        call.chosen(check_order_option) == "big" ? CheckOrder::big : CheckOrder::little;
  }
  options.check_first = call.has("--check-first");
  return options;
}

Model read_named_model(const Call& call, const std::string& name, NumberUse use) {
  const ModelReading reading = read_model_in(call, call.text(name), with_sizes(call, use));
  call.note(Severity::info, fmt::format("read as {}: {}",
                                        read_model_line(call.text(name)) ? "a model line"
                                        : reading.name.empty()           ? "a polynomial"
                                                                         : reading.name,
                                        describe(reading.model)));
  require_degree(call, name, reading.model.width());
  return reading.model;
}

Model read_model_of_polynomial(const Call& call) {
  const std::string text = call.text("POLY");
  return read_model_in(call, is_loose_name(call) ? to_terms(name_in(text)->generator) : text,
                       with_sizes(call, {}))
      .model;
}

bool is_name_or_model_line(std::string_view text) {
  return name_in(text) != nullptr || read_model_line(text);
}

bool is_loose_name(const Call& call) {
  const Name* name = name_in(call.text("POLY"));
  return name != nullptr && name->model == nullptr;
}

void refuse_early_can_fd(const Call& call, const std::string& name) {
  const Name* given = name_in(call.text(name));
  if (given == nullptr || !is_early_can_fd(*given) || call.has("--init")) return;
  throw InputError(fmt::format(
      "{} starts from 0, and frames of ISO 11898-1 do not. For those, write CAN-FD-{}; for the "
      "earlier kind, add `--init = 0`",
      given->text, degree(given->generator)));
}

}  // namespace burstcode::commands
